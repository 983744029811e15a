// Knows the components of the page, and which of them an element belongs to.
import type { Component } from "./component";

export const components = new Map<Element, Component>();

export const componentAt = (element: Element): Component | undefined => components.get(element);

/** Returns the component whose view holds element, also where it was teleported. */
export function ownerOf(element: Element | null): Component | undefined {
  const holder = element?.closest<HTMLElement>("[data-tg-component], [data-tg-owner]");
  const root = holder?.dataset.tgOwner ? document.getElementById(holder.dataset.tgOwner) : holder;
  return root ? components.get(root) : undefined;
}

/** Returns the ids of the components that a region has mounted itself. */
export function childIds(region: Element): string[] {
  const own = components.get(region);
  return [...components.values()]
    .filter((child) => child !== own && child.parent === own && (own !== undefined || region.contains(child.element)))
    .map((child) => child.element.id);
}
