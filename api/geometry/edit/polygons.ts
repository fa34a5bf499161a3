/** The faces of an `nmg` as polygons: parting them, winding them, and telling the simple solids that they make. */
import { BilletError } from "../../../ffi/billet_error.ts";
import {
  add,
  along,
  cross,
  distance,
  dot,
  heightAbove,
  length,
  mean,
  type Plane,
  planeAt,
  scale,
  subtract,
  TOLERANCE,
  unit,
} from "../math/vector.ts";
import type { SolidObject, Vec3 } from "../objects/mod.ts";
import { distinctPoints, isBehindAll, polygonsOf } from "./polyhedron.ts";

/** Each face is loops of indices: its outline, counter-clockwise from outside, and then its holes. */
export interface Polygons {
  vertices: Vec3[];
  faces: Face[];
}

type Face = number[][];

function sidesOf(face: Face): number[][] {
  return face.flatMap((loop) => loop.map((from, at) => [from, loop[(at + 1) % loop.length]]));
}

function turned(face: Face): Face {
  return face.map((loop) => loop.toReversed());
}

/** Triangles whose signed areas add up to those of some faces. */
function fans({ vertices, faces }: Polygons): Vec3[][] {
  return faces.flat().flatMap((loop) =>
    loop.slice(2).map((last, at) => [loop[0], loop[at + 1], last].map((it) => vertices[it]))
  );
}

/** The normal of a face, twice as long as its area. */
export function areaVectorOf(vertices: Vec3[], face: Face): Vec3 {
  return fans({ vertices, faces: [face] }).map(([a, b, c]) => cross(subtract(b, a), subtract(c, a))).reduce(add, [
    0,
    0,
    0,
  ]);
}

/** The faces at each edge, and whether each runs from its lower vertex to its higher. */
function usersOf(faces: readonly Face[]): [face: number, rises: boolean][][] {
  const users = new Map<string, [number, boolean][]>();
  for (const [at, face] of faces.entries()) {
    for (const [from, to] of sidesOf(face)) {
      const key = from < to ? `${from} ${to}` : `${to} ${from}`;
      users.set(key, [...users.get(key) ?? [], [at, from < to]]);
    }
  }
  return [...users.values()];
}

/** Whether no edge has a face on one side only. */
export function isClosed({ faces }: Polygons): boolean {
  return usersOf(faces).every((users) => users.length % 2 === 0);
}

/** The groups of faces that share edges. With `alike`, each is wound as the first of its group is. */
export function piecesOf({ vertices, faces }: Polygons, alike = false): Polygons[] {
  const links = faces.map((): [face: number, clashes: boolean][] => []), flips: boolean[] = [], pieces: Polygons[] = [];
  for (const [[first, rises], ...rest] of usersOf(faces)) {
    for (const [other, alsoRises] of rest) {
      links[first].push([other, rises === alsoRises]);
      links[other].push([first, rises === alsoRises]);
    }
  }
  for (const seed of faces.keys()) {
    if (seed in flips) continue;
    const found = [seed];
    flips[seed] = false;
    for (const face of found) {
      for (const [other, clashes] of links[face]) {
        if (!(other in flips)) flips[found[found.push(other) - 1]] = flips[face] !== clashes;
      }
    }
    pieces.push({
      vertices,
      faces: found.sort((a, b) => a - b).map((at) => alike && flips[at] ? turned(faces[at]) : faces[at]),
    });
  }
  return pieces;
}

/** The same faces, with their fronts out of the solid. A closed piece inside another is a cavity. */
export function facingOutwards(polygons: Polygons): Polygons {
  const pieces = piecesOf(polygons, true), walls = pieces.map((piece) => isClosed(piece) ? fans(piece) : []);
  const encloses = (triangles: Vec3[][], point: Vec3): boolean => {
    const halfAngles = triangles.map((corners) => {
      const [a, b, c] = corners.map((corner) => subtract(corner, point)), [p, q, r] = [a, b, c].map(length);
      return Math.atan2(dot(a, cross(b, c)), p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q);
    });
    return Math.abs(halfAngles.reduce((sum, angle) => sum + angle, 0)) > 1.5 * Math.PI;
  };
  const faces = pieces.flatMap((piece, at) => {
    const triangles = fans(piece), middle = mean(triangles.flat()), probe = mean(triangles[0]);
    const volume = triangles.reduce(
      (sum, [a, b, c]) => sum + dot(subtract(a, middle), cross(subtract(b, a), subtract(c, a))),
      0,
    );
    const isCavity = walls.filter((wall, other) => other !== at && encloses(wall, probe)).length % 2 === 1;
    return volume < -1e-12 === isCavity ? piece.faces : piece.faces.map(turned);
  });
  return { ...polygons, faces };
}

/** The loops around some triangles of one plane, the outline first; none if two touch. */
function loopsAround({ vertices, faces }: Polygons, normal: Vec3): Face | undefined {
  const sides = faces.flatMap(sidesOf), inner = new Set(sides.map(([from, to]) => `${to} ${from}`));
  const rim = sides.filter(([from, to]) => !inner.has(`${from} ${to}`)) as [number, number][];
  const next = new Map(rim), loops: Face = [];
  if (next.size < rim.length) return undefined;
  for (const [start] of next) {
    const loop: number[] = [];
    for (let at = start; next.has(at);) {
      loop.push(at);
      at = next.get(at)!;
      next.delete(loop.at(-1)!);
    }
    if (dot(areaVectorOf(vertices, [loop]), normal) > 0) loops.unshift(loop);
    else loops.push(loop);
  }
  return loops;
}

