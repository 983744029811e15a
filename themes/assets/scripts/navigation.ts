// Links and forms are ordinary ones, and the server answers with whole pages.
// This module decides how such a page replaces the one on the screen.
import htmx, { type HtmxRequestCtx } from "htmx.org";
import { holdsPage } from "./form/guard";
import { showUnreachable } from "./toasts";

const root = document.documentElement;
let pending = 0;
let afterSwap: (() => void) | undefined;

const isRead = (ctx: HtmxRequestCtx): boolean => ctx.request.method === "GET";

document.addEventListener("htmx:before:request", () => {
  pending++;
  root.dataset.loading = "";
});

document.addEventListener("htmx:finally:request", () => {
  pending = Math.max(pending - 1, 0);
  if (pending === 0) delete root.dataset.loading;
});

document.addEventListener("htmx:error", showUnreachable);

/** Goes to an address as a link to it would. */
export function visit(address: string): void {
  if (new URL(address, location.href).origin !== location.origin) location.assign(address);
  else void htmx.ajax("GET", address, { target: document.body, push: "true" });
}

// A file, or a page from outside the panel, is for the browser itself to load.
document.addEventListener("htmx:before:response", (event) => {
  const { ctx } = event.detail;
  const response = ctx.response?.raw;
  if (!response?.ok || !(isRead(ctx) || response.redirected) || response.headers.get("Content-Type")?.startsWith("text/html")) return;
  event.preventDefault();
  void response.body?.cancel();
  location.assign(response.url);
});

document.addEventListener("htmx:after:request", (event) => {
  const { ctx } = event.detail;
  const response = ctx.response?.raw;
  if (!response) return;
  const assets = response.headers.get("Tungsten-Assets");
  if (assets === null && !response.ok) {
    // A proxy answered in the panel's place. Its page must not replace a form.
    event.preventDefault();
    showUnreachable();
  } else if (assets !== root.dataset.assets && (isRead(ctx) || response.redirected)) {
    // The page is from outside the panel, or from a newer version of it.
    event.preventDefault();
    location.assign(response.url);
  } else if (!response.headers.has("HX-Retarget")) {
    const wentBack = Boolean(ctx.request.headers["HX-History-Restore-Request"]);
    const leave = (): void => (wentBack ? location.reload() : visit(response.url));
    const leaves = isRead(ctx) && (new URL(response.url).pathname !== location.pathname || !ctx.sourceElement.closest("[data-in-place]"));
    if (leaves && holdsPage(wentBack, leave)) event.preventDefault();
    else plan(ctx, new URL(response.url));
  }
});

function plan(ctx: HtmxRequestCtx, next: URL): void {
  if (ctx.request.headers["HX-History-Restore-Request"]) return;
  const samePage = next.pathname === location.pathname;
  const refining = document.activeElement?.matches("[type=search]") && new URLSearchParams(location.search).has("search");
  if (samePage && (next.search === location.search || refining || ctx.sourceElement.closest("tg-more"))) {
    ctx.push = false;
    ctx.replace = "true";
  }
  if (samePage && isRead(ctx) && ctx.sourceElement.closest("[data-in-place]")) {
    // Morphing keeps the focus, the scroll position and any open popover.
    ctx.swap = "innerMorph show:none";
    afterSwap = ctx.sourceElement.closest("[data-pages]") ? showTop(ctx.sourceElement.closest("[data-in-place]")) : undefined;
    return;
  }
  ctx.swap = "outerSync show:none";
  const sidebarTop = document.getElementById("tg-sidebar")?.scrollTop ?? 0;
  const keepScroll = samePage && !isRead(ctx) && ctx.response?.raw.ok;
  afterSwap = () => {
    document.getElementById("tg-sidebar")?.scrollTo(0, sidebarTop);
    if (!keepScroll) scrollTo(0, 0);
    const first = document.querySelector<HTMLElement>("main [autofocus]");
    (first ?? document.querySelector("h1"))?.focus({ preventScroll: !first });
  };
}

const showTop = (table: Element | null) => (): void => {
  table?.querySelector(".tg-table-scroll")?.scrollTo({ top: 0 });
  if (table && table.getBoundingClientRect().top < 0) table.scrollIntoView();
};

document.addEventListener("htmx:after:swap", () => {
  afterSwap?.();
  afterSwap = undefined;
});
