// A click anywhere on a row follows its link, unless it is on a control or ends a selection of text.
import { closest } from "../content";

const controls = "a, button, input, select, textarea, label, summary, [popover], tg-cell, .tg-row-select, .tg-row-move, .tg-row-actions";
/** A second click within this time selects a word instead. */
const doubleClick = 200;
let waiting: number | undefined;

function open(event: MouseEvent): void {
  clearTimeout(waiting);
  const link = closest(event, ".tg-table tbody > tr")?.querySelector<HTMLAnchorElement>(".tg-row-link");
  if (!link || event.defaultPrevented || event.button > 1 || event.detail > 1 || closest(event, controls) || getSelection()?.isCollapsed === false) return;
  if (event.ctrlKey || event.metaKey || event.button === 1) window.open(link.href, "_blank", "noopener");
  else waiting = window.setTimeout(() => getSelection()?.isCollapsed !== false && link.click(), doubleClick);
}

document.addEventListener("click", open);
document.addEventListener("auxclick", open);
