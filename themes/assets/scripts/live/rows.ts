// A refresh highlights the children of data-rows that it changes. While the user
// is selecting among them it moves none, and offers the rest behind a button.
import { onContent } from "../content";

const highlight = 1600;
let pressed: Node | null = null;

addEventListener("pointerdown", (event) => (pressed = event.target as Node), { capture: true });
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (pressed = null), { capture: true });

function isBeingSelected(rows: Element): boolean {
  const selection = getSelection();
  const hasText = selection !== null && !selection.isCollapsed && selection.containsNode(rows, true);
  return hasText || rows.contains(pressed) || rows.querySelector(".tg-row-select :checked, :focus-visible, tg-cell [aria-invalid]") !== null;
}

const order = (rows: Element): string => [...rows.children].map((row) => row.id).join(" ");

/** Shows the offer for rows, or with no count hides it. */
function offer(rows: Element, added?: number): void {
  const button = document.querySelector<HTMLElement>(`[data-held-for="${CSS.escape(rows.id)}"]`);
  if (!button) return;
  button.hidden = added === undefined;
  const language = document.documentElement.lang;
  const words = added ? (button.dataset[new Intl.PluralRules(language).select(added)] ?? button.dataset.other) : button.dataset.changes;
  button.querySelector("span")?.replaceChildren(words?.replace("#", added?.toLocaleString(language) ?? "") ?? "");
}

/**
 * Rearranges fresh content so that it moves no row that is being selected.
 * It reports false if that is not possible, and nothing may be replaced.
 */
export function holdRows(region: Element, content: DocumentFragment, forced: boolean): boolean {
  for (const rows of region.querySelectorAll<HTMLElement>("[data-rows][id]")) {
    const fresh = content.getElementById(rows.id);
    if (forced || !isBeingSelected(rows) || (fresh && order(fresh) === order(rows))) {
      offer(rows);
      continue;
    }
    offer(rows, Math.max(Number(fresh?.dataset.total) - Number(rows.dataset.total), 0) || 0);
    if (!fresh) return false;
    fresh.replaceChildren(...[...rows.children].map((row) => content.getElementById(row.id) ?? row.cloneNode(true)));
    if (rows.dataset.total) fresh.dataset.total = rows.dataset.total;
  }
  return true;
}

/** Call it before a refresh, and what it returns after, to highlight what has changed. */
export function noteRows(region: Element): () => void {
  const rows = (): Element[] => [...region.querySelectorAll("[data-rows] > [id]")];
  const before = new Map(rows().map((row) => [row.id, row.textContent]));
  return () => {
    for (const row of rows()) {
      if (before.get(row.id) === row.textContent) continue;
      row.toggleAttribute("data-changed", true);
      setTimeout(() => row.removeAttribute("data-changed"), highlight);
    }
  };
}

// What the user loads is the whole truth, so nothing is held back after it.
document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
  if (ctx.swap?.includes("Morph")) document.querySelectorAll("[data-rows][id]").forEach((rows) => offer(rows));
});

// An offer whose rows are gone has nothing left to offer.
onContent(() => {
  for (const button of document.querySelectorAll<HTMLElement>("[data-held-for]")) {
    button.hidden ||= !document.getElementById(button.dataset.heldFor ?? "");
  }
});
