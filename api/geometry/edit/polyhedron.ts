/** Flat-faced solids as lists of polygons. */
import {
  add,
  along,
  cross,
  distance,
  dot,
  heightAbove,
  length,
  mean,
  meet,
  perpendicular,
  type Plane,
  scale,
  subtract,
  TOLERANCE,
} from "../math/vector.ts";
import type { Vec3 } from "../objects/mod.ts";

/** The points, less those within the tolerance of an earlier one. */
export function distinctPoints(points: readonly Vec3[]): Vec3[] {
  const kept: Vec3[] = [];
  for (const point of points) if (kept.every((other) => distance(point, other) >= TOLERANCE)) kept.push(point);
  return kept;
}

export function isBehindAll(planes: readonly Plane[], point: Vec3): boolean {
  return planes.every((plane) => heightAbove(plane, point) < TOLERANCE);
}

/** For each plane, the corners of its face of the solid behind them all, counter-clockwise from outside. */
export function polygonsOf(planes: readonly Plane[]): Vec3[][] {
  const corners: Vec3[] = [];
  for (let i = 0; i < planes.length; i++) {
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) {
        const point = meet(planes[i], planes[j], planes[k]);
        if (point && isBehindAll(planes, point)) corners.push(point);
      }
    }
  }
  const distinct = distinctPoints(corners);
  return planes.map((plane) => wind(distinct.filter((point) => heightAbove(plane, point) > -TOLERANCE), plane.normal));
}

/** The corners of a convex polygon, put counter-clockwise about a unit normal. */
function wind(corners: readonly Vec3[], normal: Vec3): Vec3[] {
  if (corners.length < 3) return [];
  const middle = mean(corners), u = perpendicular(normal), v = cross(normal, u);
  const angle = (point: Vec3): number => Math.atan2(dot(subtract(point, middle), v), dot(subtract(point, middle), u));
  return corners.toSorted((a, b) => angle(a) - angle(b));
}

/** The area, volume and centroid of polygons that are all wound the same way. */
export function measurePolygons(polygons: Iterable<readonly Vec3[]>): { area: number; volume: number; centroid: Vec3 } {
  let area = 0, volume = 0, moment: Vec3 = [0, 0, 0];
  // Sums about a point of the solid lose no digits when it is far from the origin.
  let origin: Vec3 | undefined;
  for (const polygon of polygons) {
    for (let at = 2; at < polygon.length; at++) {
      const from = origin ??= polygon[0];
      const [a, b, c] = [polygon[0], polygon[at - 1], polygon[at]].map((point) => subtract(point, from));
      const share = dot(a, cross(b, c)) / 6;
      area += length(cross(subtract(b, a), subtract(c, a))) / 2;
      volume += share;
      moment = along(moment, add(add(a, b), c), share / 4);
    }
  }
  return { area, volume: Math.abs(volume), centroid: add(origin ?? moment, scale(moment, volume && 1 / volume)) };
}
