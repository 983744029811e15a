// An add-on is an element that stands in a control's box, beside its input. It keeps
// no hold on that input, so both can be moved or replaced at any time.

/** Returns the input of the control that holds an add-on. */
export function inputOf(addOn: Element): HTMLInputElement | null {
  return addOn.closest(".tg-control")?.querySelector(":scope > input") ?? null;
}

export const isLocked = (input: HTMLInputElement): boolean => input.disabled || input.readOnly;

/** Hears an event, before anybody else, on each unlocked input that has a certain add-on. */
export function onInputWith<K extends keyof HTMLElementEventMap>(
  addOnName: string,
  type: K,
  listener: (event: HTMLElementEventMap[K], input: HTMLInputElement, addOn: HTMLElement) => void,
): void {
  const hear = (event: Event): void => {
    const input = event.target;
    if (!(input instanceof HTMLInputElement) || isLocked(input)) return;
    const addOn = input.parentElement?.querySelector<HTMLElement>(`:scope > ${addOnName}`);
    if (addOn) listener(event as HTMLElementEventMap[K], input, addOn);
  };
  window.addEventListener(type, hear, { capture: true });
}

/** Tells the form that the value of a control has changed. */
export function announce(source: Element, types = ["input", "change"]): void {
  for (const type of types) source.dispatchEvent(new Event(type, { bubbles: true }));
}

/** Changes an input as if the user had. */
export function write(input: HTMLInputElement, value: string): void {
  if (input.value === value && !input.validity.badInput) return;
  input.value = value;
  announce(input);
}

/** Returns the translated texts that the server gave an element. */
export function wordsOf<Name extends string>(element: HTMLElement): Record<Name, string> {
  return JSON.parse(element.dataset.words ?? "{}");
}
