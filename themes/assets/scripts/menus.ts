// A menu whose links change the page in place would stay open, unless it is marked data-closes.
import { closest } from "./content";

const close = (menu: HTMLElement | null | undefined): void => void menu?.togglePopover(false);

document.addEventListener("click", (event) => close(closest(event, "[data-closes] a")?.closest("[popover]")));
document.addEventListener("submit", (event) => close(closest(event, "[popover][data-closes]")));
