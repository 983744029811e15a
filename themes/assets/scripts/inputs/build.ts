/** Makes an element. Children that are strings become text, never markup. */
export function build<E extends HTMLElement = HTMLElement>(name: string, attributes: Record<string, string> = {}, ...children: (Node | string)[]): E {
  const element = document.createElement(name) as E;
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  element.append(...children);
  return element;
}

export function button(attributes: Record<string, string>, press: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const element = build<HTMLButtonElement>("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", press);
  return element;
}

/** Makes an icon, from the sprite that another icon inside near uses. */
export function icon(name: string, near: Element): Node {
  const copy = near.querySelector(".tg-icon")?.cloneNode(true);
  if (!(copy instanceof Element)) return new Text();
  const use = copy.querySelector("use");
  use?.setAttribute("href", use.href.baseVal.replace(/#.*/, `#${name}`));
  return copy;
}
