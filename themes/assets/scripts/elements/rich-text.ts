// <tg-rich-text> puts an editor in the place of the <textarea> inside it, which
// still posts the value. It is written to only when the document changes.
import { Editor, getSchema } from "@tiptap/core";
import { Placeholder, Selection } from "@tiptap/extensions";
import type { Node } from "@tiptap/pm/model";
import { commands } from "../prose/commands";
import { hideStyles, PasteParser, readHTML, writeHTML } from "../prose/html";
import { startLinkPanel } from "../prose/link";
import { schema } from "../prose/schema";
import { isShortcut, startToolbars, toolsOf } from "../prose/toolbar";

class RichText extends HTMLElement {
  #editor: Editor | undefined;
  #area: HTMLTextAreaElement | undefined;
  #openLink: ((editor: Editor) => void) | undefined;
  /** Whether the text has changed since the last change event. */
  #changed = false;

  connectedCallback(): void {
    const area = this.querySelector("textarea");
    if (!area || this.#editor) return;
    if (!this.#area) this.#listen(area);
    this.#area = area;
    const editor = (this.#editor = this.#create(area));
    const hadFocus = area === document.activeElement;
    // The label, the toolbar and an error's focus all find the control by its id.
    area.removeAttribute("id");
    Object.assign(area, { required: false, ariaInvalid: null, hidden: true });
    this.#showState(editor);
    if (hadFocus) editor.commands.focus("end");
  }

  #create(area: HTMLTextAreaElement): Editor {
    const page = document.createElement("div");
    page.style.setProperty("--rows", String(area.rows));
    area.after(page);
    const given = area.value;
    const editor = new Editor({
      element: { mount: page },
      extensions: [...schema, Selection, Placeholder.configure({ placeholder: area.placeholder })],
      content: readHTML(getSchema(schema), given).toJSON(),
      editable: !area.disabled && !area.readOnly,
      injectCSS: false,
      editorProps: {
        attributes: attributesFor(area),
        transformPastedHTML: hideStyles,
        handleKeyDown: (_, event) => isShortcut(event) && event.key === "k" && this.#use("link"),
      },
    });
    editor.view.setProps({ clipboardParser: new PasteParser(editor.schema) });
    const original: Node = editor.state.doc;
    editor.on("transaction", () => this.#showState(editor));
    editor.on("update", ({ transaction }) => {
      if (!transaction.docChanged) return;
      // A text that is undone to where it began is again the bytes that were given.
      area.value = editor.state.doc.eq(original) ? given : writeHTML(editor.state.doc);
      this.#changed = true;
      area.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return editor;
  }

  #listen(area: HTMLTextAreaElement): void {
    const focus = (): void => this.#editor?.view.focus();
    const panel = this.querySelector<HTMLElement>(".tg-editor-link");
    if (panel) this.#openLink = startLinkPanel(panel);
    startToolbars(this, (tool) => this.#use(tool), focus);
    area.labels[0]?.addEventListener("click", focus);
    // Only the textarea speaks for the field.
    for (const type of ["input", "change"]) this.addEventListener(type, (event) => event.target !== area && event.stopPropagation());
    this.addEventListener("focusout", ({ relatedTarget }) => {
      if (!this.#changed || (relatedTarget instanceof Element && this.contains(relatedTarget))) return;
      this.#changed = false;
      area.dispatchEvent(new Event("change", { bubbles: true }));
    });
  }

  #use(tool: string): boolean {
    const editor = this.#editor;
    if (!editor) return false;
    editor.view.focus();
    if (tool === "link") this.#openLink?.(editor);
    else commands[tool]?.run(editor.chain()).scrollIntoView().run();
    return true;
  }

  #showState(editor: Editor): void {
    const inTable = editor.isActive("table");
    const unusable: Record<string, boolean> = { undo: !editor.can().undo(), redo: !editor.can().redo(), table: inTable };
    for (const button of toolsOf(this)) {
      const tool = button.dataset.tool ?? "";
      const on = tool === "link" ? editor.isActive("link") : commands[tool]?.isOn?.(editor);
      if (on !== undefined) button.ariaPressed = String(on);
      button.ariaDisabled = unusable[tool] ? "true" : null;
    }
    this.querySelector(".tg-editor-table-tools")?.toggleAttribute("hidden", !inTable);
  }

  // An element that is only moved keeps its editor, and so its undo history.
  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (this.isConnected || !this.#editor || !this.#area) return;
      const page = this.#editor.view.dom;
      Object.assign(this.#area, { id: page.id, required: page.ariaRequired === "true", ariaInvalid: page.ariaInvalid, hidden: false });
      this.#editor.destroy();
      this.#editor = undefined;
      page.remove();
    });
  }
}

function attributesFor(area: HTMLTextAreaElement): Record<string, string> {
  const attributes = {
    id: area.id,
    class: "tg-editor-page tg-prose",
    role: "textbox",
    tabindex: "0",
    "aria-multiline": "true",
    "aria-labelledby": `${area.id}-label`,
    "aria-label": area.ariaLabel,
    "aria-describedby": area.getAttribute("aria-describedby"),
    "aria-invalid": area.ariaInvalid,
    "aria-required": area.required && "true",
    "aria-readonly": area.readOnly && "true",
    "aria-disabled": area.disabled && "true",
  };
  return Object.fromEntries(Object.entries(attributes).filter((entry): entry is [string, string] => Boolean(entry[1])));
}

customElements.define("tg-rich-text", RichText);
