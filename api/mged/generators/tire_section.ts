/** The ellipses of a tyre's section, and the solids that they sweep about the y axis. */
import { invalid } from "../../../ffi/billet_error.ts";
import { cone } from "../../geometry/edit/shapes.ts";
import { rotation } from "../../geometry/math/matrix.ts";
import type { EtoObject, Matrix, TgcObject } from "../../geometry/objects/mod.ts";

/** The ellipse whose top is the running surface. */
export interface Crown {
  /** The radius in the middle of the tread, and at its edges. */
  top: number;
  edge: number;
  halfTread: number;
  /** The ellipse's half axes: along the radius, and along y. */
  depth: number;
  across: number;
}

/** One half axis of an ellipse that reaches `reach` along it at this `part` of the other. */
export function widthThrough(reach: number, part: number): number {
  return reach / Math.sqrt(1 - part * part);
}

/** A cylinder or a cone on the y axis. */
export function drum(from: number, to: number, radius: number, endRadius: number = radius): TgcObject {
  return cone([0, from, 0], [0, to - from, 0], radius, endRadius);
}

/** An ellipse with these half axes, swept at a radius. */
export function ring(y: number, radius: number, across: number, depth: number): EtoObject {
  const majorAxis: EtoObject["majorAxis"] = across >= depth ? [0, across, 0] : [0, 0, depth];
  return { type: "eto", center: [0, y, 0], normal: [0, 1, 0], majorAxis, radius, minorRadius: Math.min(across, depth) };
}

export function crownRing({ top, depth, across }: Crown): EtoObject {
  return ring(0, top - depth, across, depth);
}

/** The turns about y that space some copies evenly; the last is a whole one. */
export function evenTurns(count: number): Matrix[] {
  return Array.from({ length: count }, (_, copy) => rotation([0, 360 * ((copy + 1) % count) / count, 0]));
}

/** The ring on one side, 1 or -1; and how far from the middle plane it reaches at a radius. */
export interface Shoulder {
  (side: number): EtoObject;
  widthAt(radius: number): number;
}

/** The ellipse that is widest, `halfWidth` from the middle, at `radius`, and that meets the crown's edge: smoothly, if one within the tyre can. */
export function shoulderOf(
  { top, edge, halfTread, depth, across }: Crown,
  halfWidth: number,
  radius: number,
): Shoulder {
  const slope = (depth / across) ** 2 * halfTread / (edge - top + depth);
  const [out, up] = [halfWidth - halfTread, edge - radius];
  if (!(out > 0 && up > 0)) {
    throw invalid("no sidewall has these sizes; it needs a larger ratio, a thinner wall or tread, or a lower -s");
  }
  // From the ellipse's centre to the crown's edge, along y.
  const smooth = slope * out * out / (up - 2 * slope * out),
    inset = smooth > 0 ? Math.min(smooth, halfTread) : halfTread;
  const a = inset + out, b = widthThrough(up, inset / a), y = halfWidth - a;
  return Object.assign((side: number) => ring(side * y, radius, a, b), {
    widthAt: (at: number) => y + a * Math.sqrt(Math.max(0, 1 - ((at - radius) / b) ** 2)),
  });
}
