/** A component, as an application's own script sees it. */
interface TungstenComponent {
  /** Its element, which gets the event "tungsten:updated" after each reply. */
  readonly element: HTMLElement;
  /** Returns a property as the server last had it, by its Go name in snake_case. */
  get(name: string): unknown;
  /** Sets an input and sends it. It fails for a locked property. */
  set(name: string, value: unknown): Promise<void>;
  /** Calls a declared action by its Go name. It ends once the reply is in the page. */
  call(action: string, ...args: unknown[]): Promise<void>;
}

declare var Tungsten: {
  /** Returns the component around an element, or around the first that matches a selector. */
  component(inside: Element | string): TungstenComponent | undefined;
  /**
   * Calls setup now, and again after each navigation to a new page, though not after
   * a refresh or a change in place. A function that it returns is called before that.
   */
  onPage(setup: () => void | (() => void)): void;
  /**
   * Calls setup once for each element that live.Own has given that name, now or
   * whenever one appears. A function that it returns is called when the element has gone.
   */
  own(name: string, setup: (element: HTMLElement, component: TungstenComponent | undefined) => void | (() => void)): void;
};
