// The bell's popover fetches the notifications when it opens, and is a live region
// for as long as it stays open. Its buttons post without leaving the page.
import { closest, contentChanged, fromTemplate, parseHTML } from "./content";
import { morph } from "./morph";
import { expectGranted, Refusal } from "./refusal";
import { showRefusal, showUnreachable } from "./toasts";

const contentId = "tg-inbox-content";
const inside = <E extends Element = HTMLElement>(event: Event, selector: string): E | null => closest<E>(event, `#${contentId} ${selector}`);
const isOpen = (list: Element): boolean => list.closest(":popover-open") !== null;

/** Requests go one after another, so the last answer is the newest. */
let queue = Promise.resolve();

function request(address: string, body?: URLSearchParams): void {
  const list = document.getElementById(contentId);
  const focus = list && focusIn(list);
  if (list) queue = queue.then(() => exchange(list, address, body, focus));
}

async function exchange(list: HTMLElement, address: string, body: URLSearchParams | undefined, focus: Focus | null): Promise<void> {
  document.querySelector("#tg-inbox > .tg-alert")?.remove();
  try {
    const response = await fetch(address, { method: body ? "POST" : "GET", body, headers: { "Tungsten-Refresh": "-" }, keepalive: Boolean(body) });
    await expectGranted(response);
    const content = parseHTML(await response.text());
    if (!isOpen(list)) return;
    Object.assign(list.dataset, { tgWatch: address, tgDigest: response.headers.get("Tungsten-Digest"), tgCost: "0" });
    replace(list, content, focus);
    contentChanged();
  } catch (cause) {
    complain(list, cause instanceof Refusal ? cause.message : undefined);
  }
}

/** A toast would lie under the open popover, so that says itself what went wrong. */
function complain(list: HTMLElement, reason: string | undefined): void {
  if (!isOpen(list)) return reason ? showRefusal(reason) : showUnreachable();
  const loaded = list.querySelector("li") !== null;
  const notice = fromTemplate(loaded ? "tg-inbox-refused" : "tg-inbox-failed");
  if (reason) notice.querySelector("p")?.replaceChildren(reason);
  if (loaded) list.before(notice);
  else replace(list, notice, null);
}

/** What has the focus, and the place of its row. */
interface Focus {
  focused: Element;
  at: number;
}

const rowsOf = (list: HTMLElement): HTMLElement[] => [...list.querySelectorAll<HTMLElement>(".tg-notification")];

function focusIn(list: HTMLElement): Focus | null {
  const focused = document.activeElement;
  if (!focused || !list.contains(focused)) return null;
  return { focused, at: focused.matches("[data-show]") ? rowsOf(list).length : rowsOf(list).findIndex((row) => row.contains(focused)) };
}

/**
 * When what had the focus goes, the focus passes to what has taken its place. earlier is where
 * it was as the request began, since a live refresh may come before the answer and take it.
 */
function replace(list: HTMLElement, content: DocumentFragment, earlier: Focus | null): void {
  const focus = focusIn(list) ?? (document.activeElement === document.body ? earlier : null);
  morph(list, content, true);
  if (!focus) return;
  const [{ focused, at }, rows] = [focus, rowsOf(list)];
  if (focused === document.activeElement && !focused.matches("[data-show]")) return;
  const row = at < 0 ? undefined : (rows[at] ?? rows.at(-1));
  const twin = focused.id.endsWith("-remove") ? row?.querySelector<HTMLElement>("[id$=-remove]") : undefined;
  (twin ?? row ?? document.getElementById("tg-inbox-title"))?.focus();
}

function post(button: HTMLButtonElement): void {
  const { form } = button;
  if (!form) return;
  const fields = [...new FormData(form, button)].map(([name, value]) => [name, String(value)]);
  request(form.getAttribute("action") ?? "", new URLSearchParams(fields));
}

document.addEventListener(
  "beforetoggle",
  (event) => {
    const list = document.getElementById(contentId);
    if (!list || event.target !== list.parentElement) return;
    if ((event as ToggleEvent).newState === "open") {
      list.replaceChildren(fromTemplate("tg-inbox-loading"));
      request(list.dataset.address ?? "");
    } else {
      for (const name of ["tgWatch", "tgDigest", "tgCost"]) delete list.dataset[name];
      contentChanged();
    }
  },
  { capture: true },
);

// These come before htmx, which would load a page.
document.addEventListener(
  "click",
  (event) => {
    const change = inside<HTMLButtonElement>(event, "button[form=tg-inbox-form]");
    const address = inside(event, "[data-show]")?.dataset.show;
    const action = inside(event, ".tg-notification .tg-actions :is(a, button):not([aria-disabled], [popovertarget])");
    if (change || address) {
      event.preventDefault();
      if (change) post(change);
      else if (address) request(address);
    } else if (action) {
      // Whoever acts on a notification has read it. A modal that follows returns the focus to the bell.
      const mark = action.closest("[data-unread]")?.querySelector<HTMLButtonElement>("[id$=-mark]");
      if (mark) post(mark);
      if (!event.ctrlKey && !event.metaKey) document.getElementById("tg-inbox")?.hidePopover();
    }
  },
  { capture: true },
);
