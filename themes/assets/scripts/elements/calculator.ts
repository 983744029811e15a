// <tg-calculator> opens a calculator beside a number's input, and writes its result there.
import { build, button, icon } from "../inputs/build";
import { Calculation, type Problem } from "../inputs/calculation";
import { inputOf, wordsOf, write } from "../inputs/control";
import { readNumber, writeNumber } from "../inputs/number";
import { Opener } from "../inputs/popover";

type Word = Problem | "clear" | "erase" | "sign" | "%" | "÷" | "×" | "−" | "+" | "=" | "." | "insert" | "rounded";

const keypad = ["clear", "erase", "%", "÷", "7", "8", "9", "×", "4", "5", "6", "−", "1", "2", "3", "+", "sign", "0", ".", "="];
const keyboard: Record<string, string> = {
  "-": "−", "*": "×", x: "×", "/": "÷", ":": "÷", n: "sign", F9: "sign", Backspace: "erase", c: "clear", Delete: "clear",
};

class Calculator extends Opener {
  protected dialog(): HTMLElement {
    const { digits, point = ".", operatorClass, insertClass } = this.dataset;
    const decimals = this.dataset.decimals ? Number(this.dataset.decimals) : undefined;
    const words = wordsOf<Word>(this);
    const input = inputOf(this);
    const calculation = new Calculation(Number(digits), this.hasAttribute("data-zero") ? undefined : readNumber(input?.value));
    const expression = build("p", { class: "tg-calculator-expression" });
    const result = build("p", { class: "tg-calculator-result" });
    const note = build("p", { class: "tg-calculator-note" });

    const show = (): void => {
      const shown = calculation.result();
      const inserted = calculation.result(decimals);
      const problem = typeof shown === "string" ? shown : typeof inserted === "string" ? inserted : undefined;
      expression.textContent = calculation.expression((text) => this.#format(text));
      result.textContent = typeof shown === "string" ? "" : this.#format(writeNumber(shown));
      result.classList.toggle("tg-long", result.textContent.length > 14);
      note.classList.toggle("tg-error", problem !== undefined || calculation.atLimit);
      insertButton.ariaDisabled = String(problem !== undefined);
      if (problem || calculation.atLimit) note.textContent = words[problem ?? "digits"].replace("{limit}", String(digits));
      else if (typeof inserted === "string" || inserted.eq(shown)) note.textContent = "";
      else note.textContent = words.rounded.replace("{value}", this.#format(writeNumber(inserted, decimals)));
    };
    const press = (key: string): void => {
      calculation.press(key);
      show();
    };
    const insert = (): void => {
      const number = calculation.result(decimals);
      const target = inputOf(this);
      if (typeof number === "string" || !target) return;
      this.close(target);
      write(target, writeNumber(number, Number(this.dataset.padding)));
    };

    const faces: Record<string, Node | string> = { clear: "C", erase: icon("backspace", this), sign: "±", ".": point };
    const keys = keypad.map((key) => {
      const kind = /[÷×−+=]/.test(key) ? `tg-operator ${operatorClass}` : /^[\d.]$/.test(key) ? "tg-digit" : "";
      return button({ class: kind, "data-key": key, "aria-label": words[key as Word] ?? key }, () => press(key), faces[key] ?? key);
    });
    const insertButton = button({ class: `tg-button ${insertClass}` }, insert, words.insert);
    const dialog = build(
      "div",
      { class: "tg-calculator" },
      build("div", { class: "tg-calculator-display", role: "status" }, expression, result, note),
      build("div", { class: "tg-calculator-keys" }, ...keys),
      insertButton,
    );
    // A key that is clicked does not take the focus, so Enter still inserts.
    dialog.addEventListener("mousedown", (event) => (event.target as Element).closest("button") && event.preventDefault());
    dialog.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const key = event.key === point || event.code === "NumpadDecimal" ? "." : (keyboard[event.key] ?? event.key);
      if (keypad.includes(key)) {
        press(key);
        dialog.focus();
      } else if (key === "Enter" && event.target === dialog) insert();
      else return;
      event.preventDefault();
      event.stopPropagation();
    });
    show();
    return dialog;
  }

  protected takeFocus(dialog: HTMLElement): void {
    dialog.focus({ preventScroll: true });
  }

  #format(plain: string): string {
    const [whole = "", fraction] = plain.split(".");
    const grouped = whole.replace(/\B(?=(\d{3})+$)/g, () => this.dataset.thousands ?? "");
    return fraction === undefined ? grouped : grouped + this.dataset.point + fraction;
  }
}

customElements.define("tg-calculator", Calculator);
