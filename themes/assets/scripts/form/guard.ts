// Asks before a page is left whose form has changes that are not saved.
import { confirm } from "../modal";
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

function unsaved(): HTMLFormElement[] {
  const forms = [...document.querySelectorAll<HTMLFormElement>("form[data-tg-form]")];
  return forms.filter((form) => form.hasAttribute("data-unsaved") || (touched.has(form) && contents(form) !== pristine.get(form)));
}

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
  const { leave: question = "", leaveStay: no, leaveGo: yes } = form.dataset;
  void confirm(question, { no, yes }).then((leaves) => {
    if (leaves) {
      for (const each of forms) markSaved(each);
      leave();
    } else if (wentBack) {
      history.pushState({ htmx: true }, "", stayAt);
    }
  });
  return true;
}
