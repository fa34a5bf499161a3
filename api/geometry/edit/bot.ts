/** Tidying, joining and splitting triangle meshes. Each function returns a new mesh. */
import { distance, TOLERANCE } from "../math/vector.ts";
import type { BotCornerValues, BotObject, Vec3 } from "../objects/mod.ts";
import { demand } from "./errors.ts";

/** A triangle of a mesh by its number, and whether it is to be turned over. */
type Choice = { face: number; reversed?: boolean };

/** The three vertex numbers of each triangle. */
export function cornersOf({ faces }: { faces: ArrayLike<number> }): number[][] {
  return Array.from({ length: faces.length / 3 }, (_, at) => [faces[3 * at], faces[3 * at + 1], faces[3 * at + 2]]);
}

/** The vertices as points. */
export function pointsOf({ vertices }: BotObject): Vec3[] {
  return cornersOf({ faces: vertices }) as Vec3[];
}

/** A mesh of some of the triangles, each with its thickness, normals and texture coordinates. */
function withFaces(mesh: BotObject, picks: readonly Choice[]): BotObject {
  const corners = (from: ArrayLike<number>): number[] =>
    picks.flatMap(({ face, reversed }) => (reversed ? [0, 2, 1] : [0, 1, 2]).map((corner) => from[3 * face + corner]));
  const atCorners = (set?: BotCornerValues): BotCornerValues | undefined =>
    set?.faces.length === mesh.faces.length ? { values: set.values, faces: corners(set.faces) } : undefined;
  const each = <Value>(values?: Value[]): Value[] | undefined =>
    values?.length ? picks.map(({ face }) => values[face]) : values;
  return {
    ...mesh,
    faces: corners(mesh.faces),
    thickness: each(mesh.thickness),
    appended: each(mesh.appended),
    normals: atCorners(mesh.normals),
    uvs: atCorners(mesh.uvs),
  };
}

/** The groups of triangles that share edges. Within each, `reversed` marks those wound against its first. */
function shellsOf(mesh: BotObject): Choice[][] {
  const faces = cornersOf(mesh), count = mesh.vertices.length / 3;
  const edgesOf = (face: number): { face: number; from: number; key: number }[] =>
    faces[face].map((from, at, all) => {
      const to = all[(at + 1) % 3];
      return { face, from, key: Math.min(from, to) * count + Math.max(from, to) };
    });
  const users = Map.groupBy(faces.flatMap((_, face) => edgesOf(face)), (edge) => edge.key);
  const seen = new Set<number>(), shells: Choice[][] = [];
  for (const seed of faces.keys()) {
    if (seen.has(seed)) continue;
    const shell: Choice[] = [{ face: seed, reversed: false }];
    seen.add(seed);
    for (const { face, reversed } of shell) {
      for (const edge of edgesOf(face)) {
        for (const other of users.get(edge.key)!) {
          if (seen.has(other.face)) continue;
          seen.add(other.face);
          shell.push({ face: other.face, reversed: reversed !== (other.from === edge.from) });
        }
      }
    }
    shells.push(shell);
  }
  return shells;
}

const inOrder = (picks: Choice[]): Choice[] => picks.sort((a, b) => a.face - b.face);

/** Turns every triangle over. A mesh that was wound one way is marked as wound the other. */
export function flipMesh(mesh: BotObject): BotObject {
  const opposite = { clockwise: "counterClockwise", counterClockwise: "clockwise", unoriented: "unoriented" } as const;
  const flipped = withFaces(mesh, cornersOf(mesh).map((_, face) => ({ face, reversed: true })));
  return { ...flipped, orientation: opposite[mesh.orientation ?? "unoriented"] };
}

/** Winds each triangle as the first of those that it is joined to. */
export function windMeshAlike(mesh: BotObject): BotObject {
  return withFaces(mesh, inOrder(shellsOf(mesh).flat()));
}

