/** Solids that fit onto others: caps, points, fillets, roofs and arches. */
import {
  add,
  along,
  distance,
  heightAbove,
  length,
  mean,
  planeThrough,
  scale,
  subtract,
  unit,
  withLength,
} from "../math/vector.ts";
import type { Arb8Object, EllObject, PartObject, TgcObject, TorObject, Vec3 } from "../objects/mod.ts";
import { arb } from "./arb.ts";
import { checkGeometry } from "./errors.ts";
import { cylinder, ellipticalCone, requirePositive } from "./shapes.ts";

/** An end of a cylinder. */
export type End = "base" | "top";

/** The radius in millimetres of a cone's tip, which may not be zero. */
const TIP = 1e-6;

function endOf(solid: TgcObject, end: End): { center: Vec3; outward: Vec3; a: Vec3; b: Vec3 } {
  return end === "base"
    ? { center: solid.base, outward: scale(solid.height, -1), a: solid.a, b: solid.b }
    : { center: add(solid.base, solid.height), outward: solid.height, a: solid.c, b: solid.d };
}

/** An ellipsoid that rounds an end of a cylinder. */
export function capOn(solid: TgcObject, end: End, height: number = length(solid.a)): EllObject {
  requirePositive({ height });
  const { center, outward, a, b } = endOf(solid, end);
  return { type: "ell", center, a, b, c: withLength(outward, height) };
}

/** A cone from an end of a cylinder to a point. */
export function pointOn(solid: TgcObject, end: End, apex: Vec3): TgcObject {
  const { center, a, b } = endOf(solid, end);
  return ellipticalCone(center, subtract(apex, center), a, b, [TIP, TIP]);
}

/** A torus that rounds the rim of a disc. */
export function rimOf({ base, height, a }: TgcObject): TorObject {
  const [majorRadius, minorRadius] = [length(a), length(height) / 2];
  checkGeometry(minorRadius < majorRadius, "the cylinder must be less high than it is wide");
  return { type: "tor", center: along(base, height, .5), normal: unit(height), majorRadius, minorRadius };
}

/** A cylinder that fills the hole of a torus. */
export function plugOf({ center, normal, majorRadius, minorRadius }: TorObject): TgcObject {
  return cylinder(along(center, normal, minorRadius), scale(normal, -2 * minorRadius), majorRadius);
}

/** The parts of a fillet around an end of a cylinder, which is the collar less the groove and the cylinder. */
export function filletOn(solid: TgcObject, end: End, radius: number): { collar: TgcObject; groove: TorObject } {
  requirePositive({ thickness: radius });
  const { center, outward } = endOf(solid, end), normal = unit(solid.height), majorRadius = length(solid.a) + radius;
  const inside = along(center, unit(outward), -radius);
  return {
    collar: cylinder(end === "base" ? center : inside, scale(normal, radius), majorRadius),
    groove: { type: "tor", center: inside, normal, majorRadius, minorRadius: radius },
  };
}

/** The particle whose ends are two spheres. */
export function particleBetween(first: EllObject, second: EllObject): PartObject {
  const height = subtract(second.center, first.center);
  requirePositive({ "distance between the spheres": height });
  return { type: "part", base: first.center, height, baseRadius: length(first.a), topRadius: length(second.a) };
}

function cornersOf({ points }: Arb8Object, face: string): Vec3[] {
  checkGeometry(
    /^[1-8]{4}$/.test(face) && new Set(face).size === 4,
    `a face is four corners, such as 1234, not ${face}`,
  );
  return [...face].map((digit) => points[Number(digit) - 1]);
}

/** A roof on a face of a box. Its ridge starts over the face's first edge, or with `turned` over its second. */
export function roofOn(solid: Arb8Object, face: string, height: number, turned: boolean): Arb8Object {
  const corners = cornersOf(solid, face), plane = planeThrough(corners[0], corners[1], corners[2]);
  checkGeometry(plane, `the corners ${face} are in a line`);
  const rise = scale(plane.normal, heightAbove(plane, mean(solid.points)) > 0 ? -height : height);
  const [a, b, c, d] = turned ? [...corners.slice(1), corners[0]] : corners;
  return arb([a, b, c, d, add(mean([a, b]), rise), add(mean([c, d]), rise)]);
}

/** A cylinder that rounds a face of a box. It lies along the face's first edge. */
export function archOn(solid: Arb8Object, face: string): TgcObject {
  const [a, b, , d] = cornersOf(solid, face);
  return cylinder(mean([a, d]), subtract(b, a), distance(a, d) / 2);
}
