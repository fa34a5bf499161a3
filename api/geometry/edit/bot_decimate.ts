/** Fewer triangles for a mesh, by collapsing edges. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { cross, DEGREE, distance, dot, length, subtract } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";
import { condenseMesh } from "./bot.ts";
import { sidesOf, vertexOf } from "./bot_faces.ts";

/** An edge goes only if every limit that is given allows it. */
export interface DecimateLimits {
  /** The furthest that the surface may move, in millimetres, over all collapses. */
  chord?: number;
  /** The most that a triangle may turn in one collapse. */
  degrees?: number;
  /** Only shorter edges go. */
  edge?: number;
  /** The least degrees that a collapse may leave at a corner of a triangle. */
  sharpest?: number;
}

/** The rim of an open mesh stays, and a closed mesh stays closed. Normals and texture coordinates go. */
export function decimateMesh(
  mesh: BotObject,
  { chord = Infinity, degrees = 80, edge = Infinity, sharpest = 0 }: DecimateLimits,
): BotObject {
  if (mesh.mode?.startsWith("plate")) throw new BilletError("invalid-argument", "a plate cannot be decimated");
  const faces = Array.from({ length: mesh.faces.length / 3 }, (_, at) => [...mesh.faces.slice(3 * at, 3 * at + 3)]);
  const around = Array.from({ length: mesh.vertices.length / 3 }, () => new Set<number[]>());
  faces.forEach((face) => face.forEach((corner) => around[corner].add(face)));
  const strayed = new Map<number[], number>(), least = Math.cos(Math.min(degrees, 80) * DEGREE) - 1e-12;
  const neighbours = (vertex: number): Set<number> => new Set([...around[vertex]].flat().filter((it) => it !== vertex));
  const normalOf = (face: number[]): Vec3 => {
    const [a, b, c] = face.map((corner) => vertexOf(mesh, corner));
    return cross(subtract(b, a), subtract(c, a));
  };
  const isSharp = (face: number[]): boolean => {
    const corners = face.map((corner) => vertexOf(mesh, corner));
    const [, middle, longest] = corners.map((it, at) => distance(it, corners[(at + 1) % 3])).sort((a, b) => a - b);
    return length(normalOf(face)) < middle * longest * Math.sin(Math.min(sharpest, 90) * DEGREE);
  };

  function collapse(kept: number, gone: number): boolean {
    const [to, from, ring] = [vertexOf(mesh, kept), vertexOf(mesh, gone), neighbours(gone)];
    if (distance(to, from) >= edge || !ring.has(kept) || ring.size !== around[gone].size) return false;
    const others = neighbours(kept);
    if (ring.intersection(others).size !== 2 || ring.union(others).size <= 4) return false;
    let worst = 0;
    for (const face of around[gone]) {
      const moved = face.map((corner) => corner === gone ? kept : corner),
        [before, after] = [face, moved].map(normalOf);
      if (sharpest > 0 && !face.includes(kept) && isSharp(moved)) return false;
      if (!face.includes(kept) && !(dot(before, after) > least * length(before) * length(after))) return false;
      worst = Math.max(
        worst,
        (strayed.get(face) ?? 0) + Math.abs(dot(before, subtract(to, from))) / (length(before) || 1),
      );
    }
    if (worst > chord + 1e-9) return false;
    for (const face of [...around[gone]]) {
      if (face.includes(kept)) {
        face.splice(0).forEach((corner) => around[corner].delete(face));
      } else {
        face[face.indexOf(gone)] = kept;
        around[kept].add(face);
        strayed.set(face, worst);
      }
    }
    around[gone].clear();
    return true;
  }

  const span = ([a, b]: [number, number]): number => distance(vertexOf(mesh, a), vertexOf(mesh, b));
  for (let result: BotObject = mesh;;) {
    const changes = [...sidesOf(result)].sort((a, b) => span(a) - span(b)).filter(([a, b]) => collapse(a, b)).length;
    result = {
      type: "bot",
      mode: mesh.mode,
      orientation: mesh.orientation,
      vertices: mesh.vertices,
      faces: faces.flat(),
    };
    if (changes === 0) return condenseMesh(result);
  }
}
