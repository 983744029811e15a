// The script of every page. Each module listens on the document, so none needs
// to run again when the page's content is replaced.
import "./navigation";
import "./prefetch";
import "./scroll";
import "./forms";
import "./form/index";
import "./list/index";
import "./menus";
import "./modal";
import "./scheme";
import "./sidebar";
import "./toasts";
import "./palette/index";
import "./bell";
import "./api";
import { startComponents } from "./component/lifecycle";
import { startElements } from "./elements";
import { startRegions } from "./live/regions";

startComponents();
startRegions();
startElements();