/** Drops the vertices that no triangle uses. */
export function condenseMesh(mesh: BotObject): BotObject {
  const used = [...new Set(mesh.faces)].sort((a, b) => a - b), numbers = new Map(used.map((old, at) => [old, at]));
  return {
    ...mesh,
    vertices: used.flatMap((old) => [0, 1, 2].map((axis) => mesh.vertices[3 * old + axis])),
    faces: Array.from(mesh.faces, (old) => numbers.get(old)!),
  };
}

/** Makes one of the vertices that are within `tolerance` millimetres of an earlier one. */
export function fuseMeshVertices(mesh: BotObject, tolerance: number = TOLERANCE): BotObject {
  // Cells are much wider than the tolerance, so that a point seldom has to look into a second one.
  const width = 1024 * Math.max(tolerance, 1e-12), kept: Vec3[] = [], cells = new Map<string, number[]>();
  const cell = (value: number): number => Math.round(value / width);
  const numbers = pointsOf(mesh).map((point) => {
    const [xs, ys, zs] = point.map((value) => [...new Set([cell(value - tolerance), cell(value + tolerance)])]);
    const near = xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => cells.get(`${x},${y},${z}`) ?? [])));
    const same = near.filter((number) => distance(kept[number], point) <= tolerance);
    if (same.length > 0) return Math.min(...same);
    const key = point.map(cell).join();
    cells.set(key, [...cells.get(key) ?? [], kept.length]);
    return kept.push(point) - 1;
  });
  return { ...mesh, vertices: kept.flat(), faces: Array.from(mesh.faces, (old) => numbers[old]) };
}

/** Drops each triangle that repeats an earlier one, with the same thickness and, if that counts, the same winding. */
export function fuseMeshFaces(mesh: BotObject): BotObject {
  const oriented = (mesh.orientation ?? "unoriented") !== "unoriented";
  const alike = Map.groupBy(cornersOf(mesh).entries(), ([face, corners]) => {
    const start = corners.indexOf(Math.min(...corners));
    const order = oriented ? [0, 1, 2].map((at) => corners[(start + at) % 3]) : corners.toSorted((a, b) => a - b);
    return `${order} ${mesh.thickness?.[face]} ${mesh.appended?.[face]}`;
  });
  return withFaces(mesh, [...alike.values()].map(([[face]]) => ({ face })));
}

/** A mesh for each group of triangles that share edges. */
export function splitMesh(mesh: BotObject): BotObject[] {
  return shellsOf(mesh).map((shell) => condenseMesh(withFaces(mesh, inOrder(shell.map(({ face }) => ({ face }))))));
}

/** One mesh of all the triangles of some meshes of one mode, without normals or texture coordinates. */
export function mergeMeshes(meshes: readonly BotObject[]): BotObject {
  demand(meshes.length > 0, "there is no mesh to merge");
  const [{ mode = "solid", orientation: first = "unoriented" }] = meshes;
  demand(meshes.every((mesh) => (mesh.mode ?? "solid") === mode), `the meshes are not all of the mode ${mode}`);
  const orientation = meshes.some((mesh) => (mesh.orientation ?? "unoriented") === "unoriented") ? "unoriented" : first;
  const parts = meshes.map((mesh) =>
    orientation === "unoriented" || mesh.orientation === first ? mesh : flipMesh(mesh)
  );
  let count = 0;
  const faces = parts.flatMap((part) => {
    const start = count;
    count += part.vertices.length / 3;
    return Array.from(part.faces, (number) => start + number);
  });
  const merged: BotObject = { type: "bot", mode, orientation, vertices: parts.flatMap((p) => [...p.vertices]), faces };
  if (!mode.startsWith("plate")) return merged;
  const thickness = parts.flatMap((part) => cornersOf(part).map((_, face) => part.thickness?.[face] ?? 0));
  const appended = parts.flatMap((part) => cornersOf(part).map((_, face) => part.appended?.[face] ?? false));
  return { ...merged, thickness, appended };
}
