/** Calls ready now, and again whenever new content has been put in the page. */
export function onContent(ready: () => void): void {
  ready();
  document.addEventListener("htmx:after:swap", ready);
}

/** Returns the nearest element around an event's target that matches selector. */
export function closest<E extends Element = HTMLElement>(event: Event, selector: string): E | null {
  return event.target instanceof Element ? event.target.closest<E>(selector) : null;
}
