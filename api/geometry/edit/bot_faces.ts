/** What follows from the faces of a triangle mesh: its edges, and its normals. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { add, cross, DEGREE, dot, length, scale, subtract } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";

/** The position of a vertex. */
export function vertexOf({ vertices }: BotObject, index: number): Vec3 {
  return [vertices[3 * index], vertices[3 * index + 1], vertices[3 * index + 2]];
}

/** The vertices at the ends of each side of each triangle. */
export function* sidesOf({ faces }: BotObject): Generator<[number, number]> {
  for (let at = 0; at < faces.length; at++) yield [faces[at], faces[at % 3 === 2 ? at - 2 : at + 1]];
}

/** How many of each thing keep a mesh from being closed. Vertices count by their indices. */
export function faultsOf(mesh: BotObject): { degenerate: number; open: number; flipped: number; extra: number } {
  const edges = new Map<number, [uses: number, balance: number]>(), count = mesh.vertices.length;
  const degenerate = new Set<number>();
  sidesOf(mesh).forEach(([from, to], at) => {
    if (from === to) return void degenerate.add(Math.floor(at / 3));
    const key = Math.min(from, to) * count + Math.max(from, to), [uses, balance] = edges.get(key) ?? [0, 0];
    edges.set(key, [uses + 1, balance + Math.sign(to - from)]);
  });
  const faults = { degenerate: degenerate.size, open: 0, flipped: 0, extra: 0 };
  for (const [uses, balance] of edges.values()) {
    if (uses !== 2 || balance !== 0) faults[uses === 1 ? "open" : uses === 2 ? "flipped" : "extra"]++;
  }
  return faults;
}

/** Gives each corner the mean normal, by area, of the faces at its vertex that are within `degrees` of its own. */
export function withSmoothNormals(mesh: BotObject, degrees: number): BotObject {
  if ((mesh.orientation ?? "unoriented") === "unoriented") {
    throw new BilletError(
      "invalid-argument",
      "an unoriented mesh cannot be smoothed; use bot sync and bot set orientation",
    );
  }
  const { faces } = mesh, sign = mesh.orientation === "clockwise" ? -1 : 1, around = new Map<number, Vec3[]>();
  const normals = Array.from({ length: faces.length / 3 }, (_, face) => {
    const [a, b, c] = [0, 1, 2].map((corner) => vertexOf(mesh, faces[3 * face + corner]));
    return scale(cross(subtract(b, a), subtract(c, a)), sign);
  });
  faces.forEach((vertex, at) => {
    if (!around.has(vertex)) around.set(vertex, []);
    around.get(vertex)!.push(normals[Math.floor(at / 3)]);
  });
  const least = Math.cos(degrees * DEGREE) - 1e-12;
  const values = Array.from(faces, (vertex, at) => {
    const own = normals[Math.floor(at / 3)];
    const sum = around.get(vertex)!.filter((other) => dot(own, other) >= least * length(own) * length(other))
      .reduce(add, [0, 0, 0]);
    return scale(sum, 1 / (length(sum) || 1));
  });
  return { ...mesh, normals: { values: values.flat(), faces: values.map((_, at) => at) }, useNormals: true };
}
