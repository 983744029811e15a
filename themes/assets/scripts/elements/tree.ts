// <tg-tree> opens its nodes without waiting for the server, and lets them be walked and moved.
import { closest, onContent } from "../content";
import { keepFromMorphs } from "../morph";
import "../tree/drag";
import "../tree/keys";
import { turn, unsaved } from "../tree/nodes";
import { item } from "../tree/walk";

document.addEventListener(
  "click",
  (event) => {
    const node = closest(event, "tg-tree button.tg-turn")?.closest<HTMLElement>(item);
    if (!node) return;
    event.preventDefault();
    event.stopPropagation();
    turn(node, node.ariaExpanded !== "true");
    node.focus();
  },
  { capture: true },
);

// The server sends no children for a closed node. Those that it has sent stay, so that the node opens again at once.
keepFromMorphs((old, fresh) => old.matches("tg-tree [role=group]") && old.childElementCount > 0 && fresh.childElementCount === 0);

onContent(() => {
  for (const [id, open] of unsaved) document.querySelector(`#${CSS.escape(id)}[aria-expanded]`)?.setAttribute("aria-expanded", String(open));
});

customElements.define("tg-tree", class extends HTMLElement {});
