/** What follows from the faces of a triangle mesh: its edges, and its normals. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { add, cross, DEGREE, dot, length, mean, pointAt, scale, subtract } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";

type Side = [from: number, to: number];

/** The position of a vertex. */
export function vertexOf({ vertices }: BotObject, index: number): Vec3 {
  return pointAt(vertices, index);
}

/** The vertices at the ends of each side of each triangle. */
export function* sidesOf({ faces }: BotObject): Generator<Side> {
  for (let at = 0; at < faces.length; at++) yield [faces[at], faces[at % 3 === 2 ? at - 2 : at + 1]];
}

/** The vertices or the triangles of a flat list. */
export function inThrees(numbers: ArrayLike<number>): Vec3[] {
  return Array.from({ length: numbers.length / 3 }, (_, at) => pointAt(numbers, at));
}

/** The normal of each triangle as it is wound, twice as long as its area. */
export function areaVectors(mesh: BotObject): Vec3[] {
  return inThrees(mesh.faces).map((face) => {
    const [a, b, c] = face.map((corner) => vertexOf(mesh, corner));
    return cross(subtract(b, a), subtract(c, a));
  });
}

/** The length along each axis of the box around some points. */
function extentOf(points: readonly Vec3[]): Vec3 {
  const end = (axis: number, pick: typeof Math.min): number =>
    points.reduce((best, point) => pick(best, point[axis]), points[0]?.[axis] ?? 0);
  return [0, 1, 2].map((axis) => end(axis, Math.max) - end(axis, Math.min)) as Vec3;
}

/** The diagonal of the box around the vertices. */
export function diagonalOf({ vertices }: BotObject): number {
  return length(extentOf(inThrees(vertices)));
}

/** Six coordinates for each of some sides. */
export function sideLines(mesh: BotObject, sides: readonly Side[]): number[] {
  return sides.flat().flatMap((end) => vertexOf(mesh, end));
}

/** What a mesh has besides its triangles, for one whose faces come from these. */
export function platesOf(mesh: BotObject, sources: readonly number[]): Omit<BotObject, "vertices" | "faces"> {
  const pick = <T>(values?: T[]): T[] | undefined => values?.length ? sources.map((face) => values[face]) : undefined;
  const { type, mode, orientation } = mesh;
  return { type, mode, orientation, thickness: pick(mesh.thickness), appended: pick(mesh.appended) };
}

/** The same triangles, in runs of `run` that lie together. */
export function sortedByPlace(mesh: BotObject, run: number): BotObject {
  const middles = inThrees(mesh.faces).map((face) => mean(face.map((corner) => vertexOf(mesh, corner))));
  const sorted = (faces: number[]): number[] => {
    if (faces.length <= run) return faces;
    const extent = extentOf(faces.map((face) => middles[face])), axis = extent.indexOf(Math.max(...extent));
    faces.sort((a, b) => middles[a][axis] - middles[b][axis]);
    const half = run * Math.ceil(faces.length / run / 2);
    return sorted(faces.slice(0, half)).concat(sorted(faces.slice(half)));
  };
  const order = sorted([...middles.keys()]);
  const moved = (corners: ArrayLike<number>): number[] =>
    order.flatMap((face) => [0, 1, 2].map((at) => corners[3 * face + at]));
  const [normals, uvs] = [mesh.normals, mesh.uvs].map((it) =>
    it?.faces.length === mesh.faces.length ? { ...it, faces: moved(it.faces) } : undefined
  );
  return { ...mesh, ...platesOf(mesh, order), faces: moved(mesh.faces), normals, uvs };
}

/** The edges that keep a mesh from being closed. Vertices count by their indices. */
export function faultsOf(mesh: BotObject): Record<"degenerate" | "open" | "flipped" | "extra", Side[]> {
  const edges = new Map<number, [uses: number, balance: number]>(), count = mesh.vertices.length;
  const faults: ReturnType<typeof faultsOf> = { degenerate: [], open: [], flipped: [], extra: [] };
  for (const [from, to] of sidesOf(mesh)) {
    const key = Math.min(from, to) * count + Math.max(from, to), [uses, balance] = edges.get(key) ?? [0, 0];
    if (from === to) faults.degenerate.push([from, to]);
    else edges.set(key, [uses + 1, balance + Math.sign(to - from)]);
  }
  for (const [key, [uses, balance]] of edges) {
    if (uses === 2 && balance === 0) continue;
    faults[uses === 1 ? "open" : uses === 2 ? "flipped" : "extra"].push([Math.floor(key / count), key % count]);
  }
  return faults;
}

/** Whether each edge has two faces, which are wound alike. */
export function isClosedMesh(mesh: BotObject): boolean {
  return Object.values(faultsOf(mesh)).every((sides) => sides.length === 0);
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
  const normals = areaVectors(mesh).map((area) => scale(area, sign));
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
