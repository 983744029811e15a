// Shows what a component's <template data-tg-teleport> holds in the place that it names.
import { morph } from "../morph";
import type { Component } from "./component";

export class Teleports {
  #shown: { place: string; holder: HTMLElement }[] = [];

  constructor(readonly component: Component) {}

  holders(): HTMLElement[] {
    return this.#shown.map(({ holder }) => holder);
  }

  update(asked: boolean): void {
    const { id } = this.component.element;
    const templates = this.component.find<HTMLTemplateElement>("template[data-tg-teleport]");
    for (const { holder } of this.#shown.splice(templates.length)) holder.remove();
    templates.forEach((template, i) => {
      const holder = this.#shown[i]?.holder ?? Object.assign(document.createElement("div"), { id: `${id}-teleport-${i}`, className: "tg-contents" });
      holder.dataset.tgOwner = id;
      this.#shown[i] = { place: template.dataset.tgTeleport ?? "body", holder };
      this.place();
      if (holder.isConnected) morph(holder, document.importNode(template.content, true), asked);
    });
  }

  /** Puts back what a change to the layout has dropped. */
  place(): void {
    for (const { place, holder } of this.#shown) {
      const target = document.querySelector(place);
      if (holder.parentElement !== target) target?.append(holder);
    }
  }

  remove(): void {
    for (const { holder } of this.#shown.splice(0)) holder.remove();
  }
}
