// A tab's link to the hub. Over HTTP/1.1 a browser opens six connections to a
// host, so a stream for each tab would freeze the seventh.
import { Hub, type News, type Watch } from "./hub";

const { events = "", liveRegions } = document.documentElement.dataset;
let port: MessagePort | undefined;
let watches: Watch[] = [];
let hear: (news: News) => void;

function use(opened: MessagePort): void {
  port = opened;
  port.onmessage = ({ data }: MessageEvent<News>) => hear(data);
  port.postMessage({ events, limit: Number(liveRegions), watches });
}

// Without shared workers each tab has a hub, but only visible ones have a stream.
function openOwnHub(): void {
  const { port1, port2 } = new MessageChannel();
  new Hub().join(port1);
  use(port2);
}

function open(): void {
  const script = document.querySelector<HTMLScriptElement>('script[src$="/panel.js"]');
  try {
    const worker = new SharedWorker(new URL("stream.js", script?.src), { type: "module" });
    worker.onerror = openOwnHub;
    use(worker.port);
  } catch {
    openOwnHub();
  }
}

/** Tells the hub all that this tab wants to follow, and where its news goes. */
export function follow(wanted: Watch[], listener: (news: News) => void): void {
  [watches, hear] = [wanted, listener];
  if (port) use(port);
  else if (wanted.length > 0) open();
}
