// A toast fades by its CSS animation, which pauses under the pointer.
import { closest, fromTemplate } from "./content";

document.addEventListener("click", (event) => closest(event, "[data-dismiss]")?.closest(".tg-toast")?.remove());

document.addEventListener("animationend", (event) => {
  if (event.animationName === "tg-toast-out") closest(event, ".tg-toast")?.remove();
});

/** Tells the user that a request got no answer from the panel. */
export function showUnreachable(): void {
  document.getElementById("tg-toasts")?.replaceChildren(fromTemplate("tg-unreachable"));
}

/** Tells the user why the panel refused a request. */
export function showRefusal(reason: string): void {
  const toast = fromTemplate("tg-unreachable");
  toast.querySelector(".tg-notice-text")?.remove();
  toast.querySelector(".tg-notice-title")?.replaceChildren(reason);
  document.getElementById("tg-toasts")?.replaceChildren(toast);
}

/** Shows the toasts that came with a part of a page. */
export function showToasts(answer: DocumentFragment): void {
  const carrier = answer.querySelector<HTMLTemplateElement>("template[data-toasts]");
  if (carrier) document.getElementById("tg-toasts")?.append(carrier.content);
}
