// The global search opens from its button in the top bar, and with Ctrl+K or Cmd+K.
import { closest, fromTemplate, onNavigated } from "../content";
import { Palette } from "./palette";

const onApple = /Mac|iPhone|iPad/.test(navigator.userAgent);
let palette: Palette | undefined;

document.documentElement.toggleAttribute("data-apple", onApple);

/** Opens or closes the palette, and reports whether the page has one. */
function toggle(): boolean {
  const slot = document.getElementById("tg-palette-slot");
  const dialog = fromTemplate("tg-palette").querySelector("dialog");
  if (!slot || !dialog) return false;
  if (palette?.dialog.open) {
    palette.close();
  } else {
    slot.replaceChildren(dialog);
    palette = new Palette(dialog);
  }
  return true;
}

function isShortcut(event: KeyboardEvent): boolean {
  // On a keyboard with another alphabet the key has its place, but not its letter.
  const isK = /^[ -~]$/.test(event.key) ? event.key.toLowerCase() === "k" : event.code === "KeyK";
  // On a Mac, Ctrl+K deletes the rest of a line.
  return isK && (event.metaKey || (event.ctrlKey && !onApple)) && !event.altKey && !event.shiftKey;
}

// An editor that makes a link with the same keys has had its turn by then.
addEventListener("keydown", (event) => {
  if (!event.defaultPrevented && isShortcut(event) && (event.repeat ? palette?.dialog.open : toggle())) event.preventDefault();
});

document.addEventListener("click", (event) => closest(event, "#tg-search-button") && toggle());

onNavigated(() => palette?.close());
