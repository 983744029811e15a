// A toolbar is one stop for the Tab key. The arrow keys move among its buttons.
import { closest } from "../content";

const apple = /Mac|iPhone|iPad/.test(navigator.platform);

/** Reports whether a key is pressed with Control alone, or with Command on Apple's systems. */
export const isShortcut = (event: KeyboardEvent): boolean => (apple ? event.metaKey : event.ctrlKey) && !event.altKey && !event.shiftKey;

export const toolsOf = (editor: Element): HTMLButtonElement[] => [...editor.querySelectorAll<HTMLButtonElement>("[data-tool]")];

/** Makes an editor's toolbars call use with a tool's name. Escape in one calls leave. */
export function startToolbars(editor: Element, use: (tool: string) => void, leave: () => void): void {
  for (const bar of editor.querySelectorAll<HTMLElement>("[role=toolbar]")) {
    const buttons = toolsOf(bar);
    const stopAt = (stop: EventTarget | null | undefined): void => buttons.forEach((button) => (button.tabIndex = button === stop ? 0 : -1));
    buttons.forEach(describe);
    stopAt(buttons[0]);
    bar.addEventListener("focusin", (event) => buttons.some((button) => button === event.target) && stopAt(event.target));
    // The text keeps the focus, and with it its selection and a phone's keyboard.
    bar.addEventListener("mousedown", (event) => closest(event, "[data-tool]") && event.preventDefault());
    bar.addEventListener("click", (event) => {
      const button = closest(event, "[data-tool]");
      if (button?.dataset.tool && button.ariaDisabled !== "true") use(button.dataset.tool);
    });
    bar.addEventListener("keydown", (event) => {
      const at = buttons.findIndex((button) => button === event.target);
      const step = bar.matches(":dir(rtl)") ? -1 : 1;
      const to = { ArrowRight: at + step, ArrowLeft: at - step, Home: 0, End: -1 }[event.key];
      if (to !== undefined) buttons.at(to % buttons.length)?.focus();
      else if (event.key === "Escape") leave();
      else return;
      event.preventDefault();
    });
  }
}

function describe(button: HTMLButtonElement): void {
  const { keys } = button.dataset;
  if (keys) button.ariaKeyShortcuts = keys.replace("Mod", apple ? "Meta" : "Control");
  if (button.ariaLabel) button.title = keys ? `${button.ariaLabel} (${keys.replace("Mod", apple ? "⌘" : "Ctrl")})` : button.ariaLabel;
}
