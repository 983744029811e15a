// A table that fits its card needs no scrolling box, so its header can stick to the page.
import { onContent } from "../content";

function measure(box: Element): void {
  box.toggleAttribute("data-fits", (box.firstElementChild?.getBoundingClientRect().width ?? 0) <= box.getBoundingClientRect().width + 1);
}

// A change within the observer's own callback would be reported as a loop.
const observer = new ResizeObserver((entries) =>
  requestAnimationFrame(() => {
    for (const { target } of entries) measure(target.closest(".tg-table-scroll") ?? target);
  }),
);

onContent(() => {
  observer.disconnect();
  for (const table of document.querySelectorAll(".tg-table-scroll > table")) {
    const box = table.parentElement ?? table;
    measure(box);
    observer.observe(box);
    observer.observe(table);
  }
});
