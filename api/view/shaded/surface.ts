/** A closed mesh made ready for the eye: smooth where the solid is, with a line along each sharp edge. */
import { DEGREE } from "../../geometry/math/vector.ts";
import type { Matrix } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import { boundsOf, transformAll } from "../lines.ts";

export interface Surface {
  /** x, y and z of each vertex. One on a sharp edge is there for each side. */
  positions: Float64Array;
  /** The normal at each vertex, of any length. */
  normals: Float32Array;
  /** Three vertices for each triangle, counter-clockwise from outside. */
  triangles: Uint32Array;
  /** Two vertices for each piece of a sharp edge. */
  edges: Uint32Array;
  bounds: Bounds;
}

/** The most degrees that a mesh turns between triangles on a smooth surface. */
export const SMOOTH_DEGREES = 20;
const SHARP = Math.cos(1.6 * SMOOTH_DEGREES * DEGREE);
/** A triangle this many times longer than it is high, as booleans leave, has a normal that is mostly rounding. */
const SLIVER = 1e6;

/** A mesh from rays has steps that are no edges of the solid, so with `smooth` nothing is sharp. */
export function surfaceOf(vertices: Float64Array, triangles: Uint32Array, smooth = false): Surface {
  const faces = faceNormals(vertices, triangles), vertexCount = vertices.length / 3;
  const next = (corner: number): number => corner % 3 === 2 ? corner - 2 : corner + 1;
  // The corners at each vertex, as linked lists.
  const [head, link] = [new Int32Array(vertexCount).fill(-1), new Int32Array(triangles.length)];
  triangles.forEach((vertex, corner) => (link[corner] = head[vertex], head[vertex] = corner));
  // Corners that meet across a smooth edge join in a fan, which becomes one vertex.
  const fan = new Int32Array(triangles.length).map((_, corner) => corner);
  const fanOf = (corner: number): number => {
    while (fan[corner] !== corner) corner = fan[corner] = fan[fan[corner]];
    return corner;
  };
  const sharp: number[] = [], isSliver = (at: number): boolean => !faces[at] && !faces[at + 1] && !faces[at + 2];
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner], to = triangles[next(corner)];
    if (from > to) continue;
    let twin = head[to];
    while (twin >= 0 && triangles[next(twin)] !== from) twin = link[twin];
    if (twin < 0) continue;
    const a = corner - corner % 3, b = twin - twin % 3;
    if (smooth || faces[a] * faces[b] + faces[a + 1] * faces[b + 1] + faces[a + 2] * faces[b + 2] > SHARP) {
      fan[fanOf(corner)] = fanOf(next(twin));
      fan[fanOf(next(corner))] = fanOf(twin);
    } else if (!isSliver(a) && !isSliver(b)) sharp.push(corner, next(corner));
  }
  const [numbers, corners] = [new Int32Array(triangles.length).fill(-1), new Uint32Array(triangles.length)];
  let count = 0;
  for (let corner = 0; corner < corners.length; corner++) {
    const root = fanOf(corner);
    corners[corner] = numbers[root] < 0 ? numbers[root] = count++ : numbers[root];
  }
  const [positions, normals] = [new Float64Array(3 * count), new Float32Array(3 * count)];
  for (let corner = 0; corner < corners.length; corner++) {
    const here = 3 * triangles[corner], to = 3 * corners[corner], face = corner - corner % 3;
    const weight = cornerWeight(vertices, here, 3 * triangles[next(corner)], 3 * triangles[next(next(corner))]);
    for (let axis = 0; axis < 3; axis++) {
      positions[to + axis] = vertices[here + axis];
      normals[to + axis] += weight * faces[face + axis];
    }
  }
  const edges = Uint32Array.from(sharp, (corner) => corners[corner]);
  return { positions, normals, triangles: corners, edges, bounds: boundsOf(positions)! };
}

/** A copy in another place. The matrix may stretch or mirror it. */
export function placed({ positions, normals, triangles, edges }: Surface, m: Matrix): Surface {
  const moved = transformAll(m, positions.slice()), mirrored = volumeScale(m) < 0;
  const cofactors = cofactorsOf(m), size = Math.hypot(...cofactors) * (mirrored ? -1 : 1);
  const turned = normals.map((_, at) => {
    const from = at - at % 3, row = 3 * (at % 3);
    return (cofactors[row] * normals[from] + cofactors[row + 1] * normals[from + 1] +
      cofactors[row + 2] * normals[from + 2]) / size;
  });
  const wound = mirrored ? triangles.toReversed() : triangles;
  return { positions: moved, normals: turned, triangles: wound, edges, bounds: boundsOf(moved)! };
}

/** By how much a matrix multiplies volumes; negative if it mirrors. */
export function volumeScale(m: Matrix): number {
  const [x, y, z] = cofactorsOf(m);
  return (m[0] * x + m[1] * y + m[2] * z) / m[15] ** 3;
}

function cofactorsOf(m: Matrix): number[] {
  const at = (row: number, column: number): number => m[4 * (row % 3) + column % 3];
  return [0, 1, 2].flatMap((row) =>
    [0, 1, 2].map((column) =>
      at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1)
    )
  );
}

/** The unit normal of each triangle, or zero for a sliver. */
function faceNormals(p: Float64Array, triangles: Uint32Array): Float32Array {
  const normals = new Float32Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at], b = 3 * triangles[at + 1], c = 3 * triangles[at + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length * SLIVER <= ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz) continue;
    normals[at] = x / length;
    normals[at + 1] = y / length;
    normals[at + 2] = z / length;
  }
  return normals;
}

/** A corner's angle times the root of its triangle's area, so that a wide flat face stays flat beside a fillet. */
function cornerWeight(p: Float64Array, here: number, one: number, other: number): number {
  let uu = 0, vv = 0, uv = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = p[one + axis] - p[here + axis], v = p[other + axis] - p[here + axis];
    uu += u * u;
    vv += v * v;
    uv += u * v;
  }
  const area = Math.sqrt(Math.max(0, uu * vv - uv * uv));
  return Math.atan2(area, uv) * Math.sqrt(area);
}
