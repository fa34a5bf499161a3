/** The area inside the curves of a sketch, by the even-odd rule. */
import { along, distance, length, mean, scale, subtract, TOLERANCE, unit } from "../math/vector.ts";
import type { SketchArc, SketchObject, SketchSegment, Vec3 } from "../objects/mod.ts";
import { derivative, integrate } from "./quadrature.ts";

/** A point of the plane z = 0 for each s from 0 to 1. */
type Curve = (s: number) => Vec3;

/** The figures of a flat shape, in the coordinates of its sketch. */
export interface Outline {
  area: number;
  centroid: Vec3;
  /** The boundary, in no order. */
  curves: Curve[];
}

/** The inside of a sketch, or `undefined` if its curves do not close or are NURBS. */
export function outlineOf({ vertices, segments }: SketchObject): Outline | undefined {
  const curves = segments.map((segment) => curveOf(segment, vertices.map(([x, y]) => [x, y, 0])));
  const loops = curves.every((curve) => curve !== undefined) ? loopsOf(curves) : undefined;
  if (!loops?.length) return undefined;
  const polygons = loops.map((loop) => loop.flatMap((curve) => Array.from({ length: 64 }, (_, at) => curve(at / 64))));
  let area = 0, moment: Vec3 = [0, 0, 0];
  for (const [at, loop] of loops.entries()) {
    // Green's theorem: each of these is the integral of something over the inside.
    const around = (f: (x: number, y: number) => number): number =>
      loop.reduce((sum, curve) => sum + integrate((s) => f(curve(s)[0], curve(s)[1]) * derivative(curve, s)[1]), 0);
    const signed = around((x) => x),
      depth = polygons.filter((other, by) => by !== at && encloses(other, polygons[at][7])).length;
    const sign = Math.sign(signed) * (-1) ** depth;
    area += sign * signed;
    moment = along(moment, [around((x) => x * x / 2), around((x, y) => x * y), 0], sign);
  }
  return { area, centroid: scale(moment, 1 / area), curves: loops.flat() };
}

function curveOf(segment: SketchSegment, vertices: Vec3[]): Curve | undefined {
  if (segment.kind === "nurbs" || segment.kind === "text") return undefined;
  const points = (segment.kind === "bezier" ? segment.points : [segment.start, segment.end]).map((at) => vertices[at]);
  if (points.includes(undefined!)) return undefined;
  if (segment.kind === "arc") return arcOf(segment, points[0], points[1]);
  return (s) => {
    let row = points;
    while (row.length > 1) row = row.slice(1).map((point, at) => along(scale(row[at], 1 - s), point, s));
    return row[0];
  };
}

function arcOf({ radius, centerIsLeft, clockwise }: SketchArc, start: Vec3, end: Vec3): Curve {
  const [dx, dy] = unit(subtract(end, start)),
    rise = Math.sqrt(Math.max(0, radius ** 2 - distance(start, end) ** 2 / 4));
  const center = radius <= 0 ? end : along(mean([start, end]), [-dy, dx, 0], centerIsLeft ? rise : -rise);
  const angle = (point: Vec3): number => Math.atan2(point[1] - center[1], point[0] - center[0]);
  const turn = 2 * Math.PI, forward = (angle(end) - angle(start) + turn) % turn;
  const sweep = radius <= 0 ? turn : clockwise ? forward - turn : forward, size = length(subtract(start, center));
  return (s) => along(center, [Math.cos(angle(start) + s * sweep), Math.sin(angle(start) + s * sweep), 0], size);
}

/** Joins curves end to end, turning them round as needed. */
function loopsOf(curves: Curve[]): Curve[][] | undefined {
  const rest = [...curves], loops: Curve[][] = [];
  for (let first = rest.pop(); first; first = rest.pop()) {
    const loop = [first];
    const touches = (point: Vec3): boolean => distance(point, loop.at(-1)!(1)) < TOLERANCE;
    while (!touches(first(0))) {
      const at = rest.findIndex((curve) => touches(curve(0)) || touches(curve(1)));
      if (at < 0) return undefined;
      const [next] = rest.splice(at, 1);
      loop.push(touches(next(0)) ? next : (s) => next(1 - s));
    }
    loops.push(loop);
  }
  return loops;
}

function encloses(polygon: Vec3[], [x, y]: Vec3): boolean {
  const crossings = polygon.filter(([ax, ay], at) => {
    const [bx, by] = polygon.at(at - 1)!;
    return (ay > y) !== (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax);
  });
  return crossings.length % 2 === 1;
}
