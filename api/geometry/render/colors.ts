/** The colours in which numbers are shown. */
import type { Vec3 } from "../objects/vectors.ts";

const GOLDEN_ANGLE = 2.39996;
const RAMP: Vec3[] = [[70, 60, 150], [40, 130, 175], [70, 190, 130], [245, 225, 80]];

/** A colour for each whole number. Neighbours lie far apart. */
export function hueOf(label: number): Vec3 {
  return [0, 1, 2].map((part) =>
    Math.round(175 + 70 * Math.cos(label * GOLDEN_ANGLE + 1.2 - part * 2 * Math.PI / 3))
  ) as Vec3;
}

/** The colour of a quantity that lies this share of the way from its least to its most. */
export function rampOf(share: number): Vec3 {
  const place = (RAMP.length - 1) * Math.min(1, Math.max(0, share || 0));
  const step = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[step].map((low, part) => Math.round(low + (place - step) * (RAMP[step + 1][part] - low))) as Vec3;
}
