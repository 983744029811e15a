// window.Tungsten is what an application's own scripts can use. tungsten.d.ts describes it.
import type { Component } from "./component/component";
import { fromBase64, toTexts } from "./component/protocol";
import { ownerOf } from "./component/registry";
import { onContent, onNavigated } from "./content";

type Cleanup = void | (() => void);

function handle(component: Component): TungstenComponent {
  const succeeds = async (done: Promise<number>): Promise<void> => {
    const status = await done;
    if (status !== 200) throw new Error(`The component ${component.element.dataset.tgComponent} answered with the status ${status}.`);
  };
  return {
    element: component.element,
    get(name) {
      const [payload = ""] = (component.element.dataset.tgState ?? "").split(".");
      return JSON.parse(new TextDecoder().decode(fromBase64(payload))).values[name];
    },
    set(name, value) {
      component.enter(name, toTexts(value));
      return succeeds(component.send({ asked: true }));
    },
    call: (action, ...args) => succeeds(component.send({ asked: true, call: { action, args } })),
  };
}

function component(inside: Element | string): TungstenComponent | undefined {
  const found = ownerOf(typeof inside === "string" ? document.querySelector(inside) : inside);
  return found && handle(found);
}

function onPage(setup: () => Cleanup): void {
  let cleanup = setup();
  onNavigated(() => {
    cleanup?.();
    cleanup = setup();
  });
}

function own(name: string, setup: (element: HTMLElement, component: TungstenComponent | undefined) => Cleanup): void {
  const owned = new Map<HTMLElement, Cleanup>();
  onContent(() => {
    for (const [element, cleanup] of owned) {
      if (element.isConnected) continue;
      owned.delete(element);
      cleanup?.();
    }
    for (const element of document.querySelectorAll<HTMLElement>(`[data-tg-own="${CSS.escape(name)}"]`)) {
      if (owned.has(element)) continue;
      owned.set(element, undefined);
      owned.set(element, setup(element, component(element)));
    }
  });
}

window.Tungsten = { component, onPage, own };
