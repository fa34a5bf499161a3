import type { Vec3 } from "../objects/vectors.ts";
import { Picture } from "../render/picture.ts";
import { type Table, table } from "./sheet.ts";

/** The colour of nothing. */
export const EMPTY: Vec3 = [240, 240, 240];

/** A picture from the colour of each pixel, counted from the top left. */
export function painted(width: number, height: number, colorAt: (x: number, y: number) => Vec3): Picture {
  const pixels = new Uint8Array(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    pixels.set(colorAt(pixel % width, Math.floor(pixel / width)), 4 * pixel);
  }
  return new Picture(width, height, pixels);
}

/** What the colours of a quantity stand for, at five values that `round` may tidy. */
export function colorScale(
  heading: string,
  [least, most]: number[],
  colorOf: (value: number) => Vec3,
  round: (value: number) => number = Number,
): Table {
  const values = new Set([0, 0.25, 0.5, 0.75, 1].map((share) => round(least + share * (most - least))));
  return table("Colours", [...values], { "": (value) => ({ swatch: colorOf(value) }), [heading]: (value) => value });
}
