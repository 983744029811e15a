// A group's heading hides and shows its rows. That outlasts paging and refreshes.
import { closest, onContent } from "../content";

/** The ids of the groups that the user has turned from the way that they start. */
const turned = new Set<string>();

function draw(): void {
  for (const heading of document.querySelectorAll(".tg-group")) {
    const closed = heading.parentElement?.hasAttribute("data-collapsed") !== turned.has(heading.id);
    heading.querySelector("button")?.setAttribute("aria-expanded", String(!closed));
    for (const row of document.querySelectorAll<HTMLElement>(`tr[data-group="${CSS.escape(heading.id)}"]`)) row.hidden = closed;
  }
}

document.addEventListener("click", (event) => {
  const id = closest(event, ".tg-group")?.id;
  if (!id) return;
  if (!turned.delete(id)) turned.add(id);
  draw();
});

onContent(draw);
