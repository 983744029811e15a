// <tg-selection> keeps a list's selection across its pages: some keys, or all that match but some keys.
import { done } from "../action";
import { closest, onContent } from "../content";

let scope: string | undefined;
let all = false;
const keys = new Set<string>();
/** The key at which a range starts. */
let anchor: string | undefined;

const bar = (): HTMLElement | null => document.querySelector("tg-selection");
const boxes = (): HTMLInputElement[] => [...document.querySelectorAll<HTMLInputElement>("#list-body input[name=_keys]")];
const isSelected = (key: string): boolean => keys.has(key) !== all;

function select(key: string, selected: boolean): void {
  if (selected !== all) keys.add(key);
  else keys.delete(key);
}

function reset(everything: boolean): void {
  all = everything;
  keys.clear();
  anchor = undefined;
}

function tick(id: string, checked: boolean, partly: boolean): void {
  const box = document.getElementById(id);
  if (box instanceof HTMLInputElement) [box.checked, box.indeterminate] = [checked, partly];
}

function draw(): void {
  const element = bar();
  if (element?.dataset.scope !== scope) reset(false);
  scope = element?.dataset.scope;
  if (!element) return;
  const count = all ? Number(element.dataset.total) - keys.size : keys.size;
  if (count <= 0) reset(false);
  const rows = boxes();
  for (const box of rows) box.checked = isSelected(box.value);
  const ticked = rows.filter((box) => box.checked).length;
  tick("list-select-page", ticked > 0 && ticked === rows.length, ticked > 0 && ticked < rows.length);
  tick("list-select-matching", all && keys.size === 0, all && keys.size > 0);
  element.toggleAttribute("data-selecting", all || keys.size > 0);
  const words = Number.isNaN(count) ? element.dataset.all : element.dataset.some?.replace("#", count.toLocaleString(document.documentElement.lang));
  const status = document.getElementById("list-selected");
  if (status && status.textContent !== words) status.textContent = words ?? "";
}

document.addEventListener("click", (event) => {
  const box = closest<HTMLInputElement>(event, "#list-body input[name=_keys]");
  const rows = boxes().map(({ value }) => value);
  if (box) {
    const [to, from] = [rows.indexOf(box.value), event.shiftKey ? rows.indexOf(anchor ?? "") : -1];
    const range = from < 0 ? [box.value] : rows.slice(Math.min(from, to), Math.max(from, to) + 1);
    for (const key of range) select(key, box.checked);
    anchor = box.value;
  } else if (event.target instanceof HTMLInputElement && event.target.id === "list-select-page") {
    for (const key of rows) select(key, event.target.checked);
  } else if (event.target instanceof HTMLInputElement && event.target.id === "list-select-matching") {
    reset(event.target.checked);
  } else if (closest(event, "[data-deselect]")) {
    reset(false);
    document.getElementById("list-select-page")?.focus();
  } else {
    return;
  }
  draw();
});

// Shift would otherwise select the text between two rows, and keep a label from ticking its box.
document.addEventListener("mousedown", (event) => event.shiftKey && closest(event, ".tg-row-select") && event.preventDefault());

document.addEventListener("formdata", ({ target, formData }) => {
  if (!(target instanceof Element) || !target.closest("tg-selection")) return;
  formData.delete("_keys");
  formData.set(all ? "_except" : "_keys", [...keys].join(" "));
  if (all) formData.set("_all", "true");
});

document.addEventListener(done, (event) => {
  if (event instanceof CustomEvent && String(event.detail).includes("/-/selection/")) reset(false);
  draw();
});

// Rows may have been ticked before this module had loaded.
scope = bar()?.dataset.scope;
for (const box of boxes()) select(box.value, box.checked);
onContent(draw);

customElements.define("tg-selection", class extends HTMLElement {});
