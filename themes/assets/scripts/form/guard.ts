// Asks before a page is left whose form has changes that are not saved.
import { closeModal, confirm } from "../modal";
import { entries } from "./ask";

/** What each form held when the user began to change it. */
const pristine = new WeakMap<HTMLFormElement, string>();
const touched = new WeakSet<HTMLFormElement>();

function contents(form: HTMLFormElement): string {
  const own = entries(form);
  own.sort();
  return JSON.stringify([...own].filter(([name]) => !name.startsWith("_")));
}

export function watch(form: HTMLFormElement): void {
  if (!pristine.has(form)) pristine.set(form, contents(form));
}

export function noteTouch(form: HTMLFormElement): void {
  touched.add(form);
}

export function markSaved(form: HTMLFormElement): void {
  form.removeAttribute("data-unsaved");
  touched.delete(form);
  pristine.set(form, contents(form));
}

export function isUnsaved(form: HTMLFormElement): boolean {
  return form.hasAttribute("data-unsaved") || (touched.has(form) && contents(form) !== pristine.get(form));
}

const unsaved = (within: ParentNode = document): HTMLFormElement[] => [...within.querySelectorAll<HTMLFormElement>("form[data-tg-form]")].filter(isUnsaved);

function askToLeave({ dataset }: HTMLFormElement): Promise<boolean> {
  return confirm(dataset.leave ?? "", { no: dataset.leaveStay, yes: dataset.leaveGo });
}

// Escape is easily pressed once too often. A modal's Cancel asks nothing.
document.addEventListener("tungsten:dismiss", (event) => {
  const dialog = event.target;
  const [form] = dialog instanceof HTMLDialogElement ? unsaved(dialog) : [];
  if (!form || !(dialog instanceof HTMLDialogElement)) return;
  event.preventDefault();
  void askToLeave(form).then((leaves) => leaves && closeModal(dialog));
});

addEventListener("beforeunload", (event) => {
  if (unsaved().some((form) => form.ariaBusy !== "true")) event.preventDefault();
});

let shownAddress = location.href;
document.addEventListener("htmx:after:swap", () => (shownAddress = location.href));

/**
 * Reports whether a page that has arrived must wait for the user's answer. leave is
 * called if they give up their changes.
 */
export function holdsPage(wentBack: boolean, leave: () => void): boolean {
  const forms = unsaved();
  const [form] = forms;
  if (!form) return false;
  const stayAt = shownAddress;
  void askToLeave(form).then((leaves) => {
    if (leaves) {
      for (const each of forms) markSaved(each);
      leave();
    } else if (wentBack) {
      history.pushState({ htmx: true }, "", stayAt);
    }
  });
  return true;
}
