// <tg-sortable> lets the items of the repeater that it stands in be dragged by their
// handles. Their buttons move them by keyboard.
import Sortable from "sortablejs";
import { onContent } from "../content";

function start(list: HTMLElement): void {
  Sortable.create(list, {
    handle: ".tg-handle",
    draggable: list.localName === "ul" ? ">li" : ">tr",
    chosenClass: "tg-dragged",
    ghostClass: "tg-drop-place",
    // The browser's own dragging would take text from the inputs, and has no touch.
    forceFallback: true,
    animation: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 150,
    onUpdate: () => list.dispatchEvent(new Event("tungsten:sorted", { bubbles: true })),
  });
}

onContent(() => {
  for (const list of document.querySelectorAll<HTMLElement>(".tg-repeater [data-sortable]")) if (!Sortable.get(list)) start(list);
});

customElements.define("tg-sortable", class extends HTMLElement {});
