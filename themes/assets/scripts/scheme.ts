// The choice of light or dark.
import { closest } from "./content";
import { remember } from "./cookie";

document.addEventListener("click", (event) => {
  const scheme = closest(event, "[data-set-scheme]")?.dataset.setScheme;
  if (!scheme) return;
  document.documentElement.dataset.scheme = scheme;
  remember("scheme", scheme);
  for (const button of document.querySelectorAll<HTMLElement>("[data-set-scheme]")) {
    button.ariaPressed = String(button.dataset.setScheme === scheme);
  }
});
