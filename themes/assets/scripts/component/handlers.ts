// Calls actions on the events that elements name in their data-tg-on-* attributes.
import { confirm } from "../modal";
import type { Component } from "./component";
import type { Call } from "./protocol";
import { ownerOf } from "./registry";

interface Handler extends Call {
  event: string;
  key?: string;
  confirm?: string;
  delay?: number;
}

const every = "tungsten:every";

function handlersOf(element: Element): Handler[] {
  return [...element.attributes].filter(({ name }) => name.startsWith("data-tg-on-")).map(({ value }) => JSON.parse(value));
}

function matchesKey(event: Event, combination: string): boolean {
  if (!(event instanceof KeyboardEvent) || event.isComposing) return false;
  const [key = "", ...modifiers] = combination.split(/\+(?=.)/).reverse();
  // Shift is part of a character such as "?", so it counts only for named keys.
  const counts = (modifier: string): boolean => modifier !== "Shift" || key.length > 1 || modifiers.includes(modifier);
  const held = ["Control", "Alt", "Shift", "Meta"].filter(counts).every((name) => event.getModifierState(name) === modifiers.includes(name));
  return held && event.key.toLowerCase() === key.toLowerCase();
}

async function call(element: Element, { action, args, parent, event, confirm: question }: Handler): Promise<void> {
  const own = ownerOf(element);
  const component = parent ? own?.parent : own;
  // A form is sent once at a time, and a slow poll is not piled upon.
  const repeats = (event === "submit" || event === every) && component?.jobs.some((job) => job.call?.action === action);
  if (!component || repeats || (question && !(await confirm(question)))) return;
  await component.send({ asked: event !== every, call: { action, ...(args && { args }) } });
}

const pauses = new WeakMap<Element, number>();

function handle(event: Event): void {
  for (let element = event.target; element instanceof Element; element = event.bubbles ? element.parentElement : null) {
    const handler = handlersOf(element).find(({ event: type, key }) => type === event.type && (!key || matchesKey(event, key)));
    if (!handler) continue;
    const follows = event.type === "click" && element.matches("a, button");
    if (follows && element.matches("a") && event instanceof MouseEvent && (event.ctrlKey || event.metaKey)) return;
    if (follows || event.type === "submit" || handler.key) event.preventDefault();
    // htmx would follow the link, or send the form, as well.
    if (event.type === "submit" || (follows && element.matches("a"))) event.stopPropagation();
    clearTimeout(pauses.get(element));
    if (handler.delay) pauses.set(element, window.setTimeout(call, handler.delay, element, handler));
    else void call(element, handler);
    return;
  }
}

const polled = new WeakSet<Element>();

function poll(element: Element): void {
  const current = (): Handler | undefined => (element.isConnected ? handlersOf(element).find(({ event }) => event === every) : undefined);
  polled.add(element);
  setTimeout(async () => {
    const handler = current();
    if (!handler) return void polled.delete(element);
    if (!document.hidden) await call(element, handler);
    poll(element);
  }, Math.max(current()?.delay ?? 0, 100));
}

/** Starts listening for the events that a component's view names. */
export function listen(component: Component): void {
  for (const element of component.find("*")) {
    for (const { event } of handlersOf(element)) {
      // Capturing also catches events that do not bubble. A second call adds nothing.
      if (event !== every) document.addEventListener(event, handle, { capture: true });
      else if (!polled.has(element)) poll(element);
    }
  }
}
