// What a table's filters need beyond a live form. Each stands in an element whose
// data-filter starts the names of its inputs.
import { closest, contentChanged, parseHTML } from "./content";
import { keepFromMorphs, morph } from "./morph";

type Entry = [name: string, value: FormDataEntryValue];

const boxes = (within: ParentNode, selector = ""): HTMLElement[] => [...within.querySelectorAll<HTMLElement>(`[data-filter]${selector}`)];
const owns = (box: HTMLElement, [name]: Entry): boolean => name.startsWith(box.dataset.filter ?? "");

/** Returns what a GET form says, without the empty and default values that would only clutter the address. */
export function tidy(form: HTMLFormElement, data: FormData): Entry[] {
  const controls = [...form.elements].filter((control) => control instanceof HTMLInputElement || control instanceof HTMLSelectElement);
  let entries: Entry[] = [...data];
  for (const spare of controls.filter((control) => control.hasAttribute("data-spare"))) {
    const own = controls.findLast(({ name }) => name === spare.name) ?? spare;
    entries = [...entries.filter(([name]) => name !== spare.name), [spare.name, own.value]];
  }
  const stale = boxes(form, "[data-stale]");
  entries = entries.filter((entry) => {
    const control = controls.find(({ name }) => name === entry[0]);
    const says = entry[1] === "" ? control?.hasAttribute("data-keep") : control?.dataset.default !== entry[1];
    return says && !stale.some((box) => owns(box, entry));
  });
  // An address that does not name a filter gets its default.
  for (const box of boxes(form, "[data-has-default]")) {
    if (!entries.some((entry) => owns(box, entry))) entries.push([box.dataset.filter ?? "", ""]);
  }
  return entries;
}

/** Makes controls show what the server drew. Morphing changes their markup, but not what the user has done to them. */
export function restore(within: Element): void {
  for (const select of within.querySelectorAll<HTMLSelectElement>("select:not(tg-select *, tg-tree-select *)")) {
    if (!isDraft(select)) select.selectedIndex = Math.max([...select.options].findIndex((option) => option.defaultSelected), 0);
  }
  for (const select of within.querySelectorAll("tg-select")) {
    if (!isDraft(select)) select.dispatchEvent(new Event("tungsten:restore"));
  }
  for (const input of within.querySelectorAll<HTMLInputElement>(":is([data-filter], .tg-column-search) input[name]")) {
    if (isDraft(input) || input.type === "hidden") continue;
    if (input.type === "checkbox" || input.type === "radio") input.checked = input.defaultChecked;
    else if (input !== document.activeElement && input.value !== input.defaultValue) input.value = input.defaultValue;
  }
}

// The controls of deferred filters are a draft from their first change, which the
// page's other changes leave alone, until they are applied or reset.
const drafts = new WeakSet<Element>();
const deferred = (element: Element | null): HTMLFormElement | null => element?.closest<HTMLFormElement>("form[data-deferred]") ?? null;
const isDraft = (element: Element): boolean => drafts.has(deferred(element) ?? element);

keepFromMorphs((old, fresh) => {
  if (old.matches("form[data-deferred]") && old.getAttribute("data-applied") !== fresh.getAttribute("data-applied")) drafts.delete(old);
  return old.matches(".tg-filter-controls") && isDraft(old);
});

let redrawing: AbortController | undefined;

document.addEventListener("htmx:before:request", ({ detail: { ctx } }) => {
  const form = deferred(ctx.sourceElement);
  if (!form) return;
  redrawing?.abort();
  redrawing = undefined;
  drafts.delete(form);
  if (ctx.sourceElement === form) form.querySelector<HTMLElement>(":popover-open")?.hidePopover();
});

async function redraw(form: HTMLFormElement): Promise<void> {
  const address = new URL(form.dataset.deferred ?? "", location.href);
  for (const [name, value] of tidy(form, new FormData(form))) {
    if (name.includes("filter[")) address.searchParams.append(name, String(value));
  }
  redrawing?.abort();
  const { signal } = (redrawing = new AbortController());
  // If this fails, the old options stay, and applying the filters still drops what is stale.
  const response = await fetch(address, { signal }).catch(() => undefined);
  const html = response?.ok && !response.redirected && (await response.text().catch(() => ""));
  const controls = form.querySelector(".tg-filter-controls");
  if (signal.aborted) return;
  redrawing = undefined;
  if (!html || !controls) return;
  drafts.delete(form);
  morph(controls, parseHTML(html), true);
  restore(controls);
  drafts.add(form);
  contentChanged();
}

function changed(event: Event): void {
  const control = closest<HTMLInputElement>(event, "[data-filter] [name]");
  const box = control?.closest<HTMLElement>("[data-filter]");
  if (!control?.form || !box) return;
  // A period and a pair of days replace each other.
  const others = control.matches("select") ? "input" : "select";
  for (const other of control.closest(".tg-range")?.querySelectorAll(others) ?? []) other.value = "";
  const children = boxes(control.form).filter((child) => child.dataset.parents?.includes(box.dataset.filter ?? ""));
  for (const child of children) child.dataset.stale = "";
  if (!deferred(control)) return;
  drafts.add(control.form);
  // An answer that is under way would undo this change.
  if (event.type === "change" && (children.length > 0 || control.closest("[data-reactive]") || redrawing)) void redraw(control.form);
}

document.addEventListener("input", changed, { capture: true });
document.addEventListener("change", changed, { capture: true });

/** The id of the list whose query builder made the last request. */
let inUse: string | undefined;

// A button of the query builder says where the focus goes, and one that has gone hands it back.
document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
  const list = document.getElementById(inUse ?? "");
  const opener = list?.querySelector<HTMLElement>(".tg-rules-button");
  const added = list?.querySelector<HTMLElement>(".tg-rules [autofocus]");
  if (ctx.swap?.startsWith("innerMorph")) (added ?? (document.activeElement === document.body ? opener : null))?.focus();
});

document.addEventListener("htmx:before:request", ({ detail: { ctx } }) => {
  inUse = ctx.sourceElement.closest(".tg-rules, .tg-rules-button")?.closest("[data-in-place]")?.id;
});
