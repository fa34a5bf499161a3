/** Measuring. Points and faces come from rays at the exact solids; the meshes only say where there may be a corner. */
import { along, cross, DEGREE, distance, dot, length, pointAt, subtract, unit } from "../../../geometry/math/vector.ts";
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import type { Surface } from "../../../view/shaded/surface.ts";
import type { Camera } from "../camera.ts";
import type { Fact } from "../subject.ts";
import { lengthText } from "../theme.ts";

/** Where a ray meets a region. */
export interface Touch {
  point: Vec3;
  normal: Vec3;
  region: number;
}

/** One end of a measurement. A `face` is flat, and a `point` is on any other surface. */
export interface Spot extends Touch {
  kind: "corner" | "face" | "point";
  /** Of the cylinder or sphere that it is on. */
  diameter?: number;
}

/** A click within this many pixels of a corner takes the corner. */
const SNAP_PIXELS = 8;
/** The pixels between the rays that tell what kind of face it is. */
const PROBE = 0.25;
/** Normals that differ by less than this, in radians, are the same. */
const PARALLEL = 1e-7;

const corners = new WeakMap<Surface, Vec3[]>();

/** What a click at a pixel would measure from. `touch` shoots the ray of a pixel. */
export function spotAt(
  x: number,
  y: number,
  camera: Camera,
  touch: (x: number, y: number) => Touch | undefined,
  surfaceOf: (region: number) => Surface | undefined,
): Spot | undefined {
  const ring = (x: number, y: number, radius: number, count: number): (Touch | undefined)[] =>
    Array.from({ length: count }, (_, at) => {
      const angle = 2 * Math.PI * (at + 0.3) / count;
      return touch(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    });
  const pixel = camera.size / camera.width, hit = touch(x, y);
  const regions = new Set([hit, ...ring(x, y, SNAP_PIXELS, 8)].flatMap((near) => near?.region ?? []));
  const candidates = [...regions].flatMap((region) =>
    cornersOf(surfaceOf(region)).flatMap((point) => {
      const at = camera.pixelOf(point), gap = at ? Math.hypot(at[0] - x, at[1] - y) : Infinity;
      return gap <= SNAP_PIXELS ? [{ region, point, at: at!, gap }] : [];
    })
  );
  for (const { region, point, at } of candidates.sort((a, b) => a.gap - b.gap).slice(0, 8)) {
    // It is in sight, and exact, if all the faces that are seen around it are planes through it.
    const near = ring(at[0], at[1], 1, 12).filter((it) =>
      it?.region === region && distance(it.point, point) < 8 * pixel
    );
    const through = (it?: Touch): boolean => Math.abs(dot(it!.normal, subtract(it!.point, point))) < 1e-5 * pixel;
    if (near.length > 0 && near.every(through)) return { kind: "corner", region, point, normal: near[0]!.normal };
  }
  if (!hit) return undefined;
  const around = ring(x, y, PROBE, 6).filter((it): it is Touch => it?.region === hit.region);
  const same = around.filter(({ normal }) => distance(normal, hit.normal) < PARALLEL);
  // Along a cylinder two of the rays may agree; beside an edge up to three may not.
  if (same.length >= 3) return { ...hit, kind: "face" };
  return { ...hit, kind: "point", diameter: around.length === 6 ? diameterAt(hit, around) : undefined };
}

/** What lies between two spots, and the line that shows it. */
export function measurementOf(one: Spot, other: Spot): { facts: Fact[]; ends: Vec3[]; label: string } {
  const step = subtract(other.point, one.point), faces = [one, other].filter(({ kind }) => kind === "face");
  const span = `${lengthText(length(step), 6)} mm`;
  const facts: Fact[] = [["distance", span], ["x, y, z", step.map((part) => lengthText(Math.abs(part))).join(", ")]];
  const sine = length(cross(one.normal, other.normal));
  if (faces.length === 2 && sine > 10 * PARALLEL) {
    const angle = `${lengthText(180 - Math.atan2(sine, dot(one.normal, other.normal)) / DEGREE)}°`;
    return { facts: [["angle", angle], ...facts], ends: [one.point, other.point], label: `${span}, ${angle}` };
  }
  if (faces.length === 0) return { facts, ends: [one.point, other.point], label: span };
  const [face, from] = faces[0] === one ? [one, other.point] : [other, one.point];
  const height = dot(subtract(from, face.point), face.normal), label = `${lengthText(Math.abs(height), 6)} mm`;
  const square: Fact = [faces.length === 2 ? "gap" : "to face", label];
  return { facts: [square, ...facts], ends: [from, along(from, face.normal, -height)], label };
}

export function measuredFacts(spots: readonly Spot[]): Fact[] {
  const ends = spots.flatMap(({ kind, point, diameter }): Fact[] => {
    const place: Fact = [kind, point.map((part) => lengthText(part)).join(", ")];
    return diameter ? [place, ["diameter", `${lengthText(diameter)} mm`]] : [place];
  });
  if (spots.length === 2) return [...measurementOf(spots[0], spots[1]).facts, ...ends];
  return [...ends, ["", `Click ${spots.length ? "a second" : "a"} corner, face or point.`]];
}

/** On a sphere, or across the axis of a cylinder, each step along the surface is the radius times that of the normal. */
function diameterAt({ point, normal }: Touch, around: Touch[]): number | undefined {
  const steps = around.map((it) => [subtract(it.point, point), subtract(it.normal, normal)]);
  const [step, turn] = steps.reduce((best, it) => length(it[1]) > length(best[1]) ? it : best);
  const [radius, axis] = [dot(step, turn) / dot(turn, turn), unit(cross(normal, turn))];
  const fits = (free: Vec3): boolean =>
    steps.every(([moved, turned]) => {
      const miss = along(moved, turned, -radius);
      return length(along(miss, free, -dot(miss, free))) < 1e-6 * length(step);
    });
  return fits([0, 0, 0]) || fits(axis) ? 2 * Math.abs(radius) : undefined;
}

/** The points at which three or more sharp edges meet. */
function cornersOf(surface: Surface | undefined): Vec3[] {
  if (!surface) return [];
  if (!corners.has(surface)) {
    const ends = Map.groupBy(Array.from(surface.edges, (vertex) => pointAt(surface.positions, vertex)), String);
    corners.set(surface, [...ends.values()].filter((meeting) => meeting.length > 2).map(([point]) => point));
  }
  return corners.get(surface)!;
}
