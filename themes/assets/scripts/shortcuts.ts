// Presses the action whose data-shortcut names the keys, and moves through a menu with the arrow keys.
import { closest } from "./content";

function keysOf(event: KeyboardEvent): string {
  // With Alt or Shift held, a key may type another character than the one that is printed on it.
  const printed = /^(?:Key|Digit)(\w)$/.exec(event.code)?.[1];
  const key = (/^\w+$/.test(event.key) ? event.key : (printed ?? event.key)).toLowerCase();
  return [(event.ctrlKey || event.metaKey) && "mod", event.altKey && "alt", event.shiftKey && "shift", key].filter(Boolean).join("+");
}

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.repeat || event.isComposing || !event.key) return;
  const keys = keysOf(event);
  const typing = closest(event, "input:not([type=checkbox], [type=radio]), textarea, select, [contenteditable]");
  if (typing && !/^(mod|alt)\+/.test(keys)) return;
  const scope = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
  const offered = [...scope.querySelectorAll<HTMLElement>(`[data-shortcut="${CSS.escape(keys)}"]`)];
  const row = closest(event, "[data-rows] > *");
  const selecting = offered.find((button) => button.closest(".tg-selection")?.checkVisibility());
  const button = selecting ?? offered.find((each) => row?.contains(each)) ?? offered.find((each) => !each.closest("[data-rows], .tg-selection"));
  if (!button) return;
  event.preventDefault();
  button.click();
});

document.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const menu = step && document.querySelector(".tg-action-menu:popover-open");
  if (!step || !menu) return;
  event.preventDefault();
  const items = [...menu.querySelectorAll<HTMLElement>(".tg-menu-item")];
  const at = items.findIndex((item) => item === document.activeElement);
  items.at(at < 0 ? Math.min(step, 0) : (at + step) % items.length)?.focus();
});
