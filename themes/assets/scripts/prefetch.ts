// A link with data-prefetch fetches its page while the pointer rests on it.
import { closest } from "./content";

const rest = 60;
const lifetime = 5000;
let resting: number | undefined;
let fetched: { href: string; at: number; response: Promise<Response | undefined> } | undefined;

const isReady = (href: string): boolean => fetched?.href === href && performance.now() - fetched.at < lifetime;

/** Drops what was fetched, because something may have been written since. */
export function forgetPrefetched(): void {
  fetched = undefined;
}

document.addEventListener("pointerover", (event) => {
  clearTimeout(resting);
  const href = closest<HTMLAnchorElement>(event, "a[data-prefetch]")?.href;
  if (!href || href === location.href || isReady(href) || new URL(href).origin !== location.origin) return;
  resting = window.setTimeout(() => {
    const headers = { Accept: "text/html", "HX-Request": "true", "Tungsten-Prefetch": "true" };
    fetched = { href, at: performance.now(), response: fetch(href, { headers }).catch(() => undefined) };
  }, rest);
});

document.addEventListener("htmx:before:request", ({ detail: { ctx } }) => {
  clearTimeout(resting);
  const early = ctx.request.method === "GET" && isReady(new URL(ctx.request.action, location.href).href) && fetched?.response;
  forgetPrefetched();
  if (!early) return;
  Object.assign(ctx, {
    fetch: async (address: string, request: RequestInit): Promise<Response> => {
      const response = await early;
      request.signal?.throwIfAborted();
      return response?.ok ? response : fetch(address, request);
    },
  });
});
