// <tg-reveal> shows and hides the password that is being typed.
import { inputOf } from "../inputs/control";

class Reveal extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", () => this.show(inputOf(this)?.type === "password"));
  }

  show(shown: boolean): void {
    inputOf(this)?.setAttribute("type", shown ? "text" : "password");
    this.querySelector("button")?.setAttribute("aria-pressed", String(shown));
  }
}

// A browser may remember what a text input held when its form was sent.
document.addEventListener(
  "submit",
  ({ target }) => (target as Element).querySelectorAll<Reveal>("tg-reveal").forEach((reveal) => reveal.show(false)),
  { capture: true },
);

customElements.define("tg-reveal", Reveal);
