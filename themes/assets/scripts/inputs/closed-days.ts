/** The days that a calendar does not offer. Days are written as 2026-03-31. */
export class ClosedDays {
  readonly #weekdays: string[];
  readonly #days: Set<string>;
  readonly #changed: (failed: boolean) => void;

  constructor(owner: HTMLElement, changed: (failed: boolean) => void) {
    this.#weekdays = owner.dataset.closedWeekdays?.split(" ") ?? [];
    this.#days = new Set(owner.dataset.closedDays?.split(" "));
    this.#changed = changed;
  }

  has(day: string): boolean {
    return this.#days.has(day) || this.#weekdays.includes(String(new Date(day).getUTCDay()));
  }

  load(..._days: string[]): void {
    this.#changed(false);
  }
}
