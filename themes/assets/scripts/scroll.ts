// Back and Forward return to where the page was scrolled to, also when its lower
// parts load lazily and are not there at first.
import { onContent, onNavigated } from "./content";

const patience = 5000;
const positions = new Map<string, number>();
let shown = location.href;
let restoring = false;
let goal: { top: number; until: number } | undefined;

/** Notes that the address has changed while the page stays. */
export function addressChanged(): void {
  shown = location.href;
}

document.addEventListener("htmx:before:history:update", () => {
  positions.set(shown, scrollY);
  goal = undefined;
});
document.addEventListener("htmx:after:history:update", addressChanged);

document.addEventListener("htmx:before:history:restore", () => {
  positions.set(shown, scrollY);
  restoring = true;
});

function approach(): void {
  if (!goal) return;
  scrollTo(0, goal.top);
  if (Math.abs(scrollY - goal.top) < 1 || performance.now() > goal.until) goal = undefined;
}

onNavigated(() => {
  const top = restoring ? positions.get(location.href) : undefined;
  goal = top === undefined ? undefined : { top, until: performance.now() + patience };
  restoring = false;
  addressChanged();
  approach();
});

onContent(approach);
for (const type of ["wheel", "touchstart", "keydown", "pointerdown"]) {
  addEventListener(type, () => (goal = undefined), { passive: true });
}
