// <tg-more> presses its link as it nears the screen, which adds the next page's rows.
import { onContent } from "../content";

/** The address that was last asked for. After a failure it is left to the user to press again. */
let asked: string | undefined;

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      const link = target.querySelector("a");
      if (!isIntersecting || !link || link.href === asked) continue;
      asked = link.href;
      link.click();
    }
  },
  { rootMargin: "0px 0px 300px" },
);

onContent(() => {
  observer.disconnect();
  const all = [...document.querySelectorAll("tg-more")];
  if (!all.some((more) => more.querySelector("a")?.href === asked)) asked = undefined;
  for (const more of all) observer.observe(more);
});

customElements.define("tg-more", class extends HTMLElement {});
