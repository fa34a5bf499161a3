/** OpenGL's vertex arrays, as geometry that a display draws. */
import { invalid } from "../../ffi/billet_error.ts";
import type { DrawableData } from "../../webgpu/drawable.ts";
import { holdsIntegers, type Vector } from "./vectors.ts";

/** `size` numbers for each vertex, which start every `step` elements. */
export interface VertexArray {
  vector: Vector;
  size: number;
  step: number;
}

export interface VertexArrays {
  positions: VertexArray;
  colors?: VertexArray;
  normals?: VertexArray;
}

/** What a mode draws, and which of `count` vertices are the corners of the shapes. */
type Mode = [kind: DrawableData["kind"], corners: (count: number) => number[]];

const each = (count: number, corners: (shape: number) => number[]): number[] =>
  Array.from({ length: Math.floor(count) }, (_, shape) => corners(shape)).flat();
const FAN: Mode = ["triangles", (count) => each(count - 2, (at) => [0, at + 1, at + 2])];

/** In the order of their numbers. */
export const DRAWING_MODES: Readonly<Record<string, Mode>> = {
  GL_POINTS: ["points", (count) => each(count, (at) => [at])],
  GL_LINES: ["lines", (count) => each(count / 2, (at) => [2 * at, 2 * at + 1])],
  GL_LINE_LOOP: ["lines", (count) => each(count > 1 ? count : 0, (at) => [at, (at + 1) % count])],
  GL_LINE_STRIP: ["lines", (count) => each(count - 1, (at) => [at, at + 1])],
  GL_TRIANGLES: ["triangles", (count) => each(count / 3, (at) => [3 * at, 3 * at + 1, 3 * at + 2])],
  GL_TRIANGLE_STRIP: ["triangles", (count) => each(count - 2, (at) => [at + at % 2, at + 1 - at % 2, at + 2])],
  GL_TRIANGLE_FAN: FAN,
  GL_QUADS: ["triangles", (count) => each(count / 4, (at) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * at + corner))],
  GL_QUAD_STRIP: [
    "triangles",
    (count) => each(count / 2 - 1, (at) => [0, 1, 3, 0, 3, 2].map((corner) => 2 * at + corner)),
  ],
  GL_POLYGON: FAN,
};

/** The shapes that `mode` makes of each run of indices. They are copies, so the arrays may change afterwards. */
export function gather(
  { positions, colors, normals }: VertexArrays,
  mode: string,
  runs: ArrayLike<number>[],
): DrawableData {
  const [kind, cornersOf] = DRAWING_MODES[mode];
  const vertices = runs.flatMap((run) => cornersOf(run.length).map((corner) => run[corner]));
  const triples = (
    { vector, size, step }: VertexArray,
    what: string,
    scale: (start: number) => number,
  ): Float64Array => {
    const values = new Float64Array(3 * vertices.length);
    vertices.forEach((vertex, index) => {
      const start = vertex * step;
      if (start + size > vector.length) throw invalid(`the ${what} array has no vertex ${vertex}`);
      for (let part = 0; part < Math.min(size, 3); part++) {
        values[3 * index + part] = vector[start + part] * scale(start);
      }
    });
    return values;
  };
  const toByte = colors ? 255 / fullValue(colors.vector) : 1;
  return {
    kind,
    positions: triples(positions, "vertex", (start) => positions.size === 4 ? 1 / positions.vector[start + 3] : 1),
    colors: colors && Uint8ClampedArray.from(triples(colors, "colour", () => toByte)),
    normals: kind === "triangles" ? normals && triples(normals, "normal", () => 1) : undefined,
  };
}

/** The value that stands for the whole of a colour's channel. */
function fullValue(vector: Vector): number {
  const signed = vector.constructor.name.startsWith("Int");
  return holdsIntegers(vector) ? 2 ** (8 * vector.BYTES_PER_ELEMENT - Number(signed)) - 1 : 1;
}
