// <tg-pairs> adds, removes and reorders the rows of a key-value field.
import { closest } from "../content";
import { announce } from "../inputs/control";
import { loaded } from "../lazy";

class Pairs extends HTMLElement {
  #sortable: { destroy(): void } | undefined;
  #loading = false;

  constructor() {
    super();
    this.addEventListener("click", (event) => {
      const row = closest(event, "[data-pair-remove]")?.closest("tr");
      if (row) this.#remove(row);
      else if (closest(event, "[data-pair-add]")) this.#add();
    });
    this.addEventListener("keydown", (event) => this.#press(event));
    // Dragging is set up when a pointer first comes near.
    this.addEventListener("pointerover", () => void this.#allowDragging());
  }

  connectedCallback(): void {
    if (matchMedia("(hover: none)").matches) void this.#allowDragging();
  }

  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#sortable?.destroy();
      this.#sortable = undefined;
    });
  }

  async #allowDragging(): Promise<void> {
    const body = this.querySelector("tbody");
    if (this.#sortable || this.#loading || !body?.querySelector("[data-pair-move]")) return;
    this.#loading = true;
    const Sortable = (await loaded(import("sortablejs")).finally(() => (this.#loading = false)))?.default;
    if (!Sortable || !this.isConnected) return;
    const options = { handle: "[data-pair-move]", ghostClass: "tg-pair-moving", fallbackClass: "tg-unseen", forceFallback: true };
    this.#sortable = Sortable.create(body, { ...options, onUpdate: () => announce(this) });
  }

  #press(event: KeyboardEvent): void {
    const row = closest(event, "tbody tr");
    if (!row || event.isComposing) return;
    const next = row.nextElementSibling;
    if (closest(event, "[data-pair-move]") && (event.key === "ArrowUp" || event.key === "ArrowDown")) {
      // The neighbour moves, since moving the row itself would cost it the focus.
      if (event.key === "ArrowUp" && row.previousElementSibling) row.after(row.previousElementSibling);
      else if (event.key === "ArrowDown" && next) row.before(next);
      announce(this);
    } else if (event.key === "Enter" && closest(event, "input") && this.querySelector("[data-pair-add]")) {
      const value = row.querySelector<HTMLElement>("td + td :is(input, textarea)");
      if (event.target !== value) value?.focus();
      else if (next) focus(next);
      else this.#add();
    } else return;
    event.preventDefault();
  }

  #add(): void {
    const row = this.querySelector("template")?.content.querySelector("tr")?.cloneNode(true);
    if (!(row instanceof Element)) return;
    this.querySelector("tbody")?.append(row);
    focus(row);
  }

  #remove(row: Element): void {
    const next = row.nextElementSibling ?? row.previousElementSibling;
    if (next) focus(next);
    else this.querySelector<HTMLElement>("[data-pair-add]")?.focus();
    row.remove();
    announce(this);
  }
}

function focus(row: Element): void {
  row.querySelector<HTMLElement>("input, textarea")?.focus();
}

customElements.define("tg-pairs", Pairs);
