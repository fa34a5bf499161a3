import { BilletError } from "../ffi/billet_error.ts";

/** What a {@linkcode Drawable} is made of. The arrays are kept, not copied: do not change them afterwards. */
export interface DrawableData {
  /** Separate points, lines of two vertices, or triangles of three. */
  kind: "points" | "lines" | "triangles";
  /** x, y, z of each vertex. */
  positions: ArrayLike<number>;
  /** r, g, b (0 to 255) of each point, line or triangle, or of each vertex. Without it the foreground colour is used. */
  colors?: ArrayLike<number>;
  /** For each line, non-zero to draw it dashed. */
  dashed?: ArrayLike<number>;
  /** x, y, z of the normal at each vertex of the triangles. Without it they are lit flat. */
  normals?: ArrayLike<number>;
  /** Three vertices for each triangle, so that triangles can share them. `normals` and `colors` are then by vertex. */
  indices?: Uint32Array;
}

const CORNERS = { points: 1, lines: 2, triangles: 3 };

/** How to free the graphics memory of each drawable that has been uploaded. */
export const releases: WeakMap<Drawable, () => void> = new WeakMap();

/**
 * Geometry in model coordinates. It is uploaded when first drawn and then stays on the graphics device, for any number
 * of frames and displays.
 */
export class Drawable implements Disposable {
  /** The arrays that it was made from. */
  readonly data: Readonly<DrawableData>;
  /** The vertices of one point, line or triangle. */
  readonly corners: number;
  /** The vertices in all. */
  readonly vertexCount: number;
  /** The lowest x, y, z of the finite coordinates; infinite if there are none. */
  readonly min: readonly number[];
  /** The highest x, y, z. */
  readonly max: readonly number[];

  /** Checks that the arrays agree in length. */
  constructor(data: DrawableData) {
    const { kind, positions, colors, dashed, normals, indices } = this.data = data;
    this.corners = CORNERS[kind];
    this.vertexCount = positions.length / 3;
    const count = this.vertexCount / (indices ? 1 : this.corners);
    if (indices) checkIndices(data, indices);
    if (!Number.isInteger(count)) {
      throw new BilletError("invalid-argument", `${positions.length} coordinates do not make whole ${kind}`);
    }
    checkLength("colors", colors, [3 * count, positions.length]);
    checkLength("dashed", dashed, [count]);
    checkLength("normals", normals, [positions.length]);
    const min = this.min = [Infinity, Infinity, Infinity];
    const max = this.max = [-Infinity, -Infinity, -Infinity];
    for (let index = 0; index < positions.length; index++) {
      const value = positions[index], axis = index % 3;
      if (!Number.isFinite(value)) continue;
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }

  /** Frees its graphics memory now, not when it is garbage collected. Drawing it again uploads it again. */
  [Symbol.dispose](): void {
    releases.get(this)?.();
    releases.delete(this);
  }
}

/** Where the colour of a vertex starts in the drawable's `colors`. */
export function colorOffset({ data, corners }: Drawable, vertex: number): number {
  return 3 * (data.colors?.length === data.positions.length ? vertex : Math.floor(vertex / corners));
}

/** The normal at a vertex of a triangle, of any length. */
export function normalAt({ data: { positions: p, normals } }: Drawable, vertex: number): number[] {
  if (normals) return [normals[3 * vertex], normals[3 * vertex + 1], normals[3 * vertex + 2]];
  const at = 3 * (vertex - vertex % 3);
  const ux = p[at + 3] - p[at], uy = p[at + 4] - p[at + 1], uz = p[at + 5] - p[at + 2];
  const vx = p[at + 6] - p[at], vy = p[at + 7] - p[at + 1], vz = p[at + 8] - p[at + 2];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

function checkIndices({ kind, positions, normals }: DrawableData, indices: Uint32Array): void {
  if (kind !== "triangles" || !normals || !(indices instanceof Uint32Array) || indices.length % 3 !== 0) {
    throw new BilletError("invalid-argument", "indices are a Uint32Array of three for each triangle, and need normals");
  }
  for (let at = 0; at < indices.length; at++) {
    if (3 * indices[at] >= positions.length) {
      throw new BilletError("invalid-argument", `there is no vertex ${indices[at]} among ${positions.length / 3}`);
    }
  }
}

function checkLength(name: string, values: ArrayLike<number> | undefined, allowed: number[]): void {
  if (!values || allowed.includes(values.length)) return;
  throw new BilletError("invalid-argument", `${name} has ${values.length} numbers, not ${allowed.join(" or ")}`);
}
