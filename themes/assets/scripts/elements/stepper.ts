// <tg-stepper> moves a number by its step, with two buttons and the arrow keys.
import Big from "big.js";
import { closest } from "../content";
import { inputOf, onInputWith, write } from "../inputs/control";
import { readNumber, writeNumber } from "../inputs/number";

function step(stepper: HTMLElement, input: HTMLInputElement, direction: number): void {
  const [size, least, most] = ["step", "min", "max"].map((name) => readNumber(stepper.dataset[name]));
  const current = input.value.trim() === "" ? new Big(0) : readNumber(input.value);
  if (!size || !current) return;
  const base = least ?? new Big(0);
  // The remainder has the sign of the dividend, so it takes a second turn.
  const floor = (number: Big): Big => number.minus(number.minus(base).mod(size).plus(size).mod(size));
  const below = floor(current);
  let next = direction > 0 || below.eq(current) ? below.plus(size.times(direction)) : below;
  if (most?.lt(next)) next = floor(most);
  if (least?.gt(next)) next = least;
  write(input, writeNumber(next, Number(stepper.dataset.padding)));
}

onInputWith("tg-stepper", "keydown", (event, input, stepper) => {
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  step(stepper, input, event.key === "ArrowUp" ? 1 : -1);
});

class Stepper extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("mousedown", (event) => event.preventDefault());
    this.addEventListener("click", (event) => {
      const input = inputOf(this);
      const direction = closest(event, "[data-direction]")?.dataset.direction;
      if (!input || !direction) return;
      // A finger would bring up the keyboard with each step.
      if ((event as PointerEvent).pointerType !== "touch") input.focus();
      step(this, input, Number(direction));
    });
  }
}

customElements.define("tg-stepper", Stepper);
