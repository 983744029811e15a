// <tg-cell> saves a table's editable cell as it changes. Enter saves too, and Escape takes typing back.
import { posted } from "../action";
import { onContent } from "../content";
import { refreshQuietly } from "../live/regions";
import { keepFromMorphs } from "../morph";
import { forgetPrefetched } from "../prefetch";
import { showUnreachable } from "../toasts";

type Control = HTMLInputElement | HTMLSelectElement;
interface Answer {
  value?: string;
  seen?: string;
  error?: string;
}

const isTick = (control: Control): control is HTMLInputElement & { type: "checkbox" } => control.type === "checkbox";

/** What the control holds, and what the server drew it with. */
function texts(control: Control): [now: string, drawn: string] {
  if (control instanceof HTMLSelectElement) return [control.value, [...control.options].find((option) => option.defaultSelected)?.value ?? ""];
  return isTick(control) ? [String(control.checked), String(control.defaultChecked)] : [control.value, control.defaultValue];
}

class Cell extends HTMLElement {
  #saving = false;
  /** What the user has put in and the server has not taken. A refresh leaves such a cell alone. */
  #dirty = false;

  constructor() {
    super();
    this.addEventListener("input", ({ target }) => (this.#dirty ||= target === this.#control));
    this.addEventListener("change", ({ target }) => target === this.#control && void this.save());
    this.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.save();
    });
    this.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape" || !this.#dirty || this.#saving) return;
      this.#settle("");
      this.reset();
      void refreshQuietly();
    });
    if (this.#control && new Set(texts(this.#control)).size > 1) void this.save(); // It was changed before this module had loaded.
  }

  get #control(): Control | null {
    return this.querySelector("[name=value]");
  }

  get busy(): boolean {
    return this.#saving || this.#dirty;
  }

  /** Shows what the server has drawn, which morphing does not do for a control that the user has changed. */
  reset(): void {
    if (!this.busy && this.#control && !this.querySelector("tg-select") && new Set(texts(this.#control)).size > 1) this.#control.form?.reset();
  }

  async save(): Promise<void> {
    const [control, form] = [this.#control, this.querySelector("form")];
    if (!control || !form || this.#saving) return;
    const [sent] = texts(control);
    this.#saving = this.#dirty = true;
    const answer = await fetch(form.getAttribute("action") ?? "", { method: "POST", body: posted(form, false), headers: { Accept: "application/json" } })
      .then((response): Promise<Answer> => response.json())
      .catch(() => undefined);
    this.#saving = false;
    if (!answer) return showUnreachable();
    forgetPrefetched();
    if (answer.seen) form.querySelector("[name=seen]")?.setAttribute("value", answer.seen);
    if (texts(control)[0] !== sent) return control.matches("[type=text]:focus") ? undefined : this.save();
    this.#settle(answer.error ?? "");
    // A switch that stayed on would say that it is. Typed text stays, to be corrected.
    if (answer.error && isTick(control)) control.checked = !control.checked;
    if (answer.error) return;
    if (control instanceof HTMLInputElement) [control.defaultValue, control.defaultChecked] = isTick(control) ? [control.value, control.checked] : [answer.value ?? "", false];
    else for (const option of control.options) option.toggleAttribute("selected", option.value === sent);
    this.reset();
    await refreshQuietly();
  }

  #settle(problem: string): void {
    const [control, note] = [this.#control, this.querySelector(".tg-error")];
    this.#dirty = problem !== "";
    note?.replaceChildren(problem);
    if (!control) return;
    control.ariaInvalid = problem ? "true" : null;
    if (problem) control.setAttribute("aria-describedby", note?.id ?? "");
  }
}

keepFromMorphs((old) => old instanceof Cell && old.busy);
onContent(() => document.querySelectorAll("tg-cell").forEach((cell) => cell instanceof Cell && cell.reset()));

customElements.define("tg-cell", Cell);
