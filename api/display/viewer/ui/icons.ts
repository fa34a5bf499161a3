/** Small pictures for the controls, drawn from their outlines so that they are sharp on any screen. */
import type { DisplayColor, DisplayImage } from "../../../../webgpu/frame.ts";

/** The points across an icon. */
export const ICON = 16;

const { abs, hypot, max, min } = Math;
const stroke = (distance: number): number => abs(distance) - 0.65;
const lens = (x: number, y: number): number => hypot(x, abs(y) + 3.4) - 7.4;

function line(x: number, y: number, x0: number, y0: number, x1: number, y1: number): number {
  const [across, down] = [x1 - x0, y1 - y0];
  const part = min(1, max(0, ((x - x0) * across + (y - y0) * down) / (across ** 2 + down ** 2)));
  return stroke(hypot(x - x0 - part * across, y - y0 - part * down));
}

/** How far a point is outside each icon, in points from its middle. */
const SHAPES = {
  closed: (x, y) => line(x, abs(y), -1.5, 3.5, 2, 0),
  open: (x, y) => line(abs(x), y, 3.5, -1.5, 0, 2),
  shown: (x, y) => min(stroke(lens(x, y)), hypot(x, y) - 1.9),
  hidden: (x, y) => min(stroke(lens(x, y)), line(x, y, -5, 5, 5, -5)),
  clear: (x, y) => min(stroke(hypot(x, y) - 5), max(x, hypot(x, y) - 5)),
  search: (x, y) => min(stroke(hypot(x + 1, y + 1) - 4), line(x, y, 2, 2, 5.5, 5.5)),
  swatch: (x, y) => hypot(max(abs(x) - 3, 0), max(abs(y) - 3, 0)) - 2,
  dot: (x, y) => hypot(x, y) - 3.5,
  ring: (x, y) => min(abs(hypot(x, y) - 6) - 1, hypot(x, y) - 1.5),
} satisfies Record<string, (x: number, y: number) => number>;

export type Icon = keyof typeof SHAPES;

const made = new Map<string, DisplayImage>();

/** `zoom` is the pixels in a point. */
export function iconImage(icon: Icon, color: DisplayColor, zoom: number): DisplayImage {
  const [key, side] = [`${icon} ${color} ${zoom}`, ICON * zoom];
  if (!made.has(key)) {
    const pixels = new Uint8Array(4 * side * side), place = (pixel: number): number => (pixel + 0.5) / zoom - ICON / 2;
    for (let at = 0; at < side * side; at++) {
      const outside = zoom * SHAPES[icon](place(at % side), place(Math.floor(at / side)));
      pixels.set([...color, 255 * min(1, max(0, 0.5 - outside))], 4 * at);
    }
    made.set(key, { width: side, height: side, pixels });
  }
  return made.get(key)!;
}
