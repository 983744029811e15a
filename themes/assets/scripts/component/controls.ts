// Ties controls with data-tg-bind to their component's inputs, in both directions.
import { closest } from "../content";
import type { Upload } from "../elements/upload";
import type { Component } from "./component";
import { attribute, type Binding } from "./protocol";
import { ownerOf } from "./registry";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const bound = "[data-tg-bind]";
const bindingOf = (control: Element): Binding => attribute<Binding>(control, "data-tg-bind") ?? { name: "" };
const isTick = (control: Control): control is HTMLInputElement => control.type === "checkbox" || control.type === "radio";
const isUpload = (control: Element): control is Upload => control.localName === "tg-upload";

function read(component: Component, control: Control | Upload): string[] {
  if (isUpload(control)) return control.texts;
  if (control instanceof HTMLSelectElement && control.multiple) return [...control.selectedOptions].map((option) => option.value);
  if (control.type !== "checkbox") return [control.value];
  const { name } = bindingOf(control);
  const boxes = component.find<HTMLInputElement>(`${bound}[type=checkbox]`).filter((box) => bindingOf(box).name === name);
  const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
  return control.value === "true" ? [String((control as HTMLInputElement).checked)] : ticked;
}

/** Makes each control show what its input holds. It never undoes a keystroke, since those count first. */
export function showInputs(component: Component): void {
  for (const control of component.find<Control | Upload>(bound)) {
    const texts = component.texts(bindingOf(control).name);
    if (!texts) continue;
    if (isUpload(control)) {
      if (control.matches(":defined")) control.texts = texts;
    } else if (isTick(control)) {
      control.checked = texts.includes(control.value);
    } else if (control instanceof HTMLSelectElement && control.multiple) {
      for (const option of control.options) option.selected = texts.includes(option.value);
    } else if (control.value !== (texts[0] ?? "")) {
      control.value = texts[0] ?? "";
    }
  }
}

/** Keeps what the user typed while the script was still loading. */
export function adoptTyping(component: Component): void {
  for (const control of component.find<Control>(bound)) {
    if (control === document.activeElement && !isTick(control) && "defaultValue" in control && control.value !== control.defaultValue) {
      component.edited.set(bindingOf(control).name, [control.value]);
    }
  }
}

const typingPause = 250;

/** The button whose press is taking the focus right now. */
let pressed: HTMLButtonElement | null = null;

document.addEventListener("mousedown", (event) => {
  pressed = closest<HTMLButtonElement>(event, "button");
  setTimeout(() => (pressed = null));
});

function entered(event: Event): void {
  const control = closest<Control>(event, bound);
  const component = ownerOf(control);
  if (!control || !component) return;
  const { name, on, delay } = bindingOf(control);
  if (event.type === "focusout") {
    // An error that appeared now would move the button from under the click.
    const submits = pressed?.type === "submit" && pressed.form === control.form;
    if (on === "focusout" && !submits && document.activeElement !== control) component.enter(name, component.texts(name) ?? [], 0);
  } else if (event.type === on) {
    component.enter(name, read(component, control), isTick(control) || control instanceof HTMLSelectElement ? 0 : (delay ?? 0));
  } else if (event.type === "input") {
    // An error should go as soon as it is corrected.
    component.enter(name, read(component, control), on && control.ariaInvalid === "true" ? typingPause : undefined);
  }
}

for (const type of ["input", "change", "focusout"]) document.addEventListener(type, entered);
