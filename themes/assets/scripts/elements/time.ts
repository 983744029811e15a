// <tg-time> opens the browser's own list of times.
import "../inputs/blank";
import { inputOf } from "../inputs/control";
import "../inputs/incomplete";

class TimePicker extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("click", () => {
      const input = inputOf(this);
      input?.focus();
      input?.showPicker();
    });
  }
}

customElements.define("tg-time", TimePicker);
