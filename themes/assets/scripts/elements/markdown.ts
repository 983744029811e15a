// <tg-markdown> gives the <textarea> inside it a toolbar, and a preview that the server draws.
import { parseHTML } from "../content";
import { ask } from "../form/ask";
import { commands, continueList } from "../prose/markdown";
import { isShortcut, startToolbars, toolsOf } from "../prose/toolbar";

const shortcuts: Record<string, string> = { b: "bold", i: "italic", e: "code", k: "link" };

class Markdown extends HTMLElement {
  #started = false;
  /** Counts the previews asked for, so that a late answer cannot replace a newer one. */
  #asked = 0;

  connectedCallback(): void {
    const area = this.querySelector("textarea");
    const button = this.querySelector<HTMLElement>("[data-preview]");
    const page = this.querySelector<HTMLElement>(".tg-editor-page");
    if (!area || !button || !page || this.#started) return;
    this.#started = true;

    const use = (tool: string): void => {
      area.focus();
      commands[tool]?.(area);
    };
    const setPreview = (on: boolean): void => {
      // The page below stays where it is.
      if (on) page.style.minHeight = `${area.offsetHeight}px`;
      button.ariaPressed = String(on);
      area.hidden = on;
      page.hidden = !on;
      for (const tool of toolsOf(this)) tool.ariaDisabled = on ? "true" : null;
      if (on) void this.#preview(page, area.value);
      else area.focus();
    };
    startToolbars(this, use, () => setPreview(false));
    button.addEventListener("click", () => setPreview(!area.hidden));
    area.labels[0]?.addEventListener("click", () => setPreview(false));
    area.addEventListener("keydown", (event) => {
      const tool = isShortcut(event) && shortcuts[event.key];
      const plainEnter = event.key === "Enter" && !(event.shiftKey || event.ctrlKey || event.metaKey || event.isComposing);
      if (tool) use(tool);
      if (tool || (plainEnter && continueList(area))) event.preventDefault();
    });
  }

  async #preview(page: HTMLElement, text: string): Promise<void> {
    const turn = ++this.#asked;
    page.replaceChildren();
    page.ariaBusy = "true";
    const content = text.trim() === "" ? note(this.dataset.empty) : await this.#draw(text);
    if (turn !== this.#asked) return;
    page.replaceChildren(content);
    // Trying a link must not leave the form.
    for (const link of page.querySelectorAll("a")) link.target = "_blank";
    page.ariaBusy = null;
  }

  async #draw(text: string): Promise<Node> {
    try {
      const response = await ask(this, text);
      // An expired session is answered with the login page.
      const drawn = response.ok && !response.redirected && parseHTML(await response.text()).firstElementChild;
      if (drawn && drawn.matches(".tg-prose")) return drawn;
    } catch {
      // The note below says so.
    }
    return note(this.dataset.failed);
  }
}

function note(text = ""): HTMLElement {
  return Object.assign(document.createElement("p"), { className: "tg-muted", textContent: text });
}

customElements.define("tg-markdown", Markdown);
