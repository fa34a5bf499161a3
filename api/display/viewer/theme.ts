import type { DisplayColor } from "../../../webgpu/frame.ts";

/** The viewer's colours. */
export const THEME = {
  background: [41, 45, 54],
  grid: [56, 62, 74],
  majorGrid: [74, 82, 97],
  panel: [19, 21, 26],
  sidebar: [27, 30, 37],
  card: [33, 37, 45],
  button: [44, 50, 61],
  hover: [64, 72, 88],
  accent: [38, 110, 200],
  chosen: [36, 72, 122],
  text: [226, 230, 237],
  dimText: [150, 158, 172],
  faintText: [78, 85, 99],
  surface: [176, 186, 202],
  wire: [170, 196, 224],
  selection: [255, 214, 64],
  measure: [90, 225, 255],
  fault: [255, 56, 56],
  keeper: [90, 165, 255],
  loser: [130, 225, 150],
  x: [240, 96, 96],
  y: [110, 208, 110],
  z: [104, 160, 255],
} as const satisfies Record<string, DisplayColor>;

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** A colour whose brightest part is at least `least`. */
export function lightened(color: DisplayColor, least: number): DisplayColor {
  const [red, green, blue] = color.map((part) => part + Math.max(0, least - Math.max(...color)));
  return [red, green, blue];
}

/** A length in millimetres, to as many digits as are worth reading. */
export function lengthText(millimetres: number, digits = 5): string {
  return String(Number(millimetres.toFixed(6)) && Number(millimetres.toPrecision(digits)));
}

export function volumeText(mm3: number): string {
  return inUnits(mm3, [[1e9, "m³"], [1e3, "cm³"], [1, "mm³"]]);
}

export function massText(grams: number): string {
  return inUnits(grams, [[1e3, "kg"], [1, "g"], [1e-3, "mg"]]);
}

function inUnits(value: number, units: [size: number, name: string][]): string {
  const [size, name] = units.find(([size]) => value >= size) ?? units.at(-1)!;
  return `${Number((value / size).toPrecision(4))} ${name}`;
}
