/** Finer and smoother triangles for a mesh. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { add, along, distance, dot, length, mean, scale, subtract } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";
import { windMeshAlike } from "./bot.ts";
import { areaVectors, faultsOf, inThrees, platesOf, sidesOf } from "./bot_faces.ts";

const MAX_TRIANGLES = 5_000_000;

/** In the order of MGED's numbers for them. */
export const SUBDIVISIONS = ["loop", "sqrt3", "interpolatingSqrt3", "butterfly", "midpoint"] as const;
type Subdivision = typeof SUBDIVISIONS[number];

/** The triangles of a mesh that is wound alike, with no more than two at an edge. */
class Surface {
  readonly points: Vec3[];
  readonly faces: Vec3[];
  /** The neighbours of each vertex along the rim. */
  readonly rims = new Map<number, number[]>();
  readonly neighbours: number[][];
  /** For each side of a triangle, its place in the list of corners. */
  readonly #sides = new Map<number, number>();

  constructor(mesh: BotObject) {
    [this.points, this.faces] = [inThrees(mesh.vertices), inThrees(mesh.faces)];
    this.neighbours = this.points.map(() => []);
    sidesOf(mesh).forEach(([from, to], at) => this.#sides.set(from * this.points.length + to, at));
    for (const [from, to] of sidesOf(mesh)) {
      this.neighbours[from].push(to);
      if (this.side(to, from) !== undefined) continue;
      this.neighbours[to].push(from);
      for (const [own, other] of [[from, to], [to, from]]) this.rims.set(own, [...this.rims.get(own) ?? [], other]);
    }
  }

  side(from: number, to: number): number | undefined {
    return this.#sides.get(from * this.points.length + to);
  }

  /** The third corner of the triangle on the left of an edge. */
  tip(from: number, to: number): number | undefined {
    const side = this.side(from, to);
    return side === undefined ? side : this.faces[Math.floor(side / 3)][(side + 2) % 3];
  }

  meanOf(vertices: readonly number[]): Vec3 {
    return mean(vertices.map((vertex) => this.points[vertex]));
  }

  /** A vertex moved towards its neighbours by `share` of the way, which depends on their count. */
  relaxed(vertex: number, share: (count: number) => number): Vec3 {
    const [point, ring] = [this.points[vertex], this.neighbours[vertex]];
    return ring.length === 0 ? point : along(point, subtract(this.meanOf(ring), point), share(ring.length));
  }

  /** The middle of an edge on a smooth surface through the vertices, by the modified butterfly scheme. */
  bulged(a: number, b: number): Vec3 {
    const ends = [[a, b], [b, a]].filter(([end]) => !this.rims.has(end));
    const odd = ends.filter(([end]) => this.neighbours[end].length !== 6);
    const seenFrom = ([end, first]: number[]): Vec3 => {
      const count = this.neighbours[end].length;
      let sum = scale(this.points[end], 0.75);
      for (let step = 0, at = first; step < count; step++, at = this.tip(end, at)!) {
        const turn = 2 * Math.PI * step / count, weight = (0.25 + Math.cos(turn) + 0.5 * Math.cos(2 * turn)) / count;
        sum = along(sum, this.points[at], SMALL_RINGS[count]?.[step] ?? weight);
      }
      return sum;
    };
    return ends.length === 0 ? this.meanOf([a, b]) : mean((odd.length > 0 ? odd : ends).map(seenFrom));
  }
}

/** The butterfly's weights around a vertex with few neighbours. */
const SMALL_RINGS: Readonly<Record<number, number[]>> = {
  2: [1 / 4, 0],
  3: [5 / 12, -1 / 12, -1 / 12],
  4: [3 / 8, 0, -1 / 8, 0],
};

/** The vertices and the triangles of one finer level, those of each old triangle together. */
type Level = [points: Vec3[], faces: number[][]];

function quartered(surface: Surface, scheme: Subdivision): Level {
  const points = surface.points.map((point, vertex) => {
    const rim = surface.rims.get(vertex);
    if (scheme !== "loop") return point;
    if (rim) return along(scale(point, 0.75), surface.meanOf(rim), 0.25);
    return surface.relaxed(vertex, (count) => 5 / 8 - (3 / 8 + Math.cos(2 * Math.PI / count) / 4) ** 2);
  });
  const middles = new Map<number | undefined, number>();
  const middle = (a: number, b: number): number => {
    const known = middles.get(surface.side(b, a)), across = surface.tip(b, a);
    if (known !== undefined) return known;
    let point = scheme === "butterfly" ? surface.bulged(a, b) : surface.meanOf([a, b]);
    if (scheme === "loop" && across !== undefined) {
      point = along(scale(point, 0.75), surface.meanOf([surface.tip(a, b)!, across]), 0.25);
    }
    middles.set(surface.side(a, b), points.length);
    return points.push(point) - 1;
  };
  const faces = surface.faces.flatMap(([a, b, c]) => {
    const [p, q, r] = [middle(a, b), middle(b, c), middle(c, a)];
    return [[a, p, r], [p, b, q], [r, q, c], [p, q, r]];
  });
  return [points, faces];
}

/** A vertex goes into each triangle, and each old edge inside the mesh gives way to one between two of those. */
function tripled(surface: Surface, interpolates: boolean): Level {
  const share = (count: number): number => (4 - 2 * Math.cos(2 * Math.PI / count)) / 9;
  const old = surface.points.map((point, at) =>
    interpolates || surface.rims.has(at) ? point : surface.relaxed(at, share)
  );
  const sides = ([a, b, c]: Vec3): number[][] => [[a, b], [b, c], [c, a]];
  const centers = surface.faces.map((face) => {
    if (!interpolates) return surface.meanOf(face);
    // The middle of the quadratic patch through the corners and the middles of the sides.
    const bulged = mean(sides(face).map(([a, b]) => surface.bulged(a, b)));
    return along(scale(bulged, 4 / 3), surface.meanOf(face), -1 / 3);
  });
  const faces = surface.faces.flatMap((face, at) =>
    sides(face).map(([a, b]) => {
      const across = surface.side(b, a);
      return [a, across === undefined ? b : old.length + Math.floor(across / 3), old.length + at];
    })
  );
  return [old.concat(centers), faces];
}

function surfaceOf(mesh: BotObject): BotObject {
  const wound = faultsOf(mesh).flipped.length > 0 ? windMeshAlike(mesh) : mesh;
  const { degenerate, flipped, extra } = faultsOf(wound);
  if (degenerate.length + flipped.length + extra.length === 0) return wound;
  throw invalid("the mesh has degenerate faces, one side only, or edges with over two faces; heal mends those");
}

/** Each level makes three or four triangles of one. Normals and texture coordinates go. */
export function subdivideMesh(mesh: BotObject, scheme: Subdivision, levels: number): BotObject {
  const factor = /sqrt3/i.test(scheme) ? 3 : 4, count = mesh.faces.length / 3 * factor ** levels;
  if (count > MAX_TRIANGLES) {
    throw new BilletError("limit", `that makes ${count} triangles; the limit is ${MAX_TRIANGLES}`);
  }
  let { vertices, faces } = surfaceOf(mesh);
  for (let level = 0; level < levels; level++) {
    const surface = new Surface({ type: "bot", vertices, faces });
    const finer = factor === 3 ? tripled(surface, scheme !== "sqrt3") : quartered(surface, scheme);
    [vertices, faces] = [finer[0].flat(), finer[1].flat()];
  }
  const parents = Array.from({ length: count }, (_, face) => Math.floor(face / factor ** levels));
  return { ...platesOf(mesh, parents), vertices, faces };
}

/** How vertices move towards their neighbours. */
export interface Relaxing {
  /** Even out the bending, which shrinks a mesh far less than evening out the positions. */
  bending: boolean;
  /** Whether vertices move along the surface, and across it. */
  along: boolean;
  across: boolean;
  /** The furthest that one may move, in millimetres. */
  reach: number;
  passes: number;
}

/** The rim of an open mesh stays. Normals go. */
export function relaxMesh(mesh: BotObject, how: Relaxing): BotObject {
  const wound = surfaceOf(mesh), { neighbours, rims, faces, points: first } = new Surface(wound);
  const pulls = (values: Vec3[]): Vec3[] =>
    values.map((own, at) =>
      rims.has(at) || neighbours[at].length === 0
        ? [0, 0, 0]
        : subtract(mean(neighbours[at].map((it) => values[it])), own)
    );
  let points = first;
  for (let pass = 0; pass < how.passes; pass++) {
    const normals = points.map((): Vec3 => [0, 0, 0]), old = points;
    areaVectors({ ...wound, vertices: old.flat() }).forEach((area, face) => {
      for (const corner of faces[face]) normals[corner] = add(normals[corner], area);
    });
    points = (how.bending ? pulls(pulls(old)) : pulls(old)).map((pull, at) => {
      const step = scale(pull, how.bending ? -0.25 : 0.5), normal = scale(normals[at], 1 / (length(normals[at]) || 1));
      const across = scale(normal, dot(step, normal));
      const moved = along(along(old[at], across, Number(how.across)), subtract(step, across), Number(how.along));
      const far = distance(moved, first[at]);
      return far > how.reach ? along(first[at], subtract(moved, first[at]), how.reach / far) : moved;
    });
  }
  return { ...mesh, vertices: points.flat(), normals: undefined, useNormals: false };
}
