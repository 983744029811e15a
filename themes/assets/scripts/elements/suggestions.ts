// <tg-suggestions> shows its <datalist> as a list under the input, in the panel's
// own look. Any other text can still be typed.
import { build } from "../inputs/build";
import { inputOf, onInputWith, write } from "../inputs/control";
import { float } from "../inputs/popover";

const mostShown = 50;
const fold = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

class Suggestions extends HTMLElement {
  #list: HTMLElement | undefined;
  #close: (() => void) | undefined;

  connectedCallback(): void {
    const input = inputOf(this);
    input?.removeAttribute("list");
    if (input) Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  }

  disconnectedCallback(): void {
    queueMicrotask(() => this.close());
  }

  close(): void {
    this.#close?.();
  }

  show(input: HTMLInputElement): void {
    const taken = [...(this.closest("tg-tags")?.querySelectorAll<HTMLInputElement>(".tg-tag input") ?? [])].map((tag) => tag.value);
    const search = fold(input.value);
    const matches = [...this.querySelectorAll("option")]
      .map((option) => option.value)
      .filter((text) => fold(text).includes(search) && !taken.includes(text))
      .slice(0, mostShown);
    if (matches.length === 0) return this.close();
    const list = this.#list ?? this.#open(input);
    input.removeAttribute("aria-activedescendant");
    list.replaceChildren(...matches.map((text, i) => build("div", { id: `${list.id}-${i}`, role: "option" }, text)));
  }

  #open(input: HTMLInputElement): HTMLElement {
    const list = build("div", { id: `${input.id}-list`, role: "listbox", class: "tg-suggestions", "aria-label": this.dataset.label ?? "", tabindex: "-1" });
    list.style.width = `${input.parentElement?.offsetWidth}px`;
    list.addEventListener("mousedown", (event) => event.preventDefault());
    list.addEventListener("click", (event) => this.#choose(input, (event.target as Element).closest("[role=option]")));
    input.ariaExpanded = "true";
    input.setAttribute("aria-controls", list.id);
    this.#close = float(this, list, "bottom-start", () => {
      this.#list = this.#close = undefined;
      input.ariaExpanded = "false";
      input.removeAttribute("aria-controls");
      input.removeAttribute("aria-activedescendant");
    });
    return (this.#list = list);
  }

  #choose(input: HTMLInputElement, option: Element | null): void {
    if (!option) return;
    this.close();
    write(input, option.textContent);
    input.dispatchEvent(new Event("tungsten:suggestion", { bubbles: true }));
  }

  /** Reports whether the key was the list's to handle. */
  press(input: HTMLInputElement, key: string): boolean {
    const active = this.querySelector("[aria-selected=true]");
    if (key === "ArrowDown" || key === "ArrowUp") {
      if (!this.#list) this.show(input);
      const next = key === "ArrowDown"
        ? (active?.nextElementSibling ?? this.#list?.firstElementChild)
        : (active?.previousElementSibling ?? this.#list?.lastElementChild);
      if (!next) return false;
      active?.removeAttribute("aria-selected");
      next.ariaSelected = "true";
      next.scrollIntoView({ block: "nearest" });
      input.setAttribute("aria-activedescendant", next.id);
    } else if (key === "Enter" && active) this.#choose(input, active);
    else if (key === "Escape" && this.#list) this.close();
    else {
      if (key === "Enter") this.close();
      return false;
    }
    return true;
  }
}

onInputWith("tg-suggestions", "click", (_, input, addOn) => (addOn as Suggestions).show(input));
onInputWith("tg-suggestions", "input", (event, input, addOn) => event.isTrusted && (addOn as Suggestions).show(input));
onInputWith("tg-suggestions", "focusout", (_, __, addOn) => queueMicrotask(() => (addOn as Suggestions).close()));
onInputWith("tg-suggestions", "keydown", (event, input, addOn) => {
  if (event.isComposing || !(addOn as Suggestions).press(input, event.key)) return;
  event.preventDefault();
  event.stopPropagation();
});

customElements.define("tg-suggestions", Suggestions);
