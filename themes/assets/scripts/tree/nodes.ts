// What a tree's parts share: finding nodes, opening them and moving them.
import { posted, request } from "../action";
import { refreshQuietly } from "../live/regions";
import { showUnreachable } from "../toasts";

export type Place = "before" | "after" | "inside";

export const item = "[role=treeitem]";
export const treeOf = (node: Element): HTMLElement | null => node.closest("tg-tree");
export const parentOf = (node: Element): HTMLElement | null => node.parentElement?.closest(item) ?? null;
export const rowOf = (node: Element): HTMLElement | null => node.querySelector(":scope > .tg-node");

/** The nodes that are on the screen, in order. */
export const shown = (tree: Element): HTMLElement[] => [...tree.querySelectorAll<HTMLElement>(item)].filter((node) => node.offsetParent !== null);

const token = (): URLSearchParams => posted(document.querySelector("form#tg-post"), false);

/** What the user has opened or closed and the server does not know yet, by the nodes' ids. */
export const unsaved = new Map<string, boolean>();
let saving: Promise<unknown> = Promise.resolve();

/** Opens or closes a node at once. The server then remembers it, and sends any children that are missing. */
export function turn(node: HTMLElement, open: boolean): void {
  const tree = treeOf(node);
  if (!tree || node.ariaExpanded !== String(!open)) return;
  node.ariaExpanded = String(open);
  if (tree.hasAttribute("data-searching")) return;
  unsaved.set(node.id, open);
  const address = `${tree.dataset.turn}?${new URLSearchParams({ do: open ? "open" : "close", node: node.dataset.key ?? "" })}`;
  // In turn, since each post changes what the one before it has stored.
  const saved = saving.then(() => fetch(address, { method: "POST", body: token(), headers: { "Tungsten-Refresh": "-" } })).catch(showUnreachable);
  saving = saved;
  void saved.then(async () => {
    if (open) await refreshQuietly();
    if (unsaved.get(node.id) === open) unsaved.delete(node.id);
  });
}

export async function move(node: HTMLElement, target: HTMLElement, place: Place): Promise<void> {
  const tree = treeOf(node);
  if (!tree || tree.ariaBusy === "true") return;
  await saving;
  for (const undo of document.querySelectorAll('.tg-toast [formaction*="/-/tree/move"]')) undo.closest(".tg-toast")?.remove();
  await request(`${tree.dataset.move}?${new URLSearchParams({ node: node.dataset.key ?? "", to: target.dataset.key ?? "", place })}`, token(), tree);
  document.getElementById(node.id)?.focus({ preventScroll: true });
}
