// Shows, hides, disables and marks elements by what the browser knows already.
import { closest } from "../content";
import type { Component } from "./component";
import { attribute } from "./protocol";
import { ownerOf } from "./registry";

interface Condition {
  kind: "loading" | "sending" | "dirty" | "filled" | "toggled";
  names?: string[];
  class?: string;
}

function holds(component: Component, { kind, names = [] }: Condition): boolean {
  switch (kind) {
    case "loading":
      return component.jobs.some((job) => job.asked && (names.length === 0 || names.includes(job.call?.action ?? "")));
    case "sending":
      return names.some((name) => component.sending.has(name));
    case "dirty":
      return names.some((name) => JSON.stringify(component.texts(name)) !== JSON.stringify(component.briefing.inputs?.[name]));
    case "filled":
      return names.some((name) => component.texts(name)?.some((text) => text !== "" && text !== "false"));
    case "toggled":
      return names.some((name) => component.toggled.has(name));
  }
}

const effects: Record<string, (element: HTMLElement, on: boolean, condition: Condition) => void> = {
  show: (element, on) => element.toggleAttribute("data-tg-shown", on),
  hide: (element, on) => element.toggleAttribute("data-tg-hidden", on),
  class: (element, on, condition) => {
    for (const name of condition.class?.match(/\S+/g) ?? []) element.classList.toggle(name, on);
  },
  // A control that the server has disabled stays so.
  disable: (element, on) => {
    if (on ? element.hasAttribute("disabled") : !element.hasAttribute("data-tg-disabled")) return;
    for (const name of ["disabled", "data-tg-disabled"]) element.toggleAttribute(name, on);
  },
};

export function applyConditions(component: Component): void {
  for (const [name, apply] of Object.entries(effects)) {
    for (const element of component.find(`[data-tg-${name}]`)) {
      const condition = attribute<Condition>(element, `data-tg-${name}`);
      if (condition) apply(element, holds(component, condition), condition);
    }
  }
  for (const button of component.find("[data-tg-toggle]")) button.ariaExpanded = String(component.toggled.has(button.dataset.tgToggle ?? ""));
}

document.addEventListener("click", (event) => {
  const button = closest(event, "[data-tg-toggle]");
  const [component, name] = [ownerOf(button), button?.dataset.tgToggle ?? ""];
  if (!component) return;
  event.preventDefault();
  if (!component.toggled.delete(name)) component.toggled.add(name);
  applyConditions(component);
});
