import type { Surface } from "./surface.ts";

/** With no more cells than this each way, a cell's number is exact in a double. */
const MOST_CELLS = 2 ** 17;

/** Moves every vertex to the first one in its cell, and drops the triangles and edges that then have no size. */
export function coarsened(surface: Surface, cell: number): Surface {
  const { positions, bounds: { min, max } } = surface;
  if (max.some((high, axis) => high - min[axis] >= cell * MOST_CELLS)) return surface;
  const [firstInCell, standIn] = [new Map<number, number>(), new Uint32Array(positions.length / 3)];
  for (let vertex = 0; vertex < standIn.length; vertex++) {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      key = key * MOST_CELLS + Math.floor((positions[3 * vertex + axis] - min[axis]) / cell);
    }
    if ((standIn[vertex] = firstInCell.get(key) ?? vertex) === vertex) firstInCell.set(key, vertex);
  }
  const kept = (list: Uint32Array, corners: number): Uint32Array =>
    list.filter((_, at) => {
      const from = at - at % corners, a = standIn[list[from]], b = standIn[list[from + 1]];
      return a !== b && (corners === 2 || a !== standIn[list[from + 2]] && b !== standIn[list[from + 2]]);
    });
  return {
    ...surface,
    positions: positions.map((_, at) => positions[3 * standIn[Math.floor(at / 3)] + at % 3]),
    triangles: kept(surface.triangles, 3),
    edges: kept(surface.edges, 2),
  };
}
