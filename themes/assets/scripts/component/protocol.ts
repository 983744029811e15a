// What a component and the server tell each other. The package live has the other side.

export interface Call {
  action: string;
  args?: unknown[];
  /** Whether the action is that of the component around the one that calls it. */
  parent?: boolean;
}

export interface Emitted {
  name: string;
  payload?: unknown;
  signed?: string;
  to?: string;
}

export interface Binding {
  name: string;
  /** The event on which the value is sent. Without one it waits for an action. */
  on?: "input" | "change" | "focusout";
  delay?: number;
}

/** What the server says of a component beside its markup. */
export interface Briefing {
  inputs?: Record<string, string[]>;
  params?: { name: string; values: string[]; push?: boolean }[];
  listens?: string[];
  model?: unknown;
  lazy?: boolean;
  events?: Emitted[];
  download?: { name: string; type: string; content: string | null };
  title?: string;
}

/** Reads an attribute that holds JSON. */
export function attribute<T>(element: Element, name: string): T | undefined {
  const text = element.getAttribute(name);
  return text === null ? undefined : JSON.parse(text);
}

export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));

/** Writes any value as the texts that a control would hold. */
export const toTexts = (value: unknown): string[] => [value].flat().map((item) => String(item ?? ""));
