// A dialog that arrives in the page opens over any others, and is removed when it closes.
import htmx from "htmx.org";
import { closest, contentChanged, fromTemplate, onContent } from "./content";
import { raiseToasts } from "./toasts";

const stack = (): HTMLElement | null => document.getElementById("tg-modal");

export const openModals = (): HTMLDialogElement[] => [...document.querySelectorAll<HTMLDialogElement>("#tg-modal > dialog[open]")];

/** What gets the focus back when each modal closes. */
const openers = new WeakMap<Element, Element | null>();

/** An entry of a menu is hidden by then, so the menu's button stands for it. */
function lasting(element: Element | null): Element | null {
  const menu = element?.closest("[popover][id]");
  return (menu && document.querySelector(`[popovertarget="${CSS.escape(menu.id)}"]`)) ?? element;
}

export const openerOf = (dialog: Element): Element | null => openers.get(dialog) ?? null;

const firstControl = ".tg-dialog-body .tg-slot :is(input:not([type=hidden], [type=file]), select, textarea, [contenteditable]):not(:disabled, [hidden], [readonly])";

onContent(() => {
  for (const dialog of document.querySelectorAll<HTMLDialogElement>("#tg-modal > dialog:not([open])")) {
    if (!openers.has(dialog)) openers.set(dialog, lasting(document.activeElement));
    dialog.addEventListener("close", () => remove(dialog));
    dialog.showModal();
    // A list that takes the focus would open over the rest of the form.
    const control = dialog.querySelector<HTMLElement>(firstControl);
    if (!control?.closest("tg-select")) control?.focus();
    raiseToasts();
  }
});

function remove(dialog: HTMLDialogElement): void {
  if (!dialog.isConnected) return;
  dialog.remove();
  const opener = openerOf(dialog);
  if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
}

export function openModal(dialog: Element, opener: Element | null): void {
  openers.set(dialog, lasting(opener));
  stack()?.append(dialog);
  htmx.process(dialog);
  contentChanged();
}

/** Closes a modal at once, where its close event would come later. */
export function closeModal(dialog: HTMLDialogElement): void {
  dialog.close();
  remove(dialog);
}

/** Closes a modal unless something, such as a form with input, holds it open. */
function dismiss(dialog: HTMLDialogElement): void {
  if (dialog.dispatchEvent(new Event("tungsten:dismiss", { bubbles: true, cancelable: true }))) closeModal(dialog);
}

// A browser may close several modals with one Escape, and asks before none but the first.
addEventListener("keydown", (event) => {
  const top = openModals().at(-1);
  if (event.key !== "Escape" || event.defaultPrevented || event.isComposing || !top || top.querySelector(":popover-open")) return;
  if (closest(event, "dialog") && closest(event, "dialog") !== top) return;
  event.preventDefault();
  dismiss(top);
});

let pressed: EventTarget | null = null;
addEventListener("pointerdown", (event) => (pressed = event.target), { capture: true });

document.addEventListener(
  "click",
  (event) => {
    const { target } = event;
    // The second click of two on the button that has opened it would land on the backdrop.
    if (target instanceof HTMLDialogElement && target === pressed && event.detail < 2 && target.matches(".tg-modal:not(:has([data-tg-form]))")) {
      closeModal(target);
      return;
    }
    const button = closest(event, "[data-close]");
    const dialog = button?.closest("dialog");
    if (!dialog) return;
    event.preventDefault();
    event.stopPropagation();
    if (button?.closest(".tg-dialog-bar")) dismiss(dialog);
    else closeModal(dialog);
  },
  { capture: true },
);

/** Asks a question in a modal, and reports whether the user confirmed it. */
export function confirm(question: string, labels: { no?: string | undefined; yes?: string | undefined } = {}): Promise<boolean> {
  const dialog = fromTemplate("tg-confirm").querySelector("dialog");
  if (!dialog) return Promise.resolve(false);
  dialog.querySelector("h2")?.replaceChildren(question);
  const [no, yes] = dialog.querySelectorAll("button > span");
  if (labels.no) no?.replaceChildren(labels.no);
  if (labels.yes) yes?.replaceChildren(labels.yes);
  openModal(dialog, document.activeElement);
  return new Promise((answer) => dialog.addEventListener("close", () => answer(dialog.returnValue === "yes")));
}
