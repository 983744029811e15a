// The choice of light or dark is kept in a cookie, so that the server sends the
// next page in it and nothing flashes.
import { closest } from "./content";

const root = document.documentElement;
const year = 365 * 24 * 60 * 60;

document.addEventListener("click", (event) => {
  const scheme = closest(event, "[data-set-scheme]")?.dataset.setScheme;
  if (!scheme) return;
  root.dataset.scheme = scheme;
  document.cookie = `tungsten_scheme=${scheme}; path=${root.dataset.home}; max-age=${year}; samesite=lax`;
  for (const button of document.querySelectorAll<HTMLElement>("[data-set-scheme]")) {
    button.ariaPressed = String(button.dataset.setScheme === scheme);
  }
});
