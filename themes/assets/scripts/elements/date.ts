// <tg-date> opens a calendar for a date input, or for one of a date and a time.
import "cally";
import type { CalendarDate } from "cally";
import "../inputs/blank";
import { build, button, icon } from "../inputs/build";
import { ClosedDays } from "../inputs/closed-days";
import { inputOf, onInputWith, wordsOf, write } from "../inputs/control";
import "../inputs/incomplete";
import { Opener } from "../inputs/popover";

type Calendar = InstanceType<typeof CalendarDate>;
type Word = "previous" | "next" | "month" | "year" | "time" | "today" | "clear" | "done" | "failed";

const dayOf = (value: string): string => value.slice(0, 10);

/** Keeps a value within an input's bounds. All have one shape, so they compare as text. */
function clamp(value: string, { min, max }: HTMLInputElement): string {
  return min && value < min ? min : max && value > max ? max : value;
}

class DatePicker extends Opener {
  protected dialog(): HTMLElement {
    const input = inputOf(this) as HTMLInputElement;
    const words = wordsOf<Word>(this);
    const today = this.dataset.today ?? "";
    // A year that is still being typed, such as 0020, would open the calendar there.
    const value = input.value >= "1000" ? input.value : "";
    const clock = input.type === "date" ? undefined : build<HTMLInputElement>("input", { type: "time", step: input.step || "60", value: value.slice(11) || "00:00" });
    const calendar = this.#calendar(words);
    Object.assign(calendar, { value: dayOf(value), min: dayOf(input.min), max: dayOf(input.max), today });

    const choose = (day: string): void => {
      calendar.value = day;
      if (!clock) this.close(input);
      write(input, clock ? clamp(`${day}T${clock.value || "00:00"}`, input) : day);
      if (clock) clock.value = input.value.slice(11);
    };
    const clear = button({ class: "tg-text-button tg-gray" }, () => (this.close(input), write(input, "")), words.clear);
    const toToday = button({ class: "tg-text-button tg-primary" }, () => choose((calendar.focusedDate = today)), words.today);
    const failure = build("p", { class: "tg-error", role: "status" });
    const closed = new ClosedDays(this, (failed) => {
      // A new function makes the calendar draw its days again.
      calendar.isDateDisallowed = (date: Date) => closed.has(date.toISOString().slice(0, 10));
      toToday.disabled = closed.has(today) || today < dayOf(input.min) || (input.max !== "" && today > dayOf(input.max));
      failure.textContent = failed ? words.failed : "";
    });
    for (const day of [clamp(value || today, input), today]) void closed.load(day);
    calendar.addEventListener("focusday", (event) => void closed.load((event as CustomEvent<Date>).detail.toISOString().slice(0, 10)));
    calendar.addEventListener("change", ({ target }) => target === calendar && choose(calendar.value ?? ""));

    const footer = build("div", { class: "tg-calendar-footer" }, toToday, input.required ? "" : clear);
    const dialog = build("div", { class: "tg-calendar" }, calendar, failure, footer);
    if (!clock) return dialog;
    footer.before(build("label", { class: "tg-calendar-time" }, words.time, build("span", { class: "tg-control" }, clock)));
    footer.append(button({ class: "tg-button tg-primary" }, () => this.close(input), words.done));
    clock.addEventListener("input", () => clock.value && calendar.value && write(input, `${calendar.value}T${clock.value}`));
    clock.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.close(input);
    });
    return dialog;
  }

  #calendar(words: Record<Word, string>): Calendar {
    const turn = (slot: "previous" | "next", glyph: string): HTMLElement =>
      build("span", { slot }, icon(glyph, this), build("span", { class: "tg-unseen" }, words[slot]));
    const select = (name: "month" | "year", attributes = {}): HTMLElement =>
      build(`calendar-select-${name}`, attributes, build("span", { slot: "label" }, words[name]));
    return build<Calendar>(
      "calendar-date",
      { locale: document.documentElement.lang, "first-day-of-week": this.dataset.firstDay ?? "1", "format-weekday": "short", "show-outside-days": "" },
      turn("previous", "chevron-left"),
      build("div", { slot: "heading" }, select("month"), select("year", { "max-years": "240" })),
      turn("next", "chevron-right"),
      build("calendar-month"),
    );
  }

  protected takeFocus(dialog: HTMLElement): void {
    dialog.focus({ preventScroll: true });
    // The days are drawn a moment after the calendar is put in the page.
    setTimeout(() => dialog === document.activeElement && dialog.querySelector<Calendar>("calendar-date")?.focus({ preventScroll: true }));
  }
}

// The keys that would open the browser's own calendar, which knows no closed days.
onInputWith("tg-date", "keydown", (event, _, addOn) => {
  if (event.key !== " " && event.key !== "F4" && !(event.key === "ArrowDown" && event.altKey)) return;
  event.preventDefault();
  (addOn as DatePicker).open();
});

// So would a tap.
onInputWith("tg-date", "click", (event, _, addOn) => {
  if ((event as PointerEvent).pointerType !== "touch") return;
  event.preventDefault();
  (addOn as DatePicker).open();
});

customElements.define("tg-date", DatePicker);
