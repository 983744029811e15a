// Starts the components that arrive in the page, and ends those that leave it.
import { onContent } from "../content";
import { keepFromMorphs } from "../morph";
import { Component } from "./component";
import { adoptTyping } from "./controls";
import { runEffects } from "./effects";
import { listen } from "./handlers";
import { componentAt, components, ownerOf } from "./registry";

// A component looks after its own markup. Whatever draws it again only passes on props.
keepFromMorphs((old, fresh) => {
  const component = componentAt(old);
  component?.offer((fresh as HTMLElement).dataset.tgProps);
  return component !== undefined;
});

const retry = 5000;

const approaching = new IntersectionObserver(
  async (entries) => {
    await Promise.all(entries.filter((entry) => entry.isIntersecting).map(async ({ target }) => {
      approaching.unobserve(target);
      const status = await ownerOf(target)?.refresh();
      if (status === 0 || (status ?? 0) >= 500) setTimeout(() => target.isConnected && approaching.observe(target), retry);
    }));
  },
  { rootMargin: "400px" },
);

function start(element: HTMLElement): Component {
  const component = new Component(element);
  components.set(element, component);
  adoptTyping(component);
  component.teleports.update(true);
  // The component's own element has no box.
  const placeholder = component.briefing.lazy && element.firstElementChild;
  if (placeholder) approaching.observe(placeholder);
  else if (component.briefing.lazy) void component.refresh();
  return component;
}

const unstarted = (): HTMLElement | undefined =>
  [...document.querySelectorAll<HTMLElement>("[data-tg-state]")].find((element) => !components.has(element));

export function startComponents(): void {
  onContent(() => {
    for (const [element, component] of components) {
      if (element.isConnected) continue;
      component.teleports.remove();
      components.delete(element);
    }
    const started: Component[] = [];
    // A teleport can bring further components into the page.
    for (let element; (element = unstarted()); ) started.push(start(element));
    for (const component of components.values()) {
      component.teleports.place();
      component.sync();
      listen(component);
    }
    for (const component of started) runEffects(component);
  });
}
