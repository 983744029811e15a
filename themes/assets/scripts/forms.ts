// A form with data-live submits itself as its controls change. Any form is sent
// once at a time.
import "./action";
import "./shortcuts";
import { closest } from "./content";
import { restore, tidy } from "./filters";

type Control = HTMLInputElement | HTMLSelectElement;

const typingPause = 250;
let typing: number | undefined;

function submitLive(event: Event, delay: number): void {
  const form = closest<Control>(event, "input[name], select[name], textarea[name]")?.form;
  if (!form?.hasAttribute("data-live")) return;
  clearTimeout(typing);
  typing = window.setTimeout(() => form.isConnected && form.requestSubmit(), delay);
}

const isTyped = (event: Event): boolean => closest(event, "[type=search], [type=date], :is([data-filter], .tg-rules) [name]:is([type=number], [type=text])") !== null;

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
  // The server does not read this, and a long address would take its share of the headers twice.
  delete request.headers["HX-Current-URL"];
  if (!(form instanceof HTMLFormElement) || !(request.body instanceof FormData)) return;
  if (request.method !== "GET") {
    form.ariaBusy = "true";
    return;
  }
  const body = new FormData();
  for (const [name, value] of tidy(form, request.body)) body.append(name, value);
  request.body = body;
});

document.addEventListener("htmx:finally:request", ({ detail: { ctx } }) => {
  ctx.sourceElement.ariaBusy = null;
});

document.addEventListener("htmx:after:swap", () => document.querySelectorAll("[data-in-place]").forEach(restore));
