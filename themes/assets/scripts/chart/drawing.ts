// What the server says of a chart: see widgets/chart_draw.go.
export interface Drawing {
  kind: "line" | "area" | "bar" | "pie" | "doughnut" | "scatter";
  stacked?: boolean;
  horizontal?: boolean;
  /** The names of the points, on the axis and in a tooltip. */
  ticks: string[];
  labels: string[];
  series: Series[];
  x: Axis;
  y: Axis;
}

export interface Series {
  label: string;
  points: Point[];
}

export interface Point {
  x?: number;
  y: number | null;
  /** The name of a point that shares none with those of other series. */
  name?: string;
  text: string;
  url?: string;
  /** True of a step that is not whole, such as the month that is running. */
  partial?: boolean;
}

/** How an axis writes its numbers. */
export interface Axis {
  title?: string;
  prefix?: string;
  suffix?: string;
  whole?: boolean;
}
