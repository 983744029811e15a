// A canvas knows nothing of CSS, so a chart's colours are read from the page.
export interface Look {
  /** One for each series, or for each slice. */
  marks: Color[];
  text: Color;
  muted: Color;
  line: Color;
  card: Color;
  font: string;
  radius: number;
}

export type Color = (opacity?: number) => string;

const pixel = Object.assign(document.createElement("canvas"), { width: 1, height: 1 }).getContext("2d", { willReadFrequently: true });

/** Chart.js mixes colours itself, and reads only the older notations. */
function plain(css: string): Color {
  if (!pixel) return () => css;
  pixel.fillStyle = css;
  pixel.fillRect(0, 0, 1, 1);
  const [red, green, blue] = pixel.getImageData(0, 0, 1, 1).data;
  return (opacity = 1) => `rgba(${red}, ${green}, ${blue}, ${opacity})`;
}

function colorOf(element: HTMLElement, variable: string): Color {
  element.style.color = `var(${variable})`;
  const color = plain(getComputedStyle(element).color);
  element.removeAttribute("style");
  return color;
}

export function lookOf(chart: HTMLElement): Look {
  const style = getComputedStyle(chart);
  const keys = chart.parentElement?.querySelectorAll<HTMLElement>(".tg-legend li") ?? [];
  return {
    marks: [...keys].map((key) => colorOf(key, "--tg-mark")),
    text: colorOf(chart, "--tg-text"),
    muted: colorOf(chart, "--tg-muted"),
    line: colorOf(chart, "--tg-line"),
    card: colorOf(chart, "--tg-card"),
    font: style.fontFamily,
    radius: Math.min(parseFloat(style.getPropertyValue("--tg-radius-badge")), 6),
  };
}
