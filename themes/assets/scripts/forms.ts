// A form with data-live submits itself as its controls change. Any form is sent
// once at a time.
import "./action";
import "./shortcuts";
import { closest } from "./content";

type Control = HTMLInputElement | HTMLSelectElement;

const typingPause = 250;
let typing: number | undefined;

function submitLive(event: Event, delay: number): void {
  const form = closest<Control>(event, "input[name], select[name]")?.form;
  if (!form?.hasAttribute("data-live")) return;
  clearTimeout(typing);
  typing = window.setTimeout(() => form.isConnected && form.requestSubmit(), delay);
}

const isTyped = (event: Event): boolean => closest(event, "[type=search], [type=date]") !== null;

document.addEventListener("input", (event) => isTyped(event) && submitLive(event, typingPause));
document.addEventListener("change", (event) => isTyped(event) || submitLive(event, 0));

document.addEventListener(
  "submit",
  (event) => {
    const form = closest<HTMLFormElement>(event, "form");
    if (form?.hasAttribute("data-live")) clearTimeout(typing);
    if (form?.ariaBusy === "true") {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  { capture: true },
);

document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
  const { sourceElement: form, request } = ctx;
  if (!(form instanceof HTMLFormElement) || !(request.body instanceof FormData)) return;
  if (request.method !== "GET") {
    form.ariaBusy = "true";
    return;
  }
  // Empty and default values would only clutter the address.
  const kept = [...request.body].filter(([name, value]) => {
    const control = form.elements.namedItem(name);
    return value !== "" && !(control instanceof HTMLElement && control.dataset.default === value);
  });
  const body = new FormData();
  for (const [name, value] of kept) body.append(name, value);
  request.body = body;
});

document.addEventListener("htmx:finally:request", ({ detail: { ctx } }) => {
  ctx.sourceElement.ariaBusy = null;
});

// Morphing changes a select's markup, but not a choice that the user has made.
document.addEventListener("htmx:after:swap", () => {
  for (const select of document.querySelectorAll<HTMLSelectElement>("[data-in-place] select:not(tg-select *)")) {
    select.selectedIndex = Math.max([...select.options].findIndex((option) => option.defaultSelected), 0);
  }
});
