// The small panel in which a link's address is typed.
import type { Editor } from "@tiptap/core";
import { closest } from "../content";
import { isAllowedAddress } from "./schema";

/** Adds what people leave out: "example.com" is a web address, and "a@example.com" one for mail. */
function complete(typed: string): string {
  if (/^([/#?.]|[a-z][a-z0-9+-]*:(?!\d+(\/|$))|tel:)/i.test(typed)) return typed.replaceAll(" ", typed.startsWith("tel:") ? "" : "%20");
  return (/^[^\s/@]+@[^\s/@]+$/.test(typed) ? "mailto:" : "https://") + typed;
}

const isValid = (address: string): boolean => isAllowedAddress(address) && !/^https:\/\/[^/]*\s|%(?![0-9a-f]{2})/i.test(address);

/** Prepares the panel, and returns a function that opens it for an editor's selection. */
export function startLinkPanel(panel: HTMLElement): (editor: Editor) => void {
  const input = panel.querySelector("input")!;
  const problem = panel.querySelector("p")!;
  let editor: Editor;

  function close(): void {
    editor.view.focus();
    panel.hidden = true;
  }

  function apply(typed: string): void {
    const href = complete(typed);
    if (typed !== "" && !isValid(href)) {
      problem.textContent = problem.dataset.text ?? "";
      input.focus();
      return;
    }
    close();
    const chain = editor.chain().extendMarkRange("link");
    if (typed === "") chain.unsetLink().run();
    else if (!editor.state.selection.empty || editor.isActive("link")) chain.setLink({ href }).run();
    else chain.insertContent({ type: "text", text: typed, marks: [{ type: "link", attrs: { href } }] }).run();
  }

  panel.addEventListener("click", (event) => {
    if (closest(event, "[data-apply]")) apply(input.value.trim());
    else if (closest(event, "[data-remove]")) apply("");
  });
  panel.addEventListener("keydown", (event) => {
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && event.target === input && !event.isComposing) apply(input.value.trim());
    else return;
    // The key must neither send the form nor close a modal around it.
    event.preventDefault();
    event.stopPropagation();
  });
  // Safari gives a pressed button no focus, which would close the panel before the click.
  panel.addEventListener("mousedown", (event) => event.target !== input && event.preventDefault());
  panel.addEventListener("focusout", ({ relatedTarget }) => {
    // The panel stays while the user copies the address from another window.
    if (document.hasFocus() && !(relatedTarget instanceof Node && panel.contains(relatedTarget))) panel.hidden = true;
  });

  return (opener) => {
    editor = opener;
    input.value = editor.getAttributes("link").href ?? "";
    problem.textContent = "";
    panel.querySelector<HTMLElement>("[data-remove]")!.hidden = !editor.isActive("link");
    const page = editor.view.dom.getBoundingClientRect();
    const below = editor.view.coordsAtPos(editor.state.selection.to).bottom - page.top;
    panel.style.setProperty("--below", `${Math.min(Math.max(below, 0), page.height)}px`);
    panel.hidden = false;
    input.focus();
    input.select();
  };
}
