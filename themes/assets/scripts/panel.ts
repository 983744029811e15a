// The script of every page. Each module listens on the document, so none needs
// to run again when the page's content is replaced.
import "./navigation";
import "./forms";
import "./modal";
import "./scheme";
import "./toasts";
import { onContent } from "./content";

onContent(() => {
  if (document.querySelector("tg-select")) void import("./select");
});
