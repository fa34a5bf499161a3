/**
 * Wireframes clipped to the surface of each region.
 *
 * A line lies on the surface of its own solid, where a ray cannot tell inside from outside. So four rays run beside it,
 * a hair away, through each solid near it; the line shows where the region is on some of its sides and not on others.
 */
import { BilletError } from "../../ffi/billet_error.ts";
import type { Database } from "../geometry/database.ts";
import type { Member } from "../geometry/database/objects.ts";
import { combinationNamed, pathMatrix, splitPath } from "../geometry/edit/paths.ts";
import { invert, multiply, transformPoint, transformVector } from "../geometry/math/matrix.ts";
import { add, along, cross, length, perpendicular, scale, subtract, unit } from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/mod.ts";
import type { Scene } from "../geometry/scene.ts";
import type { Bounds, HitBatch, Wireframe, WireframeSolid } from "../geometry/scene/types.ts";
import { boundsOf, cornersOf, pointAt } from "./lines.ts";

/** One use of a solid. Its lines are in model space, and its scene in its own. */
interface Part {
  path: string;
  matrix: Matrix;
  lines: number[];
  bounds: Bounds;
  scene: Scene;
  /** Whether its lines are true edges, and not chords that cut below a curved surface. */
  faceted: boolean;
}

/** Whether a point is in a combination, given which parts it is in. */
type Rule = (inside: (part: Part) => boolean) => boolean;

const HAIR = 0.003;
/** Radians around a line, at which the rays run. They are askew so as not to lie in the faces of a box. */
const SIDES = [0, 1, 2, 3].map((quarter) => 0.7 + quarter * Math.PI / 2);
const FACETED = new Set(["arb8", "arbn", "ars", "bot", "ebm", "half", "nmg", "vol"]);

/** Like `db.wireframe(path)`, with only those stretches of the lines that are on the surface of their region. */
export function evaluatedWireframe(db: Database, path: string): Wireframe {
  const plain = db.wireframe(path);
  const colors = new Map(plain.solids.map((solid) => [solid.path, solid.color]));
  const [solids, lines]: [WireframeSolid[], number[]] = [[], []];
  using reader = new TreeReader(db, new Set(colors.keys()));
  for (const { parts, rule } of reader.regions(splitPath(path), pathMatrix(db, path))) {
    for (const part of parts) {
      const firstLine = lines.length / 6;
      for (const coordinate of parts.length > 1 ? clip(part, parts, rule) : part.lines) lines.push(coordinate);
      const lineCount = lines.length / 6 - firstLine;
      solids.push({ path: part.path, color: colors.get(part.path), subtracted: false, firstLine, lineCount });
    }
  }
  return { solids, lines: Float64Array.from(lines), warnings: plain.warnings };
}

class TreeReader implements Disposable {
  readonly #db: Database;
  readonly #drawable: ReadonlySet<string>;
  readonly #solids = new Map<string, { scene: Scene; lines: Float64Array }>();

  constructor(db: Database, drawable: ReadonlySet<string>) {
    this.#db = db;
    this.#drawable = drawable;
  }

  /** The pieces that are evaluated apart: regions, and whatever else a plain group holds. */
  *regions(path: string[], matrix: Matrix): Generator<{ parts: Part[]; rule: Rule }> {
    const { region = true, members = [] } = this.#combinationAt(path) ?? {};
    const leaves = members.flatMap((member) => "name" in member && member.op === "union" ? [member] : []);
    if (region || leaves.length < members.length) {
      const parts: Part[] = [];
      const rule = this.#ruleOfObject(path, matrix, parts);
      yield { parts, rule };
    } else for (const leaf of leaves) yield* this.regions([...path, leaf.name], multiply(matrix, leaf.matrix));
  }

  [Symbol.dispose](): void {
    for (const { scene } of this.#solids.values()) scene.close();
  }

  #combinationAt(path: string[]): ReturnType<typeof combinationNamed> {
    const name = path.at(-1)!;
    if (path.length > 1000) throw new BilletError("limit", `${path[0]} is over 1000 levels deep; use draw, not E`);
    return path.indexOf(name) < path.length - 1 ? undefined : combinationNamed(this.#db, name);
  }

  #ruleOfObject(path: string[], matrix: Matrix, parts: Part[]): Rule {
    const combination = this.#combinationAt(path);
    if (combination) return this.#ruleOfMembers(combination.members, path, matrix, parts);
    if (!this.#drawable.has(`/${path.join("/")}`)) return () => false;
    const part = this.#part(path, matrix);
    parts.push(part);
    return (inside) => inside(part);
  }

  #ruleOfMembers(members: readonly Member[], path: string[], matrix: Matrix, parts: Part[]): Rule {
    const steps = members.map((member) => ({
      op: member.op,
      negated: "members" in member && member.complement === true,
      rule: "name" in member
        ? this.#ruleOfObject([...path, member.name], multiply(matrix, member.matrix), parts)
        : this.#ruleOfMembers(member.members, path, matrix, parts),
    }));
    return (inside) => {
      let term = false;
      for (const [index, { op, negated, rule }] of steps.entries()) {
        const startsTerm = index === 0 || op === "union";
        if (startsTerm && term) return true;
        if (!startsTerm && !term && op !== "xor") continue;
        const holds = rule(inside) !== negated;
        term = startsTerm || op === "intersect" ? holds : holds !== term;
      }
      return term;
    };
  }

