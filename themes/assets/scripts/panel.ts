// The script of every page. Each module listens on the document, so none needs
// to run again when the page's content is replaced.
import "./navigation";
import "./prefetch";
import "./scroll";
import "./forms";
import "./modal";
import "./scheme";
import "./toasts";
import "./api";
import { startComponents } from "./component/lifecycle";
import { onContent } from "./content";
import { startRegions } from "./live/regions";

startComponents();
startRegions();

onContent(() => {
  if (document.querySelector("tg-select")) void import("./select");
});
