import type { DisplayColor } from "../../../webgpu/frame.ts";

/** The viewer's colours. */
export const THEME = {
  background: [24, 27, 33],
  grid: [48, 54, 65],
  majorGrid: [70, 78, 93],
  panel: [12, 14, 18],
  button: [44, 50, 61],
  hover: [64, 72, 88],
  accent: [38, 110, 200],
  text: [226, 230, 237],
  dimText: [150, 158, 172],
  wire: [170, 196, 224],
  selection: [255, 214, 64],
  x: [240, 96, 96],
  y: [110, 208, 110],
  z: [104, 160, 255],
} as const satisfies Record<string, DisplayColor>;

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** A length in millimetres, to as many digits as are worth reading. */
export function lengthText(millimetres: number): string {
  return String(Number(millimetres.toFixed(6)) && Number(millimetres.toPrecision(5)));
}
