// What a tree's parts share: finding nodes, opening them and moving them.
import { posted, request } from "../action";
import { refreshQuietly } from "../live/regions";
import { showUnreachable } from "../toasts";

export type Place = "before" | "after" | "inside";

export const treeOf = (node: Element): HTMLElement | null => node.closest("tg-tree");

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

/** Reports whether a node of one tree may be dropped in another, or in its own. */
export function takes(tree: HTMLElement, origin: HTMLElement): boolean {
  if (tree === origin) return tree.hasAttribute("data-rearranges");
  const { model = "" } = origin.dataset;
  const adjoin = tree.hasAttribute("data-parted") && origin.hasAttribute("data-parted") && tree.dataset.model === model;
  return adjoin || (tree.dataset.receives ?? "").split(" ").includes(model);
}

/** Reports whether the user can put a node's siblings in order. */
export const isOrdered = (node: Element): boolean => node.parentElement?.hasAttribute("data-ordered") ?? false;

let moving: Promise<void> = Promise.resolve();
let waiting = false;

/**
 * target is a node, or a tree for the end of its top level. A move can show before its refresh has
 * ended, so the next one waits its turn. Further ones, as from a key that is held down, are dropped.
 */
export function move(node: HTMLElement, target: HTMLElement, place: Place): Promise<void> {
  if (waiting) return moving;
  waiting = true;
  const next = (): Promise<void> => {
    waiting = false;
    return send(node, target, place);
  };
  moving = moving.then(next, next);
  return moving;
}

async function send(node: HTMLElement, target: HTMLElement, place: Place): Promise<void> {
  const [origin, tree] = [treeOf(node), treeOf(target)];
  if (!origin || !tree) return;
  const params = new URLSearchParams({ node: node.dataset.key ?? "", to: target.dataset.key ?? "", place, tree: tree.dataset.partition ?? "" });
  if (origin.dataset.origin !== tree.dataset.origin) params.set("origin", origin.dataset.origin ?? "");
  await saving;
  for (const undo of document.querySelectorAll('.tg-toast [formaction*="/-/tree/move"]')) undo.closest(".tg-toast")?.remove();
  await request(`${tree.dataset.move}?${params}`, token(), tree);
  // In a graph or in another tree, the node has another id by now.
  const key = CSS.escape(node.dataset.key?.split("/").at(-1) ?? "");
  const again = document.getElementById(node.id) ?? document.getElementById(tree.id)?.querySelector<HTMLElement>(`[data-key="${key}"], [data-key$="/${key}"]`);
  again?.focus({ preventScroll: true });
}
