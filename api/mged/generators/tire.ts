/** A tyre about the y axis, whose section is made of ellipses; with its air, and perhaps a tread and a wheel. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { requirePositive } from "../../geometry/edit/shapes.ts";
import { Parts } from "./parts.ts";
import { type Crown, crownRing, drum, ring, shoulderOf, widthThrough } from "./tire_section.ts";
import { addTread, type Tread } from "./tire_tread.ts";
import { addWheel } from "./tire_wheel.ts";

/** Lengths are millimetres. */
export interface TireSize {
  width: number;
  /** The height of the sidewall, as a percentage of the width. */
  ratio: number;
  rimDiameter: number;
  rimWidth?: number;
  /** The radius at which the tyre is widest. */
  widestAt?: number;
  thickness?: number;
  tread?: Tread;
  wheel: boolean;
}

/** The tread's part of the width, which is the rim's too unless that is given. */
const TREAD_SHARE = 0.8;
/** The part of the sidewall's height that is below its widest point; also the depth of the crown's ellipse. */
const LOWER_SHARE = 0.4;
const FINISH = "plastic {di 0.8 sp 0.2}";

/** The outside or the inside of the casing. Widths are from the middle. */
interface Surface {
  crown: Crown;
  halfWidth: number;
  halfRim: number;
  widestAt: number;
  rim: number;
}

/** Adds all that is within a surface and outside the rim, as `tire-KIND.c`. */
function addBody(parts: Parts, kind: "solid" | "cut", { crown, halfWidth, halfRim, widestAt, rim }: Surface): string {
  const { halfTread, edge } = crown,
    solid = (stem: string, object: Parameters<Parts["add"]>[1]): string => parts.add(`${stem}-${kind}.s`, object);
  const group = (stem: string, ...terms: string[]): string => parts.combine(`tire-${stem}-${kind}.c`, terms);
  const shoulder = shoulderOf(crown, halfWidth, widestAt);
  const lowerDepth = widthThrough(widestAt - rim, halfRim / halfWidth);
  const sideClip = solid("EllClip", drum(-1.1 * halfWidth, 1.1 * halfWidth, widestAt));
  const rimClip = solid("InnerClip", drum(-1.1 * halfWidth, 1.1 * halfWidth, rim));
  const topClip = solid("TopClip", drum(-1.01 * crown.across, 1.01 * crown.across, edge));
  const cones = Math.abs(halfTread - halfRim) < 1e-6
    ? []
    : ([["Left", -1], ["Right", 1]] as const).map(([side, sign]) =>
      (halfRim < halfTread ? "- " : "") + solid(`${side}Cone`, drum(sign * halfTread, sign * halfRim, edge, rim))
    );
  const middle = [solid("InnerSolid", drum(-halfTread, halfTread, edge)), ...cones];
  const [right, left] = [solid("Ellipse2", shoulder(1)), solid("Ellipse4", shoulder(-1))];
  const lower = group(
    "lower-sides-shapes",
    solid("Ellipse3", ring(0, widestAt, halfWidth, lowerDepth)),
    `+ ${sideClip}`,
  );
  return parts.combine(`tire-${kind}.c`, [
    group("slick-tread", solid("Ellipse1", crownRing(crown)), `- ${topClip}`),
    group("upper-sides", right, `- ${sideClip}`, left, `- ${sideClip}`),
    group("lower-sides", lower, `- ${rimClip}`),
    group(
      "solid",
      ...halfRim < halfTread ? [...middle, `- ${rimClip}`] : middle.flatMap((term) => [term, `- ${rimClip}`]),
    ),
  ]);
}

/** Adds the combination `name`, of a region each for the rubber, the air and the wheel. */
export function addTire(db: Database, name: string, size: TireSize): void {
  const { width, ratio, rimDiameter, rimWidth = TREAD_SHARE * width, tread } = size;
  const [rim, height] = [rimDiameter / 2, width * ratio / 100];
  const { widestAt = rim + LOWER_SHARE * height } = size, drop = ratio / 1000 * widestAt, { thickness = drop } = size;
  requirePositive({ width, ratio, "rim's diameter": rimDiameter, "rim's width": rimWidth, thickness });
  if (rimWidth >= width) throw invalid(`the rim, ${rimWidth} mm wide, must be narrower than the tyre`);
  if (2 * thickness >= rimWidth) throw invalid(`walls ${thickness} mm thick leave no room on a rim of ${rimWidth} mm`);
  if (!(widestAt > rim && widestAt < rim + height)) {
    throw invalid(`the widest point must be at a radius between ${rim} and ${rim + height} mm`);
  }
  const [outside, depth] = [rim + height, LOWER_SHARE * height], casing = outside - (tread?.depth ?? 0);
  const crownAt = (top: number, halfWidth: number, fall: number): Crown => {
    if (fall >= depth) throw invalid("the sidewall is too low for a rim of this diameter");
    const halfTread = TREAD_SHARE * halfWidth;
    return { top, depth, halfTread, edge: top - fall, across: widthThrough(halfTread, 1 - fall / depth) };
  };
  const [outer, inner] = [0, thickness].map((inset): Surface => ({
    crown: crownAt(casing - inset, width / 2 - inset, drop * (casing - inset) / casing),
    halfWidth: width / 2 - inset,
    halfRim: rimWidth / 2 - inset,
    widestAt,
    rim,
  }));

  const parts = new Parts((part) => part === "" ? name : part.replace(/(\.[scr])?$/, (end) => `-${name}${end}`));
  const [body, hollow] = [addBody(parts, "solid", outer), addBody(parts, "cut", inner)];
  const rubber = [body, `- ${hollow}`], air = [hollow];
  if (tread) {
    const side = shoulderOf(outer.crown, width / 2, widestAt).widthAt(outside - depth);
    rubber.push(addTread(parts, tread, crownAt(outside, width / 2, drop), side, body));
  }
  const inRim = parts.add("Air-Cyl.s", drum(-rimWidth / 2, rimWidth / 2, rim));
  const wheel = size.wheel ? addWheel(parts, rim, rimWidth / 2, thickness / 2) : undefined;
  if (wheel) air.unshift(parts.combine("wheel-air.c", [inRim, `- ${wheel.outline}`]));
  parts.combine("", [
    parts.combine("tire.r", rubber, { region: true, color: [40, 40, 40], shader: FINISH }),
    parts.combine("air.r", air, { region: true, airCode: 1, shader: "air" }),
    ...wheel ? [parts.combine("wheel.r", wheel.metal, { region: true, color: [217, 217, 217], shader: FINISH })] : [],
  ]);
  parts.store(db, "");
}
