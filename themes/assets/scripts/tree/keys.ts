// A tree is one stop for the Tab key. Arrows walk it, and with Alt they move the node.
import { closest, onContent } from "../content";
import { item, move, parentOf, rowOf, shown, treeOf, turn } from "./nodes";

let current: string | undefined;

/** Only the current node, and the controls in its own row, can be tabbed to. */
function rove(): void {
  for (const tree of document.querySelectorAll("tg-tree")) {
    const nodes = shown(tree);
    const stop = nodes.find(({ id }) => id === current) ?? nodes[0];
    for (const node of tree.querySelectorAll<HTMLElement>(item)) {
      node.tabIndex = node === stop ? 0 : -1;
      for (const control of rowOf(node)?.querySelectorAll<HTMLElement>("a, button") ?? []) {
        control.tabIndex = node === stop && !control.matches(".tg-turn") ? 0 : -1;
      }
    }
  }
}

const sibling = (node: Element | null): HTMLElement | null => (node instanceof HTMLElement && node.dataset.key ? node : null);

function shift(node: HTMLElement, key: string): void {
  const [previous, next, parent] = [sibling(node.previousElementSibling), sibling(node.nextElementSibling), parentOf(node)];
  const ordered = treeOf(node)?.hasAttribute("data-ordered");
  if (key === "ArrowUp" && previous && ordered) void move(node, previous, "before");
  if (key === "ArrowDown" && next && ordered) void move(node, next, "after");
  if (key === "inward" && previous) void move(node, previous, "inside");
  if (key === "outward" && parent) void move(node, parent, "after");
}

function walk(node: HTMLElement, key: string): HTMLElement | null | undefined {
  const nodes = shown(treeOf(node) ?? node);
  const at = nodes.indexOf(node);
  const steps: Record<string, () => HTMLElement | null | undefined | void> = {
    ArrowUp: () => nodes[at - 1],
    ArrowDown: () => nodes[at + 1],
    Home: () => nodes[0],
    End: () => nodes.at(-1),
    inward: () => (node.ariaExpanded === "true" ? node.querySelector<HTMLElement>(item) : turn(node, true)),
    outward: () => (node.ariaExpanded === "true" ? turn(node, false) : parentOf(node)),
    Enter: () => rowOf(node)?.querySelector<HTMLElement>("a.tg-row-link, .tg-tree-more button")?.click(),
  };
  const step = steps[key];
  if (step) return step() ?? null;
  // A letter leads to the next node that starts with it.
  const starts = (other: HTMLElement): boolean => rowOf(other)?.querySelector(".tg-row-link")?.textContent?.trim().toLowerCase().startsWith(key.toLowerCase()) ?? false;
  return key.length === 1 ? [...nodes.slice(at + 1), ...nodes].find(starts) : undefined;
}

document.addEventListener("keydown", (event) => {
  const node = event.target;
  if (!(node instanceof HTMLElement) || !node.matches(`tg-tree ${item}`) || event.ctrlKey || event.metaKey) return;
  const [inward, outward] = node.matches(":dir(rtl)") ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
  const key = event.key === inward ? "inward" : event.key === outward ? "outward" : event.key;
  if (event.altKey) {
    if (!event.key.startsWith("Arrow") || !node.hasAttribute("data-movable")) return;
    shift(node, key);
  } else {
    const next = walk(node, key);
    if (next === undefined) return;
    next?.focus();
  }
  event.preventDefault();
});

document.addEventListener("focusin", (event) => {
  const id = closest(event, `tg-tree ${item}`)?.id;
  if (!id || id === current) return;
  current = id;
  rove();
});

onContent(rove);
