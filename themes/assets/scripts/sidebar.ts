// The sidebar remembers its width and its folded groups. In the top bar a group is a drop-down.
import { closest } from "./content";
import { recall, remember } from "./cookie";

const root = document.documentElement;
const openMenu = (): HTMLDetailsElement | null => document.querySelector("#tg-navigation > [name][open]");

function fold(group: HTMLDetailsElement): void {
  const id = group.id.replace("tg-group-", "");
  const turned = recall("groups").split(".").filter((other) => other && other !== id);
  // The click has yet to change it.
  if (group.open !== group.hasAttribute("data-starts-closed")) turned.push(id);
  remember("groups", turned.join("."));
}

document.addEventListener("click", (event) => {
  const group = closest(event, ".tg-sidebar-group > summary")?.parentElement;
  if (group instanceof HTMLDetailsElement && !group.name) fold(group);
  if (!closest(event, "#tg-navigation > [name]")) openMenu()?.removeAttribute("open");
  const button = closest(event, ".tg-rail-button");
  if (!button) return;
  button.ariaPressed = String(root.toggleAttribute("data-rail"));
  remember("rail", root.hasAttribute("data-rail") ? "1" : "");
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && openMenu();
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary")?.focus();
});

// An icon alone needs its name.
document.addEventListener("pointerover", (event) => {
  const link = closest(event, "#tg-navigation a");
  if (link) link.title = root.hasAttribute("data-rail") ? (link.querySelector("span")?.textContent ?? "") : "";
});

// A page that is loaded whole starts with the sidebar at its top.
const [sidebar, current] = [document.getElementById("tg-sidebar"), document.querySelector("#tg-navigation [aria-current]")];
const below = (current?.getBoundingClientRect().bottom ?? 0) - innerHeight;
if (below > 0) sidebar?.scrollBy(0, below + 96);
