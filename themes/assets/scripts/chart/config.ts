// Turns a drawing into what Chart.js takes.
import type { ActiveElement, ChartConfiguration, ChartDataset, TooltipItem } from "chart.js";
import { visit } from "../navigation";
import type { Axis, Drawing, Point, Series } from "./drawing";
import type { Color, Look } from "./look";

const root = document.documentElement;

const isRound = ({ kind }: Drawing): boolean => kind === "pie" || kind === "doughnut";

function dataset(drawing: Drawing, series: Series, mark: Color, look: Look): ChartDataset {
  const { label, points } = series;
  const data = points.map(({ y }) => y);
  switch (drawing.kind) {
    case "pie":
    case "doughnut":
      return { label, data, backgroundColor: look.marks.map((slice) => slice()), hoverBackgroundColor: look.marks.map((slice) => slice(0.8)), borderColor: look.card(), hoverBorderColor: look.card(), borderWidth: 2 };
    case "scatter":
      return { label, data: points.map(({ x = 0, y }) => ({ x, y: y ?? 0 })), backgroundColor: mark(0.5), borderColor: mark(), pointRadius: 4, pointHoverRadius: 6 };
    case "bar":
      return { label, data, backgroundColor: points.map(({ partial }) => mark(partial ? 0.6 : 1)), hoverBackgroundColor: mark(0.8), borderRadius: drawing.stacked ? 0 : look.radius, maxBarThickness: 40 };
    default:
      return {
        label,
        data,
        borderColor: mark(),
        borderWidth: 2,
        backgroundColor: mark(drawing.stacked ? 0.35 : 0.12),
        fill: drawing.kind === "area" && (drawing.stacked ? "stack" : "origin"),
        cubicInterpolationMode: "monotone",
        segment: { borderDash: ({ p0DataIndex, p1DataIndex }) => (points[p0DataIndex]?.partial || points[p1DataIndex]?.partial ? [4, 4] : undefined) },
        pointBackgroundColor: mark(),
        // A value between two gaps has no line to show it.
        pointRadius: data.map((_, at) => (data[at - 1] == null && data[at + 1] == null ? 3 : 0)),
        pointHoverRadius: 4,
      };
  }
}

function numbers(axis: Axis, look: Look, grid: boolean): object {
  const short = new Intl.NumberFormat(`${root.lang}-u-nu-latn`, { notation: "compact", maximumSignificantDigits: 4 });
  const write = (value: number): string => `${value < 0 ? "-" : ""}${axis.prefix ?? ""}${short.format(Math.abs(value))}${axis.suffix ?? ""}`;
  const font = { family: look.font };
  return {
    beginAtZero: true,
    border: { display: false },
    grid: { display: grid, color: look.line(), drawTicks: false },
    title: { display: Boolean(axis.title), text: axis.title, color: look.muted(), font },
    ticks: { color: look.muted(), font, padding: 8, maxTicksLimit: 6, callback: write, ...(axis.whole && { precision: 0 }) },
  };
}

function scales(drawing: Drawing, look: Look): object {
  if (isRound(drawing)) return {};
  const [stacked, rtl] = [Boolean(drawing.stacked), root.dir === "rtl"];
  const values = { ...numbers(drawing.y, look, true), stacked };
  const longest = 22;
  const name = (at: number): string => (drawing.ticks[at] ?? "").replace(new RegExp(`^(.{${longest}}).+`, "su"), "$1…");
  const names = {
    stacked,
    border: { color: look.line() },
    grid: { display: false },
    ticks: { color: look.muted(), font: { family: look.font }, maxRotation: 0, autoSkip: !drawing.horizontal, autoSkipPadding: 16, callback: name },
  };
  const [x, y] = drawing.kind === "scatter" ? [numbers(drawing.x, look, true), values] : drawing.horizontal ? [values, names] : [names, values];
  return { x: { ...x, reverse: rtl }, y: { ...y, position: rtl ? "right" : "left" } };
}

/** A short bar or a point of a line is hard to hit, so the nearest counts where that cannot be mistaken. */
function targeting({ kind, series, horizontal }: Drawing): object {
  if (kind === "bar" && series.length === 1) return { mode: "nearest", intersect: false, axis: horizontal ? "y" : "x" };
  return { mode: "nearest", intersect: kind !== "line" && kind !== "area" };
}

export function configOf(drawing: Drawing, look: Look): ChartConfiguration {
  const pointAt = (series: number, at: number): Point | undefined => drawing.series[series]?.points[at];
  const urlOf = ([active]: ActiveElement[]): string | undefined => active && pointAt(active.datasetIndex, active.index)?.url;
  const together = !isRound(drawing) && drawing.kind !== "scatter";
  const font = { family: look.font };
  const tooltip = {
    rtl: root.dir === "rtl",
    backgroundColor: look.text(0.92),
    titleColor: look.card(),
    bodyColor: look.card(),
    titleFont: font,
    bodyFont: font,
    padding: 10,
    boxPadding: 4,
    cornerRadius: look.radius,
    displayColors: drawing.series.length > 1,
    ...(together && { mode: "index", intersect: false, axis: drawing.horizontal ? "y" : "x" }),
    callbacks: {
      title: ([item]: TooltipItem<"line">[]) => (item && (pointAt(item.datasetIndex, item.dataIndex)?.name ?? drawing.labels[item.dataIndex])) ?? "",
      label: ({ datasetIndex, dataIndex }: TooltipItem<"line">) => pointAt(datasetIndex, dataIndex)?.text ?? "",
    },
  };
  return {
    type: drawing.kind === "area" ? "line" : drawing.kind,
    data: { labels: drawing.labels, datasets: drawing.series.map((series, at) => dataset(drawing, series, look.marks[at] ?? look.muted, look)) },
    options: {
      maintainAspectRatio: false,
      animation: { duration: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 250 },
      indexAxis: drawing.horizontal ? "y" : "x",
      interaction: targeting(drawing),
      ...(drawing.kind === "doughnut" && { cutout: "64%" }),
      scales: scales(drawing, look),
      plugins: { tooltip },
      onHover: (_, active, { canvas }) => void (canvas.style.cursor = urlOf(active) ? "pointer" : ""),
      onClick: (_, active) => {
        const url = urlOf(active);
        if (url) visit(url);
      },
    },
  } as ChartConfiguration;
}
