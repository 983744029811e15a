// <tg-selection> keeps a list's selection across its pages: some keys, or all that match but some keys.
import { done } from "../action";
import { closest, onContent } from "../content";

class Selection {
  scope: string | undefined;
  #all = false;
  readonly #keys = new Set<string>();
  /** The key at which a range starts. */
  #anchor: string | undefined;

  /** id is the list's. */
  constructor(readonly id: string) {}

  #part(name: string): HTMLElement | null {
    return document.getElementById(`${this.id}-${name}`);
  }

  get boxes(): HTMLInputElement[] {
    return [...(this.#part("body")?.querySelectorAll<HTMLInputElement>("input[name=_keys]") ?? [])];
  }

  select(key: string, selected: boolean): void {
    if (selected !== this.#all) this.#keys.add(key);
    else this.#keys.delete(key);
  }

  reset(all: boolean): void {
    this.#all = all;
    this.#keys.clear();
    this.#anchor = undefined;
  }

  #tick(name: string, checked: boolean, partly: boolean): void {
    const box = this.#part(name);
    if (box instanceof HTMLInputElement) [box.checked, box.indeterminate] = [checked, partly];
  }

  draw(): void {
    const [bar, keys] = [this.#part("selection-bar"), this.#keys];
    if (bar?.dataset.scope !== this.scope) this.reset(false);
    this.scope = bar?.dataset.scope;
    if (!bar) return;
    const count = this.#all ? Number(bar.dataset.total) - keys.size : keys.size;
    if (count <= 0) this.reset(false);
    const [all, rows] = [this.#all, this.boxes];
    for (const box of rows) box.checked = keys.has(box.value) !== all;
    const ticked = rows.filter((box) => box.checked).length;
    this.#tick("select-page", ticked > 0 && ticked === rows.length, ticked > 0 && ticked < rows.length);
    this.#tick("select-matching", all && keys.size === 0, all && keys.size > 0);
    bar.toggleAttribute("data-selecting", all || keys.size > 0);
    const words = Number.isNaN(count) ? bar.dataset.all : bar.dataset.some?.replace("#", count.toLocaleString(document.documentElement.lang));
    const status = this.#part("selected");
    if (status && status.textContent !== words) status.textContent = words ?? "";
  }

  clicked(event: MouseEvent): void {
    const box = closest<HTMLInputElement>(event, "input[type=checkbox]");
    const rows = this.boxes.map(({ value }) => value);
    if (box?.name === "_keys") {
      const [to, from] = [rows.indexOf(box.value), event.shiftKey ? rows.indexOf(this.#anchor ?? "") : -1];
      const range = from < 0 ? [box.value] : rows.slice(Math.min(from, to), Math.max(from, to) + 1);
      for (const key of range) this.select(key, box.checked);
      this.#anchor = box.value;
    } else if (box && box === this.#part("select-page")) {
      for (const key of rows) this.select(key, box.checked);
    } else if (box && box === this.#part("select-matching")) {
      this.reset(box.checked);
    } else if (closest(event, "[data-deselect]")) {
      this.reset(false);
      this.#part("select-page")?.focus();
    } else {
      return;
    }
    this.draw();
  }

  write(data: FormData): void {
    data.delete("_keys");
    data.set(this.#all ? "_except" : "_keys", [...this.#keys].join(" "));
    if (this.#all) data.set("_all", "true");
  }
}

const selections = new Map<string, Selection>();

function selectionAround(element: EventTarget | null): Selection | undefined {
  const id = element instanceof Element ? element.closest(".tg-list")?.id : undefined;
  if (id && !selections.has(id)) selections.set(id, new Selection(id));
  return selections.get(id ?? "");
}

/** The selection that was last posted, which a finished bulk action has used up. */
let used: Selection | undefined;

function drawAll(): void {
  document.querySelectorAll("tg-selection").forEach(selectionAround);
  for (const selection of selections.values()) selection.draw();
}

document.addEventListener("click", (event) => selectionAround(event.target)?.clicked(event));

// Shift would otherwise select the text between two rows, and keep a label from ticking its box.
document.addEventListener("mousedown", (event) => event.shiftKey && closest(event, ".tg-row-select") && event.preventDefault());

document.addEventListener("formdata", ({ target, formData }) => {
  if (!(target instanceof Element) || !target.closest("tg-selection")) return;
  used = selectionAround(target);
  used?.write(formData);
});

document.addEventListener(done, (event) => {
  if (event instanceof CustomEvent && String(event.detail).includes("/-/selection/")) used?.reset(false);
  drawAll();
});

// Rows may have been ticked before this module had loaded.
for (const bar of document.querySelectorAll<HTMLElement>("tg-selection")) {
  const selection = selectionAround(bar);
  if (selection) selection.scope = bar.dataset.scope;
  for (const box of selection?.boxes ?? []) selection?.select(box.value, box.checked);
}
onContent(drawAll);

customElements.define("tg-selection", class extends HTMLElement {});
