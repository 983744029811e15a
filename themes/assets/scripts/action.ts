// Runs actions without leaving the page: opens their modals, posts them, and acts on the answer.
import { closest, contentChanged, parseHTML } from "./content";
import { drawElsewhere } from "./form/exchange";
import { markSaved } from "./form/guard";
import { build } from "./inputs/build";
import { refreshRegions } from "./live/regions";
import { closeModal, openerOf, openModal, openModals } from "./modal";
import { morph } from "./morph";
import { visit } from "./navigation";
import { forgetPrefetched } from "./prefetch";
import { showRefusal, showToasts, showUnreachable } from "./toasts";

/** The event, on the document, that follows an action which has run. Its detail is the action's address. */
export const done = "tungsten:done";

const headers = { "Tungsten-Refresh": "-" };

/** Without a body it asks for a modal. source is the button, or the form of a modal. */
export async function request(address: string, body: URLSearchParams | null, source: HTMLElement): Promise<void> {
  source.ariaBusy = "true";
  const sent = fetch(address, { method: body ? "POST" : "GET", body, headers });
  const [response, text] = await sent.then(async (got) => [got, await got.text()] as const).catch(() => [undefined, ""] as const);
  source.ariaBusy = null;
  await settle(response, text, source);
}

/** Acts on any answer but a form's own, drawn again. */
export async function settle(response: Response | undefined, text: string, source: HTMLElement): Promise<void> {
  const answer = parseHTML(response?.headers.get("Content-Type")?.startsWith("text/html") ? text : "");
  const own = source instanceof HTMLFormElement ? source.closest<HTMLDialogElement>(".tg-modal") : null;
  const opener = own ? openerOf(own) : source.matches("form") ? document.activeElement : source;
  const next = response?.headers.get("Tungsten-Redirect");
  const modal = answer.querySelector("dialog.tg-modal");
  const [ran, form] = [response?.headers.has("Tungsten-Done"), !modal && answer.querySelector<HTMLElement>("form[data-tg-form]")];
  if (!next && !modal && !ran && !form) {
    const reason: string | undefined = text.startsWith("{") ? JSON.parse(text).error : undefined;
    return reason ? showRefusal(reason) : showUnreachable();
  }
  forgetPrefetched();
  // A form in a modal opens another over it, where a refused confirmation gives way to the reason.
  if (own && !(modal && source.matches("[data-tg-form]"))) closeModal(own);
  source.closest(".tg-toast")?.remove();
  if (next) {
    if (source instanceof HTMLFormElement) markSaved(source);
    for (const dialog of openModals()) closeModal(dialog);
    return visit(next);
  }
  showToasts(answer);
  if (modal) openModal(modal, own?.open ? document.activeElement : opener);
  else if (form) drawElsewhere(form);
  else await follow(answer, response?.url ?? "", opener);
}

/** Shows what an action has changed, and starts the one that it hands over to. */
async function follow(answer: DocumentFragment, address: string, opener: Element | null): Promise<void> {
  document.dispatchEvent(new CustomEvent(done, { detail: address }));
  const next = answer.querySelector<HTMLTemplateElement>("template[data-next]")?.content.querySelector<HTMLElement>("[data-action]");
  const started = next && press(next, opener instanceof HTMLElement ? opener : document.body);
  await Promise.all([refreshRegions(), ...openModals().map(refreshModal), started]);
  // The button may have gone with its row.
  if (document.activeElement === document.body) document.querySelector<HTMLElement>("#relation-tabs [aria-current], h1")?.focus({ preventScroll: true });
}

async function refreshModal(dialog: HTMLDialogElement): Promise<void> {
  const { address } = dialog.dataset;
  const response = address ? await fetch(address, { headers }).catch(() => undefined) : undefined;
  if (!response) return;
  const fresh = parseHTML(response.ok ? await response.text() : "").querySelector("dialog");
  if (!fresh) return closeModal(dialog);
  const content = new DocumentFragment();
  content.append(...fresh.childNodes);
  morph(dialog, content, false);
  contentChanged();
}

/** What a form posts. Each press has a number, since the server runs a post that it has seen only once. */
export function posted(form: HTMLFormElement | null, numbered: boolean): URLSearchParams {
  const body = new URLSearchParams();
  for (const [name, value] of form ? new FormData(form) : []) if (typeof value === "string") body.append(name, value);
  if (numbered) body.set("_press", crypto.getRandomValues(new Uint32Array(2)).join("-"));
  return body;
}

function press(button: HTMLElement, source: HTMLElement): Promise<void> {
  const address = button.getAttribute("formaction");
  if (address === null) return request(button.getAttribute("href") ?? "", null, source);
  const form = document.getElementById(button.getAttribute("form") ?? "") ?? source.closest("form");
  const body = posted(form instanceof HTMLFormElement ? form : null, true);
  return button.dataset.action === "downloads" ? download(address, body) : request(address, body, source);
}

/** Leaves the post to the browser, which writes a file to disk as it arrives. */
async function download(address: string, body: URLSearchParams): Promise<void> {
  const form = build<HTMLFormElement>("form", { method: "post", action: address, hidden: "" });
  for (const [name, value] of body) form.append(build("input", { type: "hidden", name, value }));
  document.body.append(form);
  form.submit();
  form.remove();
}

document.addEventListener(
  "click",
  (event) => {
    const button = closest(event, "[data-action]");
    const inMenu = closest(event, ".tg-action-menu :is(a, button):not([aria-disabled])");
    inMenu?.closest<HTMLElement>("[popover]")?.hidePopover();
    if (!button || (button.matches("a") && (event.ctrlKey || event.metaKey || event.shiftKey))) return;
    event.preventDefault();
    event.stopPropagation();
    // A quick action may be over, and its button be another, before the second click of two.
    const repeats = event.detail > 1 && !button.closest(".tg-row-move");
    if (!repeats && button.ariaBusy !== "true") void press(button, button);
  },
  { capture: true },
);

document.addEventListener(
  "submit",
  (event) => {
    const form = closest<HTMLFormElement>(event, "dialog form[data-confirms]");
    if (!form || event.defaultPrevented) return;
    event.preventDefault();
    event.stopPropagation();
    const [body, button] = [posted(form, false), event.submitter];
    if (button instanceof HTMLButtonElement && button.name) body.set(button.name, button.value);
    void request(form.getAttribute("action") ?? "", body, form);
  },
  { capture: true },
);

// A form that the browser posts for a file leaves the page as it is, so its modal closes by itself.
document.addEventListener("submit", (event) => {
  const dialog = closest(event, "form[data-downloads]")?.closest("dialog");
  if (dialog) setTimeout(() => closeModal(dialog));
});
