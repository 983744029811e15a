// A control's popover is built when it opens and removed when it closes, so a page
// with hundreds of controls carries none.
import { autoUpdate, computePosition, flip, offset, type Placement, shift } from "@floating-ui/dom";

/**
 * Shows popover in the top layer, at the box of the control that holds owner. It
 * stays inside owner, since a modal dialog makes all that is outside it inert.
 * The function that is returned closes it.
 */
export function float(owner: Element, popover: HTMLElement, placement: Placement, closed: () => void): () => void {
  const anchor = owner.closest(".tg-control") ?? owner;
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    unwatch();
    popover.remove();
    closed();
  };
  const place = async (): Promise<void> => {
    if (!popover.matches(":popover-open")) return close();
    const middleware = [offset(6), flip({ padding: 8 }), shift({ padding: 8, crossAxis: true })];
    const found = await computePosition(anchor, popover, { placement, strategy: "fixed", middleware });
    Object.assign(popover.style, { left: `${found.x}px`, top: `${found.y}px` });
    if (found.placement.startsWith("top")) popover.dataset.above = "";
  };
  popover.popover = "manual";
  popover.classList.add("tg-floating");
  // The popover's own inputs are not the field's.
  for (const type of ["input", "change"]) popover.addEventListener(type, (event) => event.stopPropagation());
  owner.append(popover);
  popover.showPopover();
  const unwatch = autoUpdate(anchor, popover, () => queueMicrotask(place));
  return close;
}

/** An add-on whose button opens a small dialog. Escape closes that dialog and nothing else. */
export abstract class Opener extends HTMLElement {
  #close: (() => void) | undefined;
  #dialog: HTMLElement | undefined;
  #focused: HTMLElement | undefined;

  protected abstract dialog(): HTMLElement;
  protected abstract takeFocus(dialog: HTMLElement): void;

  constructor() {
    super();
    this.addEventListener("click", (event) => {
      if (!event.composedPath().includes(this.#button as EventTarget)) return;
      if (this.#close) this.close();
      else this.open();
    });
    this.addEventListener("focusin", (event) => (this.#focused = event.composedPath()[0] as HTMLElement));
  }

  get #button(): HTMLButtonElement | null {
    return this.querySelector(":scope > button");
  }

  open(): void {
    const button = this.#button;
    if (this.#close || !button || button.disabled) return;
    const dialog = (this.#dialog = this.dialog());
    Object.assign(dialog, { role: "dialog", ariaLabel: button.ariaLabel, tabIndex: -1 });
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const leave = (event: Event): void => void (event.composedPath().includes(this) || this.close());
    window.addEventListener("pointerdown", leave, options);
    window.addEventListener("focusin", leave, options);
    window.addEventListener("keydown", (event) => event.key === "Escape" && this.#escape(event), options);
    button.ariaExpanded = "true";
    this.#close = float(this, dialog, this.matches("input ~ *") ? "bottom-end" : "bottom-start", () => {
      listening.abort();
      button.removeAttribute("aria-controls");
      button.ariaExpanded = "false";
      this.#close = this.#dialog = this.#focused = undefined;
    });
    this.takeFocus(dialog);
  }

  #escape(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
    this.close(this.#button);
  }

  close(next?: HTMLElement | null): void {
    next?.focus();
    this.#close?.();
  }

  // Moving an element closes the popovers in it.
  connectedCallback(): void {
    this.#dialog?.showPopover();
    if (this.#dialog) this.#focused?.focus();
  }

  disconnectedCallback(): void {
    queueMicrotask(() => this.isConnected || this.close());
  }
}
