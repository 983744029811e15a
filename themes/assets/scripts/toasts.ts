// A toast fades by its CSS animation, which pauses under the pointer.
import { closest } from "./content";

document.addEventListener("click", (event) => closest(event, "[data-dismiss]")?.closest(".tg-toast")?.remove());

document.addEventListener("animationend", (event) => {
  if (event.animationName === "tg-toast-out") closest(event, ".tg-toast")?.remove();
});

/** Tells the user that a request got no answer from the panel. */
export function showUnreachable(): void {
  const template = document.querySelector<HTMLTemplateElement>("#tg-unreachable");
  if (template) document.getElementById("tg-toasts")?.replaceChildren(template.content.cloneNode(true));
}
