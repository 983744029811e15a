// The hub holds the one event stream of a browser, for all its tabs. The request
// lists every region, so the stream is opened anew when they change.

/** A region that a tab shows. */
export interface Watch {
  address: string;
  digest: string;
  /** How many milliseconds the server may wait before its first check. */
  wait: number;
}

/** What a tab sends: all that it wants to follow. */
export interface Wish {
  events: string;
  limit: number;
  watches: Watch[];
}

export type News = { address: string; digest: string } | { connected: boolean };

/** How often a tab repeats its wish. One that has missed three times is gone. */
export const renewal = 20_000;

const silence = 40_000;
const longestRetry = 10_000;

const identity = ({ address, digest }: Watch): string => `${digest} ${address}`;

export class Hub {
  #tabs = new Map<MessagePort, Wish & { heard: number }>();
  /** What the server is following, with the digests that it last told of. */
  #followed: (Watch & { final?: boolean })[] = [];
  #stream: AbortController | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;

  join(port: MessagePort): void {
    port.onmessage = ({ data }: MessageEvent<Wish>) => {
      if (data.watches.length > 0) this.#tabs.set(port, { ...data, heard: Date.now() });
      else this.#tabs.delete(port);
      this.#schedule(30);
    };
  }

  #schedule(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#reconcile(), delay);
  }

  #reconcile(): void {
    const wanted = new Map<string, Watch>();
    let latest: Wish | undefined;
    for (const [port, wish] of this.#tabs) {
      if (Date.now() - wish.heard > 3.5 * renewal) this.#tabs.delete(port);
      else for (const watch of (latest = wish).watches) wanted.set(identity(watch), { ...watch });
    }
    const watches = [...wanted.values()].slice(-(latest?.limit ?? 0));
    const followed = new Set(this.#followed.filter((watch) => !watch.final).map(identity));
    if (this.#stream && followed.size === watches.length && watches.every((watch) => followed.has(identity(watch)))) return;
    this.#stream?.abort();
    this.#stream = undefined;
    this.#followed = watches;
    if (latest) void this.#listen(latest.events);
  }

  async #listen(address: string): Promise<void> {
    const stream = (this.#stream = new AbortController());
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    const expectNews = (): void => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => stream.abort(), silence);
    };
    try {
      expectNews();
      const body = new URLSearchParams({ watches: JSON.stringify(this.#followed) });
      const response = await fetch(address, { method: "POST", body, signal: stream.signal });
      const isStream = response.headers.get("Content-Type") === "text/event-stream";
      const reader = isStream ? response.body?.pipeThrough(new TextDecoderStream()).getReader() : undefined;
      for (let unread = "", part; (part = await reader?.read()) && !part.done && this.#stream === stream; ) {
        expectNews();
        const events = (unread + part.value).split("\n\n");
        unread = events.pop() ?? "";
        for (const event of events) this.#receive(event);
      }
    } catch {
      // A stream that broke is opened again below, like one that ended.
    }
    clearTimeout(watchdog);
    if (this.#stream !== stream) return;
    this.#stream = undefined;
    if (this.#followed.every((watch) => watch.final)) return;
    // The first failure is often a restart, which is over before a notice could be read.
    if (this.#failures++ > 1) this.#tell({ connected: false });
    this.#schedule(Math.min(125 * 2 ** this.#failures, longestRetry));
  }

  #receive(event: string): void {
    if (!event.startsWith("data:")) {
      this.#failures = 0;
      return this.#tell({ connected: true });
    }
    const { region, digest, final }: { region: number; digest: string; final: boolean } = JSON.parse(event.slice("data:".length));
    const watch = this.#followed[region];
    if (!watch) return;
    // The tabs are about to have this digest. Expecting it spares a new stream.
    for (const wish of this.#tabs.values()) {
      for (const own of wish.watches) if (identity(own) === identity(watch)) own.digest = digest;
      if (final) wish.watches = wish.watches.filter((own) => own.address !== watch.address);
    }
    Object.assign(watch, { digest, final });
    this.#tell({ address: watch.address, digest });
  }

  #tell(news: News): void {
    for (const port of this.#tabs.keys()) port.postMessage(news);
  }
}
