// The open tab is kept in view within a bar that scrolls. Once is enough: after that the bar is the user's.
import { onContent } from "../content";

const shown = new WeakSet<Element>();

onContent(() => {
  for (const tab of document.querySelectorAll(".tg-list > .tg-tabs > [aria-current]")) {
    const bar = tab.parentElement;
    if (!bar || shown.has(tab)) continue;
    shown.add(tab);
    const [own, around] = [tab.getBoundingClientRect(), bar.getBoundingClientRect()];
    if (own.left < around.left || own.right > around.right) bar.scrollLeft += (own.left + own.right - around.left - around.right) / 2;
  }
});
