// <tg-mask> shapes text as it is typed. It leaves a value that nobody edits alone.
import { Mask } from "maska";
import { onInputWith } from "../inputs/control";

const tokens = { 9: { pattern: /[0-9]/ }, a: { pattern: /[a-zA-Z]/ }, "*": { pattern: /[a-zA-Z0-9]/ } };

function shape(event: Event, input: HTMLInputElement, addOn: HTMLElement): void {
  const { isComposing, inputType } = event as InputEvent;
  if (isComposing) return;
  const mask = new Mask({ mask: addOn.dataset.mask, tokens, tokensReplace: true });
  const typed = input.value;
  const shaped = mask.masked(typed);
  if (shaped === typed) return;
  const at = input.selectionStart ?? typed.length;
  let caret = at === typed.length ? shaped.length : mask.masked(typed.slice(0, at)).length;
  // A fixed character that is deleted comes back, so the caret must pass it.
  if (inputType === "deleteContentForward" && shaped.length > typed.length) caret = at + 1;
  input.value = shaped;
  input.setSelectionRange(caret, caret);
}

onInputWith("tg-mask", "input", shape);
onInputWith("tg-mask", "compositionend", shape);

customElements.define("tg-mask", class extends HTMLElement {});
