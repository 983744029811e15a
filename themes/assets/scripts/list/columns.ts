// The menu of a list's columns stores each change at once, and then shows the list with it.
import { posted } from "../action";
import { closest } from "../content";
import { loaded } from "../lazy";
import { keepFromMorphs } from "../morph";
import { showUnreachable } from "../toasts";
import { follow, store } from "./memory";

let unsaved = 0;

async function save(form: HTMLFormElement, reset: boolean): Promise<void> {
  const body = posted(form, false);
  if (reset) body.set("reset", "true");
  unsaved++;
  const next = await store(form.getAttribute("action") ?? "", body);
  unsaved--;
  if (!next) showUnreachable();
  else if (unsaved === 0) follow(form.closest(".tg-list"), next);
}

// An answer to an earlier change must not undo a later one.
keepFromMorphs((old) => unsaved > 0 && old.matches(".tg-columns"));

for (const type of ["change", "tungsten:sorted"]) {
  document.addEventListener(type, (event) => {
    const form = closest<HTMLFormElement>(event, "form.tg-columns");
    if (form) void save(form, false);
  });
}

document.addEventListener("submit", (event) => {
  const [form, button] = [closest<HTMLFormElement>(event, "form.tg-columns"), event.submitter];
  if (!form) return;
  event.preventDefault();
  const [row, name] = [button?.closest("li"), button?.getAttribute("name")];
  // Moving the neighbour leaves the focus where it is.
  if (name === "up" && row?.previousElementSibling) row.after(row.previousElementSibling);
  if (name === "down" && row?.nextElementSibling) row.before(row.nextElementSibling);
  if (name === "reset") form.querySelector<HTMLElement>("input:enabled[type=checkbox]")?.focus();
  void save(form, name === "reset");
});

document.addEventListener("toggle", (event) => closest(event, ".tg-columns") && void loaded(import("../elements/sortable")), { capture: true });

// Morphing changes a box's markup, but not a tick that the user has made.
document.addEventListener("htmx:after:swap", () => {
  for (const box of unsaved === 0 ? document.querySelectorAll<HTMLInputElement>(".tg-columns [type=checkbox]") : []) box.checked = box.defaultChecked;
});
