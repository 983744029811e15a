// Each module in elements defines the element tg-NAME, and loads when the first is needed.
import { closest, onContent } from "./content";
import { loaded } from "./lazy";

/** A list is read far more often than filtered, and a select's script is a third of all that it would load. */
const isFilter = (element: Element): boolean => element.matches(".tg-filters tg-select");

const isInClosedMenu = (element: Element): boolean => element.closest("[popover]")?.checkVisibility() === false;

function define(within: ParentNode | null | undefined, waits: (element: Element) => boolean): void {
  for (const element of within?.querySelectorAll(":not(:defined)") ?? []) {
    if (element.localName.startsWith("tg-") && !waits(element)) void loaded(import(`./elements/${element.localName.slice("tg-".length)}.ts`));
  }
}

export function startElements(): void {
  onContent(() => define(document, (element) => isInClosedMenu(element) || (isFilter(element) && !element.closest(":popover-open"))));
  document.addEventListener("beforetoggle", (event) => define(closest(event, "[popover]"), () => false), { capture: true });
  // The pointer or the focus comes near a control a moment before it is used.
  for (const type of ["pointerover", "focusin"]) {
    document.addEventListener(type, (event) => {
      define(closest<HTMLButtonElement>(event, "[popovertarget]")?.popoverTargetElement, () => false);
      define(closest(event, ".tg-filters, .tg-toolbar")?.closest(".tg-list"), isInClosedMenu);
    });
  }
}
