// <tg-copy> puts its text on the clipboard when its button is pressed.
import { closest } from "../content";
import { showRefusal } from "../toasts";

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Only a page that came over HTTPS or from this computer has navigator.clipboard.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return copied;
  }
}

class Copy extends HTMLElement {
  #timer: number | undefined;

  constructor() {
    super();
    this.addEventListener("click", (event) => closest(event, "button") && void this.#copy());
  }

  async #copy(): Promise<void> {
    if (!(await copy(this.dataset.text ?? ""))) return showRefusal(this.dataset.failed ?? "");
    const status = this.querySelector("[role=status]");
    status?.replaceChildren(this.dataset.done ?? "");
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => status?.replaceChildren(), 2000);
  }
}

customElements.define("tg-copy", Copy);
