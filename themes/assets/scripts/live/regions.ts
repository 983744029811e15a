// Keeps the regions of the page current: its content, the sidebar and components.
// The stream only says that one is stale. It is then fetched through its own route.
import { childIds, componentAt } from "../component/registry";
import { closest, contentChanged, onContent, parseHTML } from "../content";
import { keepFromMorphs, morph } from "../morph";
import { renewal, type News } from "./hub";
import { follow } from "./link";
import { holdRows, noteRows } from "./rows";
import { setTrouble, statusOf } from "./trouble";

const retry = 3000;
const longestWait = 2000;
const minute = 60_000;
/** The digest of a region that has yet to load, such as a widget. The server answers with it while the figures are not ready. */
const unloaded = "-";

class Region {
  /** The address that was refused, which is not followed any further. */
  refused: string | undefined;
  /** The digest that the stream last told of. */
  #expected: string | undefined;
  #misses = 0;
  /** How many answers in a row have said that the region is not ready. */
  #tries = 0;
  #busy = false;
  #again: { forced: boolean } | undefined;
  #timer: number | undefined;
  /** The digest for which missing figures have been asked. */
  #completed: string | undefined;

  constructor(readonly element: HTMLElement) {}

  get digest(): string {
    return this.element.dataset.tgDigest ?? "";
  }

  get address(): string | undefined {
    const address = this.element.dataset.tgWatch;
    const state = this.element.dataset.tgState;
    return address && state ? `${address}?state=${state}` : address;
  }

  /** A view that differs each time that it is drawn must not be fetched without a pause. */
  get wait(): number {
    return Math.min(Math.max(4 * Number(this.element.dataset.tgCost), 125 * (2 ** this.#misses - 1)), longestWait);
  }

  stale(digest: string): void {
    this.#expected = digest;
    if (digest !== this.digest || this.#busy) void this.refresh();
  }

  /** Forgets what held for an earlier address. */
  restart(): void {
    clearTimeout(this.#timer);
    this.#timer = this.refused = undefined;
    this.#tries = 0;
  }

  /** Starts what needs no stream: polling, relative times, and figures that were too slow. */
  tend(): void {
    if (this.digest === unloaded && !this.#busy && !this.#timer && !this.refused) void this.refresh();
    const pending = [...this.element.querySelectorAll("[data-pending]")].some((figure) => figure.closest(regions) === this.element);
    if (pending && this.#completed !== this.digest) {
      this.#completed = this.digest;
      void this.refresh();
    }
    const poll = Number(this.element.dataset.tgPoll) || (this.address && this.element.querySelector("[data-ages]") ? minute : 0);
    if (poll && !this.#timer && !this.#busy && !this.refused) this.#later(poll);
  }

  #later(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => {
      this.#timer = undefined;
      if (document.hidden) document.addEventListener("visibilitychange", () => this.refresh(), { once: true });
      else void this.refresh();
    }, delay);
  }

  async refresh(forced = false): Promise<void> {
    if (!this.element.isConnected) return;
    if (this.#busy) {
      this.#again = { forced: forced || (this.#again?.forced ?? false) };
      return;
    }
    this.#busy = true;
    const status = await (componentAt(this.element)?.refresh() ?? this.#fetch(forced)).catch(() => 0);
    this.#busy = false;
    const again = this.#again;
    this.#again = undefined;
    if (this.element.isConnected && this.#settle(status) && again) return this.refresh(again.forced);
  }

  /** Reports whether the refresh succeeded. */
  #settle(status: number): boolean {
    const succeeded = status === 200;
    setTrouble("failed", status >= 500);
    if (succeeded) {
      this.#misses = this.#expected === undefined || this.#expected === this.digest ? 0 : this.#misses + 1;
    } else if (status === 0 || status >= 500) {
      this.#later(retry);
      return false;
    } else {
      this.refused = this.address ?? location.href;
      setTrouble(status === 401 || status === 404 ? String(status) : "403", true);
    }
    this.#expected = undefined;
    announce();
    return succeeded;
  }

  async #fetch(forced: boolean): Promise<number> {
    const { element, address, digest } = this;
    const headers = { "Tungsten-Refresh": childIds(element).slice(0, 200).join(",") || "-", ...(this.#tries > 0 && { "Tungsten-Tries": String(this.#tries) }) };
    const response = await fetch(address ?? location.href, { headers });
    const html = await response.text();
    const fresh = response.headers.get("Tungsten-Digest");
    if (fresh === null) return statusOf(response);
    if (this.address !== address || this.digest !== digest) return 200; // The user has moved on.
    this.#tries = fresh === unloaded ? this.#tries + 1 : 0;
    if (fresh === unloaded || (fresh === digest && !forced)) return 200;
    const content = parseHTML(html);
    element.dataset.tgDigest = fresh;
    if (holdRows(element, content, forced)) {
      const highlight = noteRows(element);
      morph(element, content, false);
      if (digest !== unloaded) highlight();
      contentChanged();
    }
    return 200;
  }
}

const regions = "[data-tg-digest]";
const known = new WeakMap<Element, Region>();

function regionAt(element: HTMLElement): Region {
  const region = known.get(element) ?? new Region(element);
  known.set(element, region);
  return region;
}

const all = (): Region[] => [...document.querySelectorAll<HTMLElement>(regions)].map(regionAt);

function hear(news: News): void {
  if ("connected" in news) setTrouble("offline", !news.connected);
  else for (const region of all()) if (region.address === news.address) region.stale(news.digest);
}

/** A hidden tab follows nothing. The server tells it what it missed when it is back. */
function announce(): void {
  const shown = document.hidden ? [] : all();
  for (const region of shown) region.tend();
  const watches = shown.flatMap(({ address, digest, wait, refused }) => (address && address !== refused && digest !== unloaded ? [{ address, digest, wait }] : []));
  if (watches.length === 0) setTrouble("offline", false);
  follow(watches, hear);
}

/** Fetches every region, live or not, and holds no row back. */
export async function refreshRegions(): Promise<void> {
  await Promise.all(all().map((region) => region.refresh(true)));
}

/** Fetches every region as a change by somebody else would. */
export async function refreshQuietly(): Promise<void> {
  await Promise.all(all().map((region) => region.refresh()));
}

/** A lazy region keeps what it has loaded when the page around it changes. With a new address it loads again.
 * One of another page or tab only shares the id. */
function keepLoaded(old: Element, fresh: Element): boolean {
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement) || fresh.dataset.tgDigest !== unloaded || old.id !== fresh.id) return false;
  if (old.dataset.tgWatch === fresh.dataset.tgWatch && old.dataset.board === fresh.dataset.board) return true;
  known.get(old)?.restart();
  if (old.dataset.board !== fresh.dataset.board) return false;
  Object.assign(old.dataset, fresh.dataset);
  return true;
}

export function startRegions(): void {
  keepFromMorphs(keepLoaded);
  onContent(announce);
  setInterval(announce, renewal);
  document.addEventListener("visibilitychange", announce);
  for (const type of ["pageshow", "online"]) addEventListener(type, announce);
  addEventListener("pagehide", () => follow([], hear));
  document.addEventListener("click", (event) => {
    const region = closest(event, "[data-held-for], [data-retry]")?.closest<HTMLElement>(regions);
    if (region) void regionAt(region).refresh(true);
  });
}
