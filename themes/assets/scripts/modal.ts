// A dialog that arrives in the page opens, and is removed when it closes.
import { closest, contentChanged, fromTemplate, onContent } from "./content";

onContent(() => {
  const dialog = document.querySelector<HTMLDialogElement>("#tg-modal > dialog:not([open])");
  dialog?.addEventListener("close", () => dialog.remove());
  dialog?.showModal();
});

document.addEventListener(
  "click",
  (event) => {
    const dialog = closest(event, "[data-close]")?.closest("dialog");
    if (!dialog) return;
    event.preventDefault();
    event.stopPropagation();
    dialog.close();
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
  document.getElementById("tg-modal")?.replaceChildren(dialog);
  contentChanged();
  return new Promise((answer) => dialog.addEventListener("close", () => answer(dialog.returnValue === "yes")));
}
