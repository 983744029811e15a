// A tree is one stop for the Tab key. Arrows walk it, and with Alt they move the node.
import { closest, onContent } from "../content";
import { isOrdered, move, takes, treeOf, turn } from "./nodes";
import { item, meaning, parentOf, rowOf, shown, walk } from "./walk";

/** The id of the node that last had the focus, by that of its tree. */
const current = new Map<string, string>();

/** Only the current node, and the controls in its own row, can be tabbed to. */
function rove(): void {
  for (const tree of document.querySelectorAll("tg-tree")) {
    const nodes = shown(tree);
    const stop = nodes.find(({ id }) => id === current.get(tree.id)) ?? nodes.find(({ ariaCurrent }) => ariaCurrent) ?? nodes[0];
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
  const [ordered, origin] = [isOrdered(node), treeOf(node)];
  if (!origin) return;
  if (key.startsWith("Page")) return send(node, origin, key === "PageDown");
  if (!takes(origin, origin)) return;
  if (key === "ArrowUp" && previous && ordered) void move(node, previous, "before");
  if (key === "ArrowDown" && next && ordered) void move(node, next, "after");
  if (key === "inward" && previous) void move(node, previous, "inside");
  if (key === "outward" && parent) void move(node, parent, "after");
}

/** Sends a node to the end of the next tree that takes it. */
function send(node: HTMLElement, origin: HTMLElement, forwards: boolean): void {
  const trees = [...document.querySelectorAll<HTMLElement>("tg-tree")];
  if (!forwards) trees.reverse();
  const at = trees.indexOf(origin);
  const next = [...trees.slice(at + 1), ...trees.slice(0, at)].find((tree) => takes(tree, origin));
  if (next) void move(node, next, "inside");
}

document.addEventListener("keydown", (event) => {
  const node = event.target;
  if (!(node instanceof HTMLElement) || !node.matches(`tg-tree ${item}`) || event.ctrlKey || event.metaKey) return;
  const key = meaning(event, node);
  if (event.altKey) {
    if (!/^(Arrow|Page)/.test(event.key) || !node.hasAttribute("data-movable")) return;
    shift(node, key);
  } else if (key === "Enter") {
    rowOf(node)?.querySelector<HTMLElement>("a.tg-row-link, .tg-row-link a, .tg-tree-more button")?.click();
  } else {
    const next = walk(node, key, turn);
    if (next === undefined) return;
    next?.focus();
  }
  event.preventDefault();
});

document.addEventListener("focusin", (event) => {
  const node = closest(event, `tg-tree ${item}`);
  const tree = node && treeOf(node);
  if (!tree || current.get(tree.id) === node.id) return;
  current.set(tree.id, node.id);
  rove();
});

onContent(rove);
