// <tg-clear> unticks the radio buttons of its group, which a browser offers no way to do.
import { announce } from "../inputs/control";

class Clear extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", () => {
      const chosen = this.closest("[role=radiogroup]")?.querySelector<HTMLInputElement>("input:checked");
      if (!chosen) return;
      chosen.checked = false;
      // The button disappears with the choice.
      chosen.focus();
      announce(chosen);
    });
  }
}

customElements.define("tg-clear", Clear);
