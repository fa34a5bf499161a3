import { Drawable, type DrawableData } from "../../webgpu/drawable.ts";

/** Fewer lines than this draw quickly anywhere. */
const FEW_LINES = 20_000;
/** With no more cells than this each way, a cell's number is exact in a double. */
const MOST_CELLS = 2 ** 17;

/**
 * Coarser copies of a wireframe, for a slow device to draw while the view moves. Most lines of a large model are shorter
 * than a pixel, or lie on top of each other. Each copy is made when its scale is first needed.
 */
export class CoarseLines implements Disposable {
  readonly #full: Drawable;
  readonly #levels = new Map<number, Drawable>();

  /** Only lines that each have a colour and a dashed flag are simplified. */
  constructor(full: Drawable) {
    this.#full = full;
  }

  /** The lines for a view whose pixels are `pixel` millimetres wide. */
  at(pixel: number): Drawable {
    const { data, vertexCount, min, max } = this.#full;
    if (!data.dashed || data.colors?.length !== 3 * data.dashed.length) return this.#full;
    const cell = 2 ** Math.ceil(Math.log2(pixel));
    if (vertexCount < 2 * FEW_LINES || max.some((high, axis) => high - min[axis] >= cell * MOST_CELLS)) {
      return this.#full;
    }
    if (!this.#levels.has(cell)) this.#levels.set(cell, new Drawable(mergeWithinCells(this.#full, cell)));
    return this.#levels.get(cell)!;
  }

  [Symbol.dispose](): void {
    for (const level of this.#levels.values()) level[Symbol.dispose]();
  }
}

/** Moves every vertex to the first one in its cell, and keeps one of the lines that then coincide. */
function mergeWithinCells({ data, min, vertexCount }: Drawable, cell: number): DrawableData {
  const firstInCell = new Map<number, number>(), joined = new Set<number>();
  const [positions, colors, dashed]: number[][] = [[], [], []];
  let lastKey = -1, lastVertex = 0;
  const standIn = (vertex: number): number => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      key = key * MOST_CELLS + Math.floor((data.positions[3 * vertex + axis] - min[axis]) / cell);
    }
    if (key === lastKey) return lastVertex;
    lastKey = key;
    lastVertex = firstInCell.get(key) ?? vertex;
    if (lastVertex === vertex) firstInCell.set(key, vertex);
    return lastVertex;
  };
  for (let line = 0; 2 * line < vertexCount; line++) {
    const from = standIn(2 * line), to = standIn(2 * line + 1), isDashed = data.dashed![line];
    const pair = 2 * (Math.min(from, to) * vertexCount + Math.max(from, to));
    if (from === to || joined.has(pair) || joined.has(pair + isDashed)) continue;
    joined.add(pair + isDashed);
    for (let part = 0; part < 6; part++) positions.push(data.positions[3 * (part < 3 ? from : to) + part % 3]);
    for (let part = 0; part < 3; part++) colors.push(data.colors![3 * line + part]);
    dashed.push(isDashed);
  }
  return { kind: "lines", positions, colors, dashed };
}
