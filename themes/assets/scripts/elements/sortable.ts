// <tg-sortable> lets the items of a repeater, or the rows or columns of a list, be dragged by their
// handles. Their buttons move them by keyboard.
import Sortable from "sortablejs";
import { posted, request } from "../action";
import { onContent } from "../content";
import { refreshRegions } from "../live/regions";
import { keepFromMorphs } from "../morph";

function start(list: HTMLElement): void {
  Sortable.create(list, {
    handle: ".tg-handle",
    draggable: list.localName === "ul" ? ">li" : ">tr",
    chosenClass: "tg-dragged",
    ghostClass: "tg-drop-place",
    // The browser's own dragging would take text from the inputs, and has no touch.
    forceFallback: true,
    animation: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 150,
    onUpdate: ({ item, oldIndex = 0, newIndex = 0 }) => {
      if (item.dataset.move) void moveRow(item, newIndex > oldIndex ? item.previousElementSibling : item.nextElementSibling);
      else list.dispatchEvent(new Event("tungsten:sorted", { bubbles: true }));
    },
  });
}

/** Gives a row the place of the one that it was dropped on. */
async function moveRow(row: HTMLElement, passed: Element | null): Promise<void> {
  const to = new URLSearchParams({ to: passed?.getAttribute("data-key") ?? "" });
  await request(`${row.dataset.move}?${to}`, posted(document.querySelector("form#tg-post"), false), row);
  await refreshRegions(); // A move that was refused must not stay on the screen.
}

// A morph would take the dragged item from under the pointer.
keepFromMorphs((old) => old.matches("[data-sortable]:has(> .tg-dragged)"));

onContent(() => {
  for (const list of document.querySelectorAll<HTMLElement>(":is(.tg-repeater, .tg-table, .tg-columns, .tg-arrangement) [data-sortable]")) if (!Sortable.get(list)) start(list);
});

customElements.define("tg-sortable", class extends HTMLElement {});
