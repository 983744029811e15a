const changed = "tungsten:content";
const navigated = "tungsten:navigated";

/** Calls ready now, and again whenever new content has been put in the page. */
export function onContent(ready: () => void): void {
  ready();
  document.addEventListener(changed, ready);
}

/** Says that new content has been put in the page. */
export function contentChanged(): void {
  document.dispatchEvent(new Event(changed));
}

/** Calls arrived whenever a link, a form or the Back button has led to a new page. */
export function onNavigated(arrived: () => void): void {
  document.addEventListener(navigated, arrived);
}

document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
  contentChanged();
  if (ctx.swap?.startsWith("outerSync")) document.dispatchEvent(new Event(navigated));
});

/** Returns the nearest element around an event's target that matches selector. */
export function closest<E extends Element = HTMLElement>(event: Event, selector: string): E | null {
  return event.target instanceof Element ? event.target.closest<E>(selector) : null;
}

/** Returns a copy of what a template of the layout holds. */
export function fromTemplate(id: string): DocumentFragment {
  const template = document.querySelector<HTMLTemplateElement>(`template#${id}`);
  return template ? document.importNode(template.content, true) : new DocumentFragment();
}

export function parseHTML(html: string): DocumentFragment {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}
