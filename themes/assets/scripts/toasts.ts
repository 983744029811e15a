// A toast fades by its CSS animation, which pauses under the pointer.
import htmx from "htmx.org";
import { closest, fromTemplate } from "./content";

document.addEventListener("click", (event) => closest(event, "[data-dismiss]")?.closest(".tg-toast")?.remove());

document.addEventListener("animationstart", (event) => {
  const toast = closest(event, ".tg-toast");
  if (toast && event.animationName === "tg-appear") toast.style.setProperty("--tg-stay", `${toast.dataset.stay}ms`);
});

/** Keeps the toasts above the modals, which stand over all but a popover that was opened later. */
export function raiseToasts(): void {
  const toasts = document.getElementById("tg-toasts");
  if (!toasts?.firstElementChild || !document.querySelector("dialog[open]")) return;
  toasts.popover = "manual";
  toasts.togglePopover(false);
  toasts.togglePopover(true);
}

document.addEventListener("animationend", (event) => {
  if (event.animationName === "tg-toast-out") closest(event, ".tg-toast")?.remove();
});

/** Tells the user that a request got no answer from the panel. */
export function showUnreachable(): void {
  document.getElementById("tg-toasts")?.replaceChildren(fromTemplate("tg-unreachable"));
  raiseToasts();
}

/** Tells the user why the panel refused a request. */
export function showRefusal(reason: string): void {
  const toast = fromTemplate("tg-unreachable");
  toast.querySelector(".tg-notice-text")?.remove();
  toast.querySelector(".tg-notice-title")?.replaceChildren(reason);
  document.getElementById("tg-toasts")?.replaceChildren(toast);
  raiseToasts();
}

/** Shows the toasts that came with a part of a page. */
export function showToasts(answer: DocumentFragment): void {
  const carrier = answer.querySelector<HTMLTemplateElement>("template[data-toasts]");
  if (!carrier) return;
  const toasts = document.getElementById("tg-toasts");
  toasts?.append(carrier.content);
  if (toasts) htmx.process(toasts);
  raiseToasts();
}
