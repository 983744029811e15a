// What a reply does beyond its component: events, the address, the title, a download.
import { addressChanged } from "../scroll";
import type { Component } from "./component";
import { fromBase64, type Briefing, type Emitted } from "./protocol";
import { components } from "./registry";

/** before is the briefing that the reply has replaced, if it is not the first. */
export function runEffects(component: Component, before?: Briefing): void {
  const { events = [], download, title } = component.briefing;
  const { isConnected } = component.element;
  if (before && isConnected) keepAddress(component.briefing, before);
  if (title && isConnected) document.title = title + document.title.slice(document.title.lastIndexOf(" · "));
  if (download) save(new File([fromBase64(download.content ?? "")], download.name, { type: download.type }));
  for (const event of events) emit(component.element, event);
}

function keepAddress({ params = [] }: Briefing, before: Briefing): void {
  const changed = params.filter((param, i) => JSON.stringify(param) !== JSON.stringify(before.params?.[i]));
  const address = new URL(location.href);
  for (const { name, values } of changed) {
    address.searchParams.delete(name);
    for (const value of values) address.searchParams.append(name, value);
  }
  if (address.href === location.href) return;
  // htmx restores the entries of the history that carry its mark.
  const mark = { htmx: true };
  if (changed.some(({ push }) => push)) {
    history.replaceState(mark, "");
    history.pushState(mark, "", address);
  } else {
    history.replaceState(mark, "", address);
  }
  addressChanged();
}

function save(file: File): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Passes an event to the components that listen for it, and to scripts. */
export function emit(from: Element, { name, payload, signed, to }: Emitted): void {
  for (const listener of signed ? components.values() : []) {
    if (listener.briefing.listens?.includes(name) && !listener.briefing.lazy && (!to || listener.element.dataset.tgKey === to)) {
      void listener.send({ asked: false, event: { name, ...(signed && { signed }) } });
    }
  }
  if (!to) (from.isConnected ? from : document).dispatchEvent(new CustomEvent(name, { detail: payload, bubbles: true }));
}
