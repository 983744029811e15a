// <tg-chart> draws the figures in its attribute. The canvas is in a shadow tree, where no morph reaches it.
import { ArcElement, BarController, BarElement, CategoryScale, Chart, DoughnutController, Filler, LinearScale, LineController, LineElement, PieController, PointElement, ScatterController, Tooltip } from "chart.js";
import { configOf } from "../chart/config";
import { lookOf } from "../chart/look";

Chart.register(ArcElement, BarController, BarElement, CategoryScale, DoughnutController, Filler, LinearScale, LineController, LineElement, PieController, PointElement, ScatterController, Tooltip);

class ChartElement extends HTMLElement {
  static observedAttributes = ["data-drawing"];
  #chart: Chart | undefined;
  readonly #canvas = document.createElement("canvas");

  constructor() {
    super();
    const room = document.createElement("div");
    room.style.cssText = "position: absolute; inset: 0";
    room.append(this.#canvas);
    this.attachShadow({ mode: "open" }).append(room);
  }

  connectedCallback(): void {
    this.attributeChangedCallback();
  }

  disconnectedCallback(): void {
    this.#chart?.destroy();
    this.#chart = undefined;
  }

  // The legend, which has the colours, is morphed after this element.
  attributeChangedCallback(): void {
    queueMicrotask(() => this.draw());
  }

  draw(mode?: "none"): void {
    if (!this.isConnected) return;
    const config = configOf(JSON.parse(this.dataset.drawing ?? "{}"), lookOf(this));
    if (!this.#chart) {
      this.#chart = new Chart(this.#canvas, config);
      return;
    }
    // A series that is changed in place moves to its new values, where a new one would grow from nothing.
    const old = this.#chart.data.datasets;
    this.#chart.data.labels = config.data.labels ?? [];
    this.#chart.data.datasets = config.data.datasets.map((fresh, at) => Object.assign(old[at] ?? {}, fresh));
    this.#chart.options = config.options ?? {};
    if (mode) this.#chart.resize();
    this.#chart.update(mode);
  }
}

function drawAll(): void {
  for (const chart of document.querySelectorAll<ChartElement>("tg-chart")) chart.draw("none");
}

customElements.define("tg-chart", ChartElement);
new MutationObserver(drawAll).observe(document.documentElement, { attributeFilter: ["data-scheme"] });
for (const query of ["(prefers-color-scheme: dark)", "print"]) matchMedia(query).addEventListener("change", drawAll);
document.fonts.addEventListener("loadingdone", drawAll);
