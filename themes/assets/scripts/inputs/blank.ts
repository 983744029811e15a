// CSS cannot tell that a date or time input is empty, so its add-on says so.
import { onInputWith } from "./control";

for (const name of ["tg-date", "tg-time"]) {
  for (const type of ["input", "focusout"] as const) {
    onInputWith(name, type, (_, input, addOn) => addOn.toggleAttribute("data-blank", input.value === "" && !input.validity.badInput));
  }
}
