// Each control stands in a slot. When the server draws the form again, a slot keeps
// its elements, and so its caret, its undo history and its open list, unless the
// server has changed its value or its look.

/** When the user last changed each slot, on a clock that ticks with each change. */
const editedAt = new WeakMap<Element, number>();
let clock = 0;

export const now = (): number => clock;

export function noteEdit(slot: Element): void {
  editedAt.set(slot, ++clock);
}

/** Brings a slot up to date with an answer to what the form held at the time sent. */
export function renew(slot: HTMLElement, fresh: HTMLElement, sent: number): void {
  for (const name of ["data-follows", "data-checks"]) slot.toggleAttribute(name, fresh.hasAttribute(name));
  const outdated = fresh.hasAttribute("data-replaced") || fresh.dataset.revision !== slot.dataset.revision;
  // What the user has typed meanwhile stands. It brings another answer.
  if (outdated && (editedAt.get(slot) ?? 0) <= sent) replace(slot, fresh);
  else copyValidity(slot, fresh);
}

function replace(slot: HTMLElement, fresh: HTMLElement): void {
  const active = document.activeElement;
  const hadFocus = slot.contains(active);
  const selectedAll = active instanceof HTMLInputElement && active.selectionStart === 0 && active.selectionEnd === active.value.length;
  slot.dataset.revision = fresh.dataset.revision ?? "";
  slot.replaceChildren(...fresh.childNodes);
  if (!hadFocus) return;
  const again = focusWithin((active?.id && document.getElementById(active.id)) || slot);
  if (!(again instanceof HTMLInputElement) || again.selectionStart === null) return;
  again.setSelectionRange(selectedAll ? 0 : again.value.length, again.value.length);
}

function copyValidity(slot: HTMLElement, fresh: HTMLElement): void {
  const id = CSS.escape(slot.id.replace(/-slot$/, ""));
  const source = fresh.querySelector(`#${id}`);
  // A scripted control has an input of its own beside the one that is posted.
  for (const control of slot.querySelectorAll(`#${id}, [role=combobox], [role=textbox]`)) {
    for (const name of ["aria-invalid", "aria-describedby"]) {
      const value = source?.getAttribute(name);
      if (value) control.setAttribute(name, value);
      else control.removeAttribute(name);
    }
  }
}

const focusable = "input:checked, :is(input:not([type=hidden]), select, textarea, button, [contenteditable], [tabindex='0']):not(:disabled, [hidden])";

/** Gives the focus to an element, or to what stands for it in its slot. Returns the one that has it. */
export function focusWithin(element: HTMLElement): Element | null {
  const around = element.closest(".tg-slot") ?? element;
  const candidates = [element, ...around.querySelectorAll<HTMLElement>("[contenteditable], :checked"), ...around.querySelectorAll<HTMLElement>(focusable)];
  for (const candidate of candidates) {
    candidate.focus();
    if (document.activeElement === candidate) return candidate;
  }
  return null;
}
