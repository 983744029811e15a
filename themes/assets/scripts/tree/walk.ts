// The keys that lead from node to node, in a tree and in a tree select.
export const item = "[role=treeitem]";
export const parentOf = (node: Element): HTMLElement | null => node.parentElement?.closest(item) ?? null;
export const rowOf = (node: Element): HTMLElement | null => node.querySelector(":scope > .tg-node");

/** The nodes that are on the screen, in order. */
export const shown = (tree: Element): HTMLElement[] => [...tree.querySelectorAll<HTMLElement>(item)].filter((node) => node.offsetParent !== null);

/** Names the left and right arrows by what they do in the direction of the text. */
export function meaning({ key }: KeyboardEvent, node: Element): string {
  const [inward, outward] = node.matches(":dir(rtl)") ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
  return key === inward ? "inward" : key === outward ? "outward" : key;
}

/** Returns the node to go to, null if the key has done all that it does, and undefined if it means nothing here. */
export function walk(node: HTMLElement, key: string, turn: (node: HTMLElement, open: boolean) => void): HTMLElement | null | undefined {
  const nodes = shown(node.closest("[role=tree]") ?? node);
  const at = nodes.indexOf(node);
  const steps: Record<string, () => HTMLElement | null | undefined | void> = {
    ArrowUp: () => nodes[at - 1],
    ArrowDown: () => nodes[at + 1],
    Home: () => nodes[0],
    End: () => nodes.at(-1),
    inward: () => (node.ariaExpanded === "true" ? node.querySelector<HTMLElement>(item) : turn(node, true)),
    outward: () => (node.ariaExpanded === "true" ? turn(node, false) : parentOf(node)),
  };
  const step = steps[key];
  if (step) return step() ?? null;
  // A letter leads to the next node that starts with it.
  const starts = (other: HTMLElement): boolean => rowOf(other)?.querySelector(".tg-row-link")?.textContent?.trim().toLowerCase().startsWith(key.toLowerCase()) ?? false;
  return key.length === 1 ? [...nodes.slice(at + 1), ...nodes].find(starts) : undefined;
}
