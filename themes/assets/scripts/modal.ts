// A dialog that arrives in the page opens, and is removed when it closes.
import { closest, onContent } from "./content";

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
