import { ask } from "../form/ask";

/** The days that one open calendar does not offer. Days are written as 2026-03-31. */
export class ClosedDays {
  readonly #owner: HTMLElement;
  readonly #weekdays: string[];
  readonly #days: Set<string>;
  readonly #asked = new Set<string>();
  readonly #changed: (failed: boolean) => void;

  constructor(owner: HTMLElement, changed: (failed: boolean) => void) {
    this.#owner = owner;
    this.#weekdays = owner.dataset.closedWeekdays?.split(" ") ?? [];
    this.#days = new Set(owner.dataset.closedDays?.split(" "));
    this.#changed = changed;
  }

  has(day: string): boolean {
    return this.#days.has(day) || this.#weekdays.includes(String(new Date(day).getUTCDay()));
  }

  /** Learns about the page of the calendar that shows day, if only the server knows. */
  async load(day: string): Promise<void> {
    const month = day.slice(0, 7);
    this.#changed(false);
    if (!this.#owner.hasAttribute("data-asks") || this.#asked.has(month)) return;
    this.#asked.add(month);
    try {
      const response = await ask(this.#owner, month);
      if (!response.ok) throw new Error(response.statusText);
      for (const closed of await response.json()) this.#days.add(closed);
      this.#changed(false);
    } catch {
      this.#asked.delete(month);
      this.#changed(true);
    }
  }
}
