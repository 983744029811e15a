// <tg-arrangement> moves the rows of the form around it by their buttons, which without scripts post it.
import { closest } from "../content";

document.addEventListener("click", (event) => {
  const button = closest<HTMLButtonElement>(event, ".tg-arrangement li > button");
  const row = button?.closest("li");
  if (!button || !row) return;
  event.preventDefault();
  // Moving the neighbour leaves the focus where it is.
  if (button.name === "up" && row.previousElementSibling) row.after(row.previousElementSibling);
  if (button.name === "down" && row.nextElementSibling) row.before(row.nextElementSibling);
}, { capture: true });

customElements.define("tg-arrangement", class extends HTMLElement {});
