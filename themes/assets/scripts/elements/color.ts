// <tg-color> keeps the browser's colour picker and a text input in step. Only the
// text is posted, since the picker cannot be empty.
import { inputOf, onInputWith } from "../inputs/control";

let pen: CanvasRenderingContext2D | null | undefined;

/** Returns a CSS colour's red, green and blue, and its opacity from 0 to 1. */
function read(typed: string): number[] | undefined {
  const text = typed.trim().replace(/^(?=[\da-f]+$)/i, "#");
  pen ??= document.createElement("canvas").getContext("2d");
  if (!pen || !/^(#|rgb|hsl)/i.test(text) || !CSS.supports("color", text)) return undefined;
  pen.fillStyle = text;
  const normal = pen.fillStyle;
  return normal.startsWith("#") ? [...channels(normal), 1] : normal.match(/[\d.]+/g)?.map(Number);
}

const channels = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const toHex = (values: number[]): string => `#${values.map((value) => Math.round(value).toString(16).padStart(2, "0")).join("")}`;

function toHSL(rgb: number[]): string {
  const [red = 0, green = 0, blue = 0] = rgb.map((value) => value / 255);
  const [high, low] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const [range, light] = [high - low, (high + low) / 2];
  const sector = high === red ? (green - blue) / range + 6 : high === green ? (blue - red) / range + 2 : (red - green) / range + 4;
  const [hue, saturation] = range === 0 ? [0, 0] : [Math.round(sector * 60) % 360, range / (1 - Math.abs(2 * light - 1))];
  return `${hue}, ${Math.round(saturation * 100)}%, ${Math.round(light * 100)}%`;
}

function notate(notation: string | undefined, rgb: number[], opacity: number): string {
  if (notation !== "rgb" && notation !== "hsl") return toHex(opacity < 1 ? [...rgb, opacity * 255] : rgb);
  const parts = notation === "rgb" ? rgb.join(", ") : toHSL(rgb);
  return opacity < 1 ? `${notation}a(${parts}, ${opacity})` : `${notation}(${parts})`;
}

class ColorPicker extends HTMLElement {
  constructor() {
    super();
    this.addEventListener("input", ({ target }) => {
      const input = inputOf(this);
      if (!input || !(target instanceof HTMLInputElement)) return;
      // The picker has no opacity, so the one that was typed stays.
      input.value = notate(this.dataset.notation, channels(target.value), read(input.value)?.[3] ?? 1);
      this.paint(input.value);
    });
  }

  paint(text: string): void {
    const color = read(text);
    this.querySelector("rect")?.setAttribute("fill", color ? notate("hex", color.slice(0, 3), color[3] ?? 1) : "none");
    const picker = this.querySelector("input");
    if (picker && color) picker.value = toHex(color.slice(0, 3));
  }
}

onInputWith("tg-color", "input", (_, input, addOn) => (addOn as ColorPicker).paint(input.value));

customElements.define("tg-color", ColorPicker);
