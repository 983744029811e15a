// Tabs, and sections and items that fold. Which are open is the browser's own business,
// and outlasts a new drawing of the same page.
import { closest, onContent } from "../content";

let page = "";
const folded = new Map<string, boolean>();
const chosenTabs = new Map<string, string>();

function fold(panel: Element, collapsed: boolean): void {
  folded.set(panel.id, collapsed);
  panel.toggleAttribute("data-collapsed", collapsed);
  panel.querySelector(":scope > header .tg-folder")?.setAttribute("aria-expanded", String(!collapsed));
}

const tabsBeside = (tab: Element): HTMLElement[] => [...(tab.parentElement?.querySelectorAll<HTMLElement>(":scope > [role=tab]") ?? [])];

function choose(chosen: HTMLElement): void {
  chosenTabs.set(chosen.closest(".tg-tab-panels")?.id ?? "", chosen.id);
  for (const tab of tabsBeside(chosen)) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    document.getElementById(tab.getAttribute("aria-controls") ?? "")?.toggleAttribute("data-away", tab !== chosen);
  }
}

/** Scrolls a row of tabs that is too long for a phone, and not the page around it. */
function centre(tab: HTMLElement): void {
  const row = tab.parentElement;
  if (!row) return;
  const middle = (element: Element): number => element.getBoundingClientRect().x + element.clientWidth / 2;
  row.scrollLeft += middle(tab) - middle(row);
}

/** Opens every tab and fold around an element. */
export function reveal(element: Element): void {
  for (let outer = element.parentElement; outer; outer = outer.parentElement) {
    if (outer.hasAttribute("data-fold")) fold(outer, false);
    const tab = outer.role === "tabpanel" && document.getElementById(outer.getAttribute("aria-labelledby") ?? "");
    if (!tab) continue;
    choose(tab);
    centre(tab);
  }
}

/** Makes the panels of the page as the user left them. */
export function restorePanels(): void {
  if (page !== location.pathname) {
    page = location.pathname;
    folded.clear();
    chosenTabs.clear();
  }
  for (const [id, collapsed] of folded) {
    const panel = document.getElementById(id);
    if (panel) fold(panel, collapsed);
  }
  for (const id of chosenTabs.values()) {
    const tab = document.getElementById(id);
    if (tab) choose(tab);
  }
}

/** A save gives a repeater's items new ids. */
export function forgetItems(): void {
  for (const id of folded.keys()) if (id.includes(".")) folded.delete(id);
}

onContent(restorePanels);

document.addEventListener("click", (event) => {
  const tab = closest(event, ".tg-tab-panels > * > [role=tab]");
  if (tab) {
    choose(tab);
    centre(tab);
  }
  const all = closest(event, "[data-fold-all]");
  for (const item of all?.closest(".tg-repeater")?.querySelectorAll(":scope > ul > li > [data-fold]") ?? []) {
    fold(item, all?.dataset.foldAll === "collapse");
  }
  const panel = closest(event, "[data-fold] > header")?.parentElement;
  if (panel && !closest(event, ".tg-item-buttons, .tg-handle")) fold(panel, !panel.hasAttribute("data-collapsed"));
});

document.addEventListener("keydown", (event) => {
  const tab = closest(event, ".tg-tab-panels > * > [role=tab]");
  if (!tab) return;
  const tabs = tabsBeside(tab);
  const at = tabs.indexOf(tab);
  const forward = tab.matches(":dir(rtl)") ? -1 : 1;
  const place = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
  const next = place === undefined ? undefined : tabs.at(place % tabs.length);
  if (!next) return;
  event.preventDefault();
  choose(next);
  next.focus();
});