/** The triangles of a closed solid, with those that are neighbours in one plane made one face. */
export function withWholeFaces({ vertices, faces }: Polygons): Polygons {
  const owners = new Map(faces.flatMap((face) => sidesOf(face).map(([from, to]) => [`${from} ${to}`, face] as const)));
  const areas = new Map(faces.map((face) => [face, areaVectorOf(vertices, face)])), waiting = new Set(faces);
  const bySize = faces.toSorted((a, b) => length(areas.get(b)!) - length(areas.get(a)!));
  const whole = bySize.flatMap((seed) => {
    if (!waiting.delete(seed)) return [];
    const group = [seed], area = areas.get(seed)!, origin = vertices[seed[0][0]];
    const isInPlane = (corner: number): boolean =>
      Math.abs(dot(subtract(vertices[corner], origin), area)) < 1e-3 * TOLERANCE * length(area);
    for (const face of group) {
      for (const other of sidesOf(face).map(([from, to]) => owners.get(`${to} ${from}`)!)) {
        if (dot(areas.get(other)!, area) > 0 && other[0].every(isInPlane) && waiting.delete(other)) group.push(other);
      }
    }
    const loops = loopsAround({ vertices, faces: group }, area);
    return loops ? [loops] : group;
  });
  return { vertices, faces: whole };
}

/** The distinct planes of a closed convex solid that has no more than `most`. */
function convexPlanes(polygons: Polygons, most: number): Plane[] | undefined {
  const { vertices, faces } = facingOutwards(polygons), planes: Plane[] = [];
  for (const face of faces) {
    const corners = face[0].map((at) => vertices[at]);
    if (planes.some((plane) => corners.every((point) => Math.abs(heightAbove(plane, point)) < TOLERANCE))) continue;
    if (planes.push(planeAt(corners[0], areaVectorOf(vertices, face))) > most) return undefined;
  }
  return planes.length > 3 && isClosed(polygons) && vertices.every((it) => isBehindAll(planes, it))
    ? planes
    : undefined;
}

/** The `arb8` that has these faces, if one has. */
export function asArb(polygons: Polygons): SolidObject | undefined {
  const sides = polygonsOf(convexPlanes(polygons, 6) ?? []), corners = distinctPoints(sides.flat());
  const joined = (a: Vec3, b: Vec3): boolean => sides.filter((side) => side.includes(a) && side.includes(b)).length > 1;
  for (const side of sides.filter((side) => side.length === (corners.length === 4 ? 3 : 4))) {
    for (const turn of side.keys()) {
      const base = [0, 1, 2, 3].map((at) => side[(turn + at) % side.length]);
      const rises = base.map((from) => corners.filter((to) => !base.includes(to) && joined(from, to)));
      const top = rises.flat(), pattern = top.map((point) => top.indexOf(point)).join("");
      const isUsual = rises.every((ends) => ends.length === 1) && ["0123", "0120", "0022", "0000"].includes(pattern);
      if (isUsual && new Set([...base, ...top]).size === corners.length) {
        return { type: "arb8", points: [...base, ...top] };
      }
    }
  }
}

/** The semi-axes of the ellipse through some points of a plane. If `direction` is given, the first is along it. */
function ellipseThrough(points: Vec3[], normal: Vec3, direction?: Vec3): Vec3[] | undefined {
  const center = mean(points), spokes = points.map((point) => subtract(point, center));
  const u = unit(direction ?? spokes.reduce((best, spoke) => length(spoke) > length(best) ? spoke : best));
  const v = cross(normal, u),
    spread = (axis: Vec3): number =>
      Math.sqrt(2 * spokes.reduce((sum, spoke) => sum + dot(spoke, axis) ** 2, 0) / spokes.length);
  const [a, b] = [u, v].map(spread);
  const fits = spokes.every((spoke) => Math.abs(Math.hypot(dot(spoke, u) / a, dot(spoke, v) / b) - 1) < 1e-3);
  return fits ? [center, scale(u, a), scale(v, b)] : undefined;
}

/** The `tgc` whose two ends have these vertices evenly around them, if there is one. */
export function asCone(polygons: Polygons): SolidObject | undefined {
  const { vertices } = polygons;
  for (const plane of convexPlanes(polygons, 4096) ?? []) {
    const isEnd = (point: Vec3): boolean => heightAbove(plane, point) > -TOLERANCE;
    const [low, high] = [vertices.filter(isEnd), vertices.filter((point) => !isEnd(point))];
    const isLevel = high.every((point) => Math.abs(dot(subtract(point, high[0]), plane.normal)) < TOLERANCE);
    const first = low.length > 4 && isLevel ? ellipseThrough(low, scale(plane.normal, -1)) : undefined;
    if (!first) continue;
    const [base, a, b] = first, tip = high.every((point) => distance(point, high[0]) < TOLERANCE);
    const last = tip
      ? [high[0], ...[a, b].map((axis) => scale(axis, 1e-9))]
      : ellipseThrough(high, scale(plane.normal, -1), a);
    if (last) return { type: "tgc", base, height: along(last[0], base, -1), a, b, c: last[1], d: last[2] };
  }
}

/** The index of the vertex at a point. */
export function vertexAt({ vertices }: Polygons, point: Vec3): number {
  const index = vertices.findIndex((vertex) => distance(vertex, point) < TOLERANCE);
  if (index < 0) throw new BilletError("not-found", `there is no vertex at ${point.join(" ")} mm`);
  return index;
}
