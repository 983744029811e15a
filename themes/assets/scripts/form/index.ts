// What makes a declared form react: its changes, its buttons and its shortcut.
import { closest, onContent, onNavigated } from "../content";
import { check, goTo, refresh, send } from "./exchange";
import { noteTouch, watch } from "./guard";
import { forgetItems } from "./panels";
import { noteEdit } from "./slots";

const selector = "form[data-tg-form]";
const typingPause = 300;
let typing: number | undefined;

const seen = new WeakSet<Element>();
onContent(() => {
  for (const form of document.querySelectorAll<HTMLFormElement>(selector)) {
    if (seen.has(form)) continue;
    seen.add(form);
    watch(form);
    const { focus } = form.dataset;
    // The page has moved the focus by then.
    if (focus) setTimeout(() => goTo(focus));
  }
});

onNavigated(forgetItems);

function slotOf(event: Event): [HTMLElement, HTMLFormElement] | undefined {
  const slot = closest(event, ".tg-slot");
  const form = slot?.closest<HTMLFormElement>(selector);
  return slot && form ? [slot, form] : undefined;
}

function changed(event: Event): void {
  const [slot, form] = slotOf(event) ?? [];
  // The text that searches a select's options is no change to its value.
  if (!slot || !form || closest(event, ".ts-wrapper, .tg-select-find")) return;
  noteEdit(slot);
  noteTouch(form);
  const follows = form.hasAttribute("data-reactive") || slot.hasAttribute("data-follows");
  if (!follows || (event.type === "input" && !slot.hasAttribute("data-live"))) return;
  clearTimeout(typing);
  if (event.type === "input") typing = window.setTimeout(() => send(form, refresh), typingPause);
  else update(slot, form);
}

let pointerDown = false;
let held: (() => void) | undefined;

// An error that appears between a press and its release would move the button away.
function update(slot: HTMLElement, form: HTMLFormElement): void {
  if (slot.hasAttribute("data-checks")) check(form, slot.dataset.name ?? "");
  if (pointerDown) held = () => send(form, refresh);
  else send(form, refresh);
}

document.addEventListener("pointerdown", () => (pointerDown = true), { capture: true });
for (const type of ["pointerup", "pointercancel"]) {
  document.addEventListener(type, () => {
    pointerDown = false;
    setTimeout(() => {
      held?.();
      held = undefined;
    });
  }, { capture: true });
}

document.addEventListener("input", changed);
document.addEventListener("change", changed);

// A required field that is passed over is an error too.
document.addEventListener("focusout", (event) => {
  const [slot, form] = slotOf(event) ?? [];
  const next = event.relatedTarget;
  if (slot?.hasAttribute("data-checks") && form && next instanceof Node && !slot.contains(next)) update(slot, form);
});

document.addEventListener("tungsten:sorted", (event) => {
  const form = closest<HTMLFormElement>(event, selector);
  if (!form) return;
  noteTouch(form);
  send(form, refresh);
});

// A page's form is saved as any form is posted, which also carries it through a login.
document.addEventListener(
  "submit",
  (event) => {
    const form = closest<HTMLFormElement>(event, selector);
    const button = event.submitter;
    const action = button?.getAttribute("name") === "_action" ? (button.getAttribute("value") ?? "") : "";
    if (!form || event.defaultPrevented) return;
    clearTimeout(typing);
    held = undefined;
    if ((action === "" || action === "another") && !form.hasAttribute("data-embedded")) return;
    event.preventDefault();
    event.stopPropagation();
    noteTouch(form);
    // A double click on Next must not pass a step unseen.
    if (action !== "step:next" || form.dataset.updating !== action) send(form, action);
  },
  { capture: true },
);

document.addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
  const form = closest<HTMLFormElement>(event, selector) ?? ([...document.querySelectorAll("dialog[open]")].at(-1) ?? document).querySelector<HTMLFormElement>(selector);
  if (!form) return;
  event.preventDefault();
  form.querySelector<HTMLElement>(":scope > button")?.click();
});

document.addEventListener("click", (event) => {
  const button = closest(event, "[data-tick]");
  const boxes = button?.closest(".tg-options")?.querySelectorAll<HTMLInputElement>("input[type=checkbox]") ?? [];
  for (const box of boxes) box.checked = button?.dataset.tick === "all";
  boxes[0]?.dispatchEvent(new Event("change", { bubbles: true }));
});
