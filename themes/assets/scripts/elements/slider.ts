// <tg-slider> keeps a slider and a text input in step. Only the text is posted,
// since a slider cannot be empty and would round a value that is off its steps.
import { readNumber, writeNumber } from "../inputs/number";

class Slider extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("input", ({ target }) => this.#follow(target));
    // A press on the thumb of an empty field chooses the value that it rests on.
    this.addEventListener("click", ({ target }) => {
      if (target !== this.#range || this.#text?.value !== "") return;
      for (const type of ["input", "change"]) target?.dispatchEvent(new Event(type, { bubbles: true }));
    });
  }

  get #range(): HTMLInputElement | null {
    return this.querySelector("[type=range]");
  }

  get #text(): HTMLInputElement | null {
    return this.querySelector(".tg-control > input");
  }

  connectedCallback(): void {
    this.#follow(this.#text);
  }

  #follow(leader: EventTarget | null): void {
    const range = this.#range;
    const text = this.#text;
    if (!range || !text) return;
    const number = readNumber(leader === range ? range.value : text.value);
    if (leader === range && number) text.value = writeNumber(number, Number(this.dataset.padding));
    else range.value = number ? writeNumber(number) : range.min;
    const [least, most] = [Number(range.min), Number(range.max)];
    range.style.setProperty("--tg-filled", String((range.valueAsNumber - least) / (most - least)));
  }
}

customElements.define("tg-slider", Slider);
