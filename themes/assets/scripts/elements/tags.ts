// <tg-tags> turns typed text into tags. Each is a ticked checkbox, which is how a
// page without scripts removes one.
import { closest } from "../content";
import { announce, isLocked, wordsOf } from "../inputs/control";

class Tags extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("keydown", (event) => this.#press(event));
    this.addEventListener("tungsten:suggestion", () => this.#add([this.#entry.value]));
    this.addEventListener("focusout", ({ target }) => target === this.#entry && document.hasFocus() && queueMicrotask(() => this.#leave()));
    this.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (event.target !== this.#entry || isLocked(this.#entry) || this.#split(text).length < 2) return;
      event.preventDefault();
      this.#entry.setRangeText(this.#split(text).join(this.#separator));
      this.#add(this.#split(this.#entry.value));
    });
    // Text is no change to the field until it is a tag.
    for (const type of ["input", "change"]) {
      this.addEventListener(type, (event) => {
        if (event.target !== this.#entry) return;
        event.stopPropagation();
        const parts = this.#split(this.#entry.value);
        if (event.isTrusted && parts.length > 1 && !(event as InputEvent).isComposing) this.#add(parts.slice(0, -1), parts.at(-1));
      });
    }
    this.addEventListener("click", (event) => {
      const tag = closest(event, ".tg-tag button")?.parentElement;
      if (tag) this.#remove(tag, this.#entry);
      else if (event.target === this) this.#entry.focus();
    });
  }

  get #entry(): HTMLInputElement {
    return this.querySelector(":scope > input") as HTMLInputElement;
  }

  get #tags(): HTMLElement[] {
    return [...this.querySelectorAll<HTMLElement>(":scope > .tg-tag")];
  }

  get #separator(): string {
    return this.dataset.separator ?? ",";
  }

  #split(text: string): string[] {
    return text.split(/[\r\n]+/).flatMap((line) => line.split(this.#separator));
  }

  #leave(): void {
    if (this.isConnected && this.#entry.value !== "") this.#add(this.#split(this.#entry.value));
  }

  #press(event: KeyboardEvent): void {
    const entry = this.#entry;
    if (event.isComposing || isLocked(entry)) return;
    const tags = this.#tags;
    const tag = closest(event, ".tg-tag");
    const at = tag ? tags.indexOf(tag) : tags.length;
    const stop = (i: number): HTMLElement => tags[Math.max(i, 0)]?.querySelector("button") ?? entry;
    const direction = (event.key === "ArrowLeft" ? -1 : event.key === "ArrowRight" ? 1 : 0) * (this.matches(":dir(rtl)") ? -1 : 1);
    if (!tag && event.key === "Enter" && entry.value.trim() !== "") this.#add(this.#split(entry.value));
    else if (!tag && entry.selectionEnd === 0 && (direction < 0 || event.key === "Backspace")) stop(at - 1).focus();
    else if (tag && (event.key === "Backspace" || event.key === "Delete")) this.#remove(tag, stop(at + 1));
    else if (tag && direction !== 0 && event.shiftKey) this.#move(tag, tags[at + direction], direction);
    else if (tag && direction !== 0) stop(at + direction).focus();
    else return;
    event.preventDefault();
  }

  #add(texts: string[], rest = ""): void {
    const model = this.querySelector("template")?.content.firstElementChild;
    const present = new Set(this.#tags.map((tag) => tag.querySelector("input")?.value));
    const fresh = [...new Set(texts.map((text) => text.trim()))].filter((text) => text !== "" && !present.has(text));
    const words = wordsOf<"remove" | "added">(this);
    for (const text of fresh) {
      const tag = model?.cloneNode(true) as HTMLElement;
      tag.querySelector("input")?.setAttribute("value", text);
      tag.querySelector("label span")?.replaceChildren(text);
      tag.querySelector("button")?.setAttribute("aria-label", words.remove.replace("{tag}", () => text));
      this.#entry.before(tag);
    }
    this.#entry.value = rest.trimStart();
    this.querySelector<HTMLElement & { close?: () => void }>("tg-suggestions")?.close?.();
    if (fresh.length > 0) this.#changed(words.added, fresh.join(", "));
  }

  #remove(tag: HTMLElement, next: HTMLElement): void {
    next.focus();
    tag.remove();
    this.#changed(wordsOf<"removed">(this).removed, tag.querySelector("input")?.value ?? "");
  }

  // The neighbour moves, since moving the tag itself would cost it the focus.
  #move(tag: HTMLElement, neighbour: HTMLElement | undefined, direction: number): void {
    if (!neighbour) return;
    if (direction < 0) tag.after(neighbour);
    else tag.before(neighbour);
    announce(this);
  }

  #changed(message: string, tag: string): void {
    this.querySelector("[role=status]")?.replaceChildren(message.replace("{tag}", () => tag));
    announce(this);
  }
}

customElements.define("tg-tags", Tags);
