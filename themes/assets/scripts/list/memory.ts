// A control with data-remember changes the address, and the list's memory of this user too.
// With Shift, a heading adds its column to the sort.
import { posted } from "../action";
import { closest } from "../content";
import { addressChanged } from "../scroll";

let saving: Promise<unknown> = Promise.resolve();

/** Posts in turn, so that the last choice is the one that stays. Resolves to the list's address with it, unless it failed. */
export function store(address: string, body: URLSearchParams): Promise<string | undefined> {
  const stored = saving
    .then(() => fetch(address, { method: "POST", body, headers: { "Tungsten-Refresh": "-" } }))
    .then((response): Promise<{ next?: string }> => response.json())
    .then(({ next }) => next)
    .catch(() => undefined);
  saving = stored;
  return stored;
}

/** before is the value that is being left. The page's entry in the history gets it, so that Back undoes the choice. */
function remember(control: Element, name: string, before: string, value: string): void {
  const { memory, tab = "", here = "", prefix = "" } = control.closest<HTMLElement>(".tg-list")?.dataset ?? {};
  if (!memory) return;
  const left = new URL(here, location.href);
  if (!left.searchParams.has(prefix + name) && left.pathname === location.pathname) {
    history.replaceState(history.state, "", `${here}${left.search ? "&" : "?"}${new URLSearchParams({ [prefix + name]: before })}`);
    addressChanged();
  }
  const body = posted(document.querySelector("form#tg-post"), false);
  body.set("tab", tab);
  body.set(name, value);
  void store(memory, body);
}

/** Follows an address as a link of the list would. */
export function follow(list: Element | null, address: string): void {
  const link = list?.querySelector<HTMLAnchorElement>("a[data-follow]");
  link?.setAttribute("href", address);
  link?.click();
}

document.addEventListener(
  "click",
  (event) => {
    const link = closest<HTMLAnchorElement>(event, "a[data-remember]");
    if (!link || event.ctrlKey || event.metaKey) return;
    const list = link.closest<HTMLElement>(".tg-list");
    const address = (event.shiftKey && link.dataset.then) || link.href;
    remember(link, "sort", list?.dataset.sort ?? "", new URL(address, location.href).searchParams.get(`${list?.dataset.prefix}sort`) ?? "");
    if (!event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    follow(list, address);
  },
  { capture: true },
);

document.addEventListener("change", (event) => {
  const select = closest<HTMLSelectElement>(event, "select[data-remember]");
  if (select) remember(select, "per_page", select.dataset.default ?? "", select.value);
});
