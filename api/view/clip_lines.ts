/**
 * Clips one solid's lines to the surface of its region.
 *
 * A line lies on the surface of its own solid, where a ray cannot tell inside from outside. So four rays run beside it,
 * a hair away, through each solid near it; the line shows where the region is on some of its sides and not on others.
 */
import { add, along, cross, length, perpendicular, pointAt, scale, subtract, unit } from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/mod.ts";
import type { Scene } from "../geometry/scene.ts";
import type { Bounds } from "../geometry/scene/types.ts";
import { leavesIn, type Rule, simplify } from "./boolean_rule.ts";
import { boundsOf, transformAll } from "./lines.ts";

/** One use of a solid. Its lines and bounds are in model space, and its scene in its own. */
export interface Part {
  lines: Float64Array;
  bounds: Bounds;
  toSolid: Matrix;
  scene: Scene;
  /** Whether its lines are true edges, and not chords that cut below a curved surface. */
  faceted: boolean;
}

/** For each side of a line, the fractions of its length at which that side enters and leaves a part. */
type Crossings = number[][];

const HAIR = 0.003;
/** Radians around a line, at which the rays run. They are askew so as not to lie in the faces of a box. */
const SIDES = [0, 1, 2, 3].map((quarter) => 0.7 + quarter * Math.PI / 2);

/** The stretches of a part's lines that are on the surface of what `region` describes, six numbers each. */
export function clipLines(part: Part, region: Rule<Part>): ArrayLike<number> {
  const nearby = simplify(region, (other) => other === part || reaches(other, part.bounds) ? undefined : false);
  const parts = leavesIn(nearby);
  if (!parts.includes(part)) return [];
  if (parts.length === 1) return part.lines;
  const lines = Array.from(
    { length: part.lines.length / 6 },
    (_, index) => new Line(part.lines.subarray(6 * index, 6 * index + 6)),
  );
  for (const other of parts) if (other !== part) shoot(lines.filter(({ bounds }) => reaches(other, bounds)), other);
  const rules = lines.map((line) => simplify(nearby, (other) => other === part ? undefined : line.isAllIn(other)));
  const inDoubt = lines.filter((_, index) => leavesIn(rules[index]).length > 1);
  shoot(inDoubt, part);
  return lines.flatMap((line, index) => {
    const left = leavesIn(rules[index]);
    return !left.includes(part)
      ? []
      : left.length === 1
      ? [...line.start, ...line.end]
      : line.visible(part, rules[index]);
  });
}

function reaches({ scene, bounds }: Part, { min, max }: Bounds): boolean {
  return scene.infinite ||
    min.every((low, axis) => low <= bounds.max[axis] + HAIR && max[axis] >= bounds.min[axis] - HAIR);
}

/** Records where the rays beside some lines cross a part. */
function shoot(lines: Line[], part: Part): void {
  if (lines.length === 0) return;
  const rays = new Float64Array(6 * SIDES.length * lines.length);
  lines.forEach((line, index) => rays.set(line.beside, 6 * SIDES.length * index));
  transformAll(part.toSolid, rays);
  for (let at = 0; at < rays.length; at += 6) {
    for (let axis = 0; axis < 3; axis++) rays[at + 3 + axis] -= rays[at + axis];
  }
  const { offsets, distances } = part.scene.shoot(rays, { threads: 1 });
  lines.forEach((line, index) => {
    const first = SIDES.length * index;
    if (offsets[first] === offsets[first + SIDES.length]) return;
    const span = length(pointAt(rays, 2 * first + 1));
    line.crossings.set(
      part,
      SIDES.map((_, side) => {
        const ends: number[] = [];
        for (let end = 2 * offsets[first + side]; end < 2 * offsets[first + side + 1]; end++) {
          ends.push(distances[end] / span);
        }
        return ends;
      }),
    );
  });
}

function isInside(ends: number[] | undefined, at: number): boolean {
  return (ends ?? []).reduce((inside, end) => inside !== end < at, false);
}

class Line {
  readonly start: Vec3;
  readonly end: Vec3;
  readonly bounds: Bounds;
  readonly crossings: Map<Part, Crossings> = new Map();
  #beside: number[] | undefined;

  constructor(ends: Float64Array) {
    [this.start, this.end, this.bounds] = [pointAt(ends, 0), pointAt(ends, 1), boundsOf(ends)!];
  }

  /** The two ends of each of the lines beside it. */
  get beside(): number[] {
    if (this.#beside) return this.#beside;
    const span = subtract(this.end, this.start);
    const way: Vec3 = length(span) > 1e-6 ? span : [HAIR, 0, 0];
    const first = perpendicular(way), second = cross(unit(way), first);
    return this.#beside = SIDES.flatMap((angle) => {
      const from = along(this.start, add(scale(first, Math.cos(angle)), scale(second, Math.sin(angle))), HAIR);
      return [...from, ...add(from, way)];
    });
  }

  /** Whether it is wholly inside a part or wholly outside; undefined if it is neither. */
  isAllIn(part: Part): boolean | undefined {
    const sides = this.crossings.get(part);
    if (!sides) return false;
    const inside = isInside(sides[0], 0.5);
    return sides.every((ends) => isInside(ends, 0.5) === inside && ends.every((end) => end <= 0 || end >= 1))
      ? inside
      : undefined;
  }

  visible(part: Part, rule: Rule<Part>): number[] {
    const cuts = leavesIn(rule).flatMap((other) => this.crossings.get(other)?.flat() ?? []).filter((at) =>
      at > 0 && at < 1
    );
    const stops = [0, ...new Set(cuts.sort((a, b) => a - b)), 1];
    const stretches: [from: number, to: number][] = [];
    for (let index = 1; index < stops.length; index++) {
      const [from, to] = [stops[index - 1], stops[index]];
      if (!this.#isOnSurface(part, rule, (from + to) / 2)) continue;
      if (stretches.at(-1)?.[1] === from) stretches.at(-1)![1] = to;
      else stretches.push([from, to]);
    }
    const span = subtract(this.end, this.start);
    return stretches
      .filter(([from, to]) => to - from === 1 || (to - from) * length(span) > 10 * HAIR)
      .flatMap((stretch) => stretch.flatMap((at) => along(this.start, span, at)));
  }

  #isOnSurface(part: Part, rule: Rule<Part>, at: number): boolean {
    const sides = SIDES.map((_, side) => (other: Part) => isInside(this.crossings.get(other)?.[side], at));
    if (new Set(sides.map((inside) => simplify(rule, inside))).size > 1) return true;
    const within = sides.filter((inside) => inside(part));
    if (part.faceted && within.length > 0) return false;
    // The rays all missed the part's surface, so ask whether crossing that surface here would change anything.
    return (within.length > 0 ? within : sides).some((inside) =>
      typeof simplify(rule, (other) => other === part ? undefined : inside(other)) !== "boolean"
    );
  }
}