  #part(path: string[], matrix: Matrix): Part {
    const [db, name] = [this.#db, path.at(-1)!];
    if (!this.#solids.has(name)) {
      this.#solids.set(name, { scene: db.scene(name, { skipUnsupported: true }), lines: db.wireframe(name).lines });
    }
    const { scene, lines: own } = this.#solids.get(name)!;
    const lines = Array.from({ length: own.length / 3 }, (_, index) => transformPoint(matrix, pointAt(own, index)))
      .flat();
    const corners = cornersOf(scene.extent ?? scene.bounds).flatMap((corner) => transformPoint(matrix, corner));
    const faceted = FACETED.has(db.entry(name)!.type);
    return { path: `/${path.join("/")}`, matrix, lines, bounds: boundsOf(corners)!, scene, faceted };
  }
}

function mayMeet(a: Part, b: Part): boolean {
  const apart = (low: Part, high: Part): boolean =>
    low.bounds.max.some((top, axis) => top + HAIR < high.bounds.min[axis]);
  return a.scene.infinite || b.scene.infinite || !(apart(a, b) || apart(b, a));
}

/** For each ray beside each line of a part, where it enters and leaves another part, as fractions of the line. */
function crossings(lines: readonly number[], { matrix, scene }: Part): (ray: number) => number[] {
  const toSolid = invert(matrix);
  const rays = new Float64Array(lines.length * SIDES.length);
  const lengths: number[] = [];
  for (let line = 0; 6 * line < lines.length; line++) {
    const start = pointAt(lines, 2 * line);
    const span = subtract(pointAt(lines, 2 * line + 1), start);
    const way: Vec3 = length(span) > 0 ? span : [HAIR, 0, 0];
    const first = perpendicular(way), second = cross(unit(way), first), direction = transformVector(toSolid, way);
    lengths.push(length(direction));
    SIDES.forEach((angle, side) => {
      const aside = add(scale(first, Math.cos(angle)), scale(second, Math.sin(angle)));
      rays.set([...transformPoint(toSolid, along(start, aside, HAIR)), ...direction], 6 * (line * SIDES.length + side));
    });
  }
  const { offsets, distances }: HitBatch = scene.shoot(rays);
  return (ray) =>
    Array.from(
      distances.subarray(2 * offsets[ray], 2 * offsets[ray + 1]),
      (d) => d / lengths[Math.floor(ray / SIDES.length)],
    );
}

function clip(part: Part, parts: readonly Part[], rule: Rule): number[] {
  const near = parts.filter((other) => mayMeet(part, other)).map((other) => ({
    other,
    cross: crossings(part.lines, other),
  }));
  const kept: number[] = [];
  for (let line = 0; 6 * line < part.lines.length; line++) {
    const [start, end] = [pointAt(part.lines, 2 * line), pointAt(part.lines, 2 * line + 1)];
    const span = subtract(end, start);
    const sides = SIDES.map((_, side) =>
      new Map(near.map(({ other, cross }) => [other, cross(line * SIDES.length + side)]))
    );
    const cuts = sides.flatMap((side) => [...side.values()].flat()).filter((at) => at > 0 && at < 1);
    const stops = [0, ...new Set(cuts.sort((a, b) => a - b)), 1];
    const stretches: [number, number][] = [];
    for (let index = 1; index < stops.length; index++) {
      const [from, to] = [stops[index - 1], stops[index]];
      if (!isOnSurface(part, rule, sides, (from + to) / 2)) continue;
      if (stretches.at(-1)?.[1] === from) stretches.at(-1)![1] = to;
      else stretches.push([from, to]);
    }
    for (const [from, to] of stretches) {
      if ((to - from) * length(span) > 10 * HAIR || to - from === 1) {
        kept.push(...along(start, span, from), ...along(start, span, to));
      }
    }
  }
  return kept;
}

function isOnSurface(part: Part, rule: Rule, sides: Map<Part, number[]>[], at: number): boolean {
  const tests = sides.map((side) => (other: Part) =>
    (side.get(other) ?? []).filter((end) => end < at).length % 2 === 1
  );
  if (new Set(tests.map(rule)).size > 1) return true;
  const within = tests.filter((inside) => inside(part));
  if (part.faceted && within.length > 0) return false;
  // The rays all missed the part's surface, so ask whether crossing that surface here would change anything.
  return (within.length > 0 ? within : tests).some((inside) =>
    rule((other) => other === part || inside(other)) !== rule((other) => other !== part && inside(other))
  );
}
