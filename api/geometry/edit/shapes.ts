/** Solids from the dimensions by which people give them. */
import {
  add,
  along,
  AXES,
  type Axis,
  cross,
  directionOf,
  distance,
  heightAbove,
  length,
  mean,
  perpendicular,
  type Plane,
  planeAt,
  planeThrough,
  scale,
  subtract,
  unit,
  withLength,
} from "../math/vector.ts";
import type { Arb8Object, EllObject, TgcObject, Vec3 } from "../objects/mod.ts";
import { arb } from "./arb.ts";
import { checkGeometry } from "./errors.ts";

/** Lengths up to this many millimetres count as zero. */
const LEAST_LENGTH = 1e-8;

/** Throws unless each named length or vector is above zero. */
export function requirePositive(dimensions: Record<string, number | Vec3>): void {
  for (const [name, value] of Object.entries(dimensions)) {
    checkGeometry((typeof value === "number" ? value : length(value)) > LEAST_LENGTH, `the ${name} must be above zero`);
  }
}

/** A box along the axes, between its lowest and highest corners. */
export function box(low: Vec3, high: Vec3): Arb8Object {
  const wrong = low.findIndex((value, axis) => !(value < high[axis]));
  checkGeometry(wrong < 0, `${"XYZ"[wrong]}MIN must be less than ${"XYZ"[wrong]}MAX`);
  const end = (
    x: number,
  ): Vec3[] => [[x, low[1], low[2]], [x, high[1], low[2]], [x, high[1], high[2]], [x, low[1], high[2]]];
  return { type: "arb8", points: [...end(high[0]), ...end(low[0])] };
}

/** Four corners of a face, swept along a vector. */
export function prism(face: readonly Vec3[], sweep: Vec3): Arb8Object {
  return { type: "arb8", points: [...face, ...face.map((corner) => add(corner, sweep))] };
}

/** A box from one corner and its three edges. */
export function parallelepiped(corner: Vec3, height: Vec3, width: Vec3, depth: Vec3): Arb8Object {
  requirePositive({ height, width, depth });
  return prism([corner, add(corner, width), add(add(corner, width), height), add(corner, height)], depth);
}

/** Half of a {@linkcode parallelepiped}: the triangle of `height` and `width`, swept along `depth`. */
export function wedge(corner: Vec3, height: Vec3, width: Vec3, depth: Vec3): Arb8Object {
  requirePositive({ height, width, depth });
  const wide = add(corner, width), high = add(corner, height);
  return arb([wide, high, add(high, depth), add(wide, depth), corner, add(corner, depth)]);
}

/** A sphere. */
export function sphere(center: Vec3, radius: number): EllObject {
  requirePositive({ radius });
  return { type: "ell", center, a: [radius, 0, 0], b: [0, radius, 0], c: [0, 0, radius] };
}

/** An ellipsoid of revolution about the semi-axis `axis`. */
export function spheroid(center: Vec3, axis: Vec3, radius: number): EllObject {
  requirePositive({ axis, radius });
  const [b, c] = crossSection(axis);
  return { type: "ell", center, a: axis, b: scale(b, radius), c: scale(c, radius) };
}

/** An ellipsoid of revolution from its foci and the whole length of its long axis. */
export function spheroidByFoci(first: Vec3, second: Vec3, axisLength: number): EllObject {
  const apart = distance(first, second);
  requirePositive({ "distance between the foci": apart });
  checkGeometry(axisLength > apart, "the axis must be longer than the distance between the foci");
  const axis = withLength(subtract(second, first), axisLength / 2);
  return spheroid(mean([first, second]), axis, Math.sqrt(axisLength ** 2 - apart ** 2) / 2);
}

/** A right circular cone with a flat top, or with one radius a cylinder. */
export function cone(base: Vec3, height: Vec3, radius: number, topRadius: number = radius): TgcObject {
  requirePositive({ height, radius, "radius of the top": topRadius });
  const [u, v] = crossSection(height);
  const [a, b, c, d] = [scale(u, radius), scale(v, radius), scale(u, topRadius), scale(v, topRadius)];
  return { type: "tgc", base, height, a, b, c, d };
}

/** A right circular cylinder, from the centre of its base. */
export function cylinder(base: Vec3, height: Vec3, radius: number): TgcObject {
  return cone(base, height, radius);
}

/** A cone from the semi-axes of its base and the lengths of those of its top, which are the same by default. */
export function ellipticalCone(base: Vec3, height: Vec3, a: Vec3, b: Vec3, top?: [number, number]): TgcObject {
  requirePositive({ height, "axis A": a, "axis B": b, "size of the top": Math.min(...top ?? [1]) });
  const [c, d] = top ? [withLength(a, top[0]), withLength(b, top[1])] : [a, b];
  return { type: "tgc", base, height, a, b, c, d };
}

function crossSection(axis: Vec3): [Vec3, Vec3] {
  const first = perpendicular(axis);
  return [first, unit(cross(axis, first))];
}

/** A point of a plane, of which one coordinate is to be worked out. */
export interface PartialPoint {
  /** The coordinate that is not known. */
  solve: Axis;
  /** The other two, in the order x, y, z. */
  known: [number, number];
}

function completePoint(plane: Plane, { solve, known }: PartialPoint): Vec3 {
  const axis = "xyz".indexOf(solve);
  checkGeometry(
    Math.abs(plane.normal[axis]) > 1e-12,
    `the face is parallel to ${solve}, so ${solve} cannot be solved for`,
  );
  const point = known.toSpliced(axis, 0, 0) as Vec3;
  return along(point, AXES[solve], -heightAbove(plane, point) / plane.normal[axis]);
}

function plate(face: Vec3[], { normal }: Plane, thickness: number): Arb8Object {
  checkGeometry(thickness !== 0, "the thickness must not be zero");
  return prism(face, scale(normal, thickness));
}

/** A plate from three corners of a face and part of the fourth. It thickens by the right-hand rule. */
export function plateThrough(corners: [Vec3, Vec3, Vec3], fourth: PartialPoint, thickness: number): Arb8Object {
  const plane = planeThrough(...corners);
  checkGeometry(plane, "the three points are in a line");
  return plate([...corners, completePoint(plane, fourth)], plane, thickness);
}

/** A plate from one corner, the angles of its normal in degrees, and part of each other corner of that face. */
export function plateFacing(
  corner: Vec3,
  angles: { rotation: number; fallback: number },
  others: [PartialPoint, PartialPoint, PartialPoint],
  thickness: number,
): Arb8Object {
  const plane = planeAt(corner, directionOf(angles.rotation, angles.fallback));
  return plate([corner, ...others.map((other) => completePoint(plane, other))], plane, thickness);
}

/** A plate 20 inches square and 2 thick, with a corner at the origin and its normal at these angles in degrees. */
export function standardPlate(rotation: number, fallback: number): Arb8Object {
  const normal = directionOf(rotation, fallback);
  const across = perpendicular(normal);
  return parallelepiped([0, 0, 0], scale(across, -508), withLength(cross(across, normal), 508), scale(normal, -50.8));
}
