// The open tab is kept in view within a bar that scrolls. Once is enough: after that the bar is the user's.
import { onContent } from "../content";
import { addressChanged } from "../scroll";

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

// When a refresh brings a new name for the open tab, the address gets its new slug, so that a reload finds it.
const last = new WeakMap<Element, string>();

onContent(() => {
  for (const list of document.querySelectorAll<HTMLElement>('.tg-list[data-prefix=""]')) {
    const { tab = "", here = "" } = list.dataset;
    const [old, fresh] = [location.href, here].map((address) => new URL(address, location.href).searchParams.get("tab"));
    if (last.get(list) === tab && old && fresh && old !== fresh) {
      history.replaceState(history.state, "", here);
      addressChanged();
    }
    last.set(list, tab);
  }
});
