/** The faces of a voxel grid as triangles. Neighbours along a row that have one colour share a rectangle. */
import { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";

/** A grid, of which every `stride`-th cell each way is looked at. */
export interface Cells {
  /** `[z][y][x]`. Zero is empty. */
  data: ArrayLike<number>;
  shape: readonly number[];
  /** The sides of a cell. */
  size: readonly number[];
  stride: number;
  colorOf(value: number): DisplayColor;
}

/** The axis across, the layer, the row, the run's start and end, the value, and 1 if it faces down the axis. */
const FIELDS = 7;
/** Each corner of two triangles, as 0 or 1 along the run and across it. */
const CORNERS = [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]], REVERSED = CORNERS.toReversed();

/** The faces between filled and empty cells, measured from the lowest corner. Undefined if there are more than `limit`. */
export function outerFaces(cells: Cells, limit: number): Drawable | undefined {
  const runs: number[] = [];
  for (let axis = 0; axis < 3; axis++) {
    for (let layer = 0; layer < cells.shape[axis] + cells.stride; layer += cells.stride) {
      addRuns(runs, cells, axis, layer, layer - cells.stride, layer);
      if (runs.length > FIELDS * limit) return undefined;
    }
  }
  return trianglesOf(runs, cells);
}

/** The faces at `layer` of all the filled cells whose index on `axis` is `index`. */
export function sliceFaces(cells: Cells, axis: number, layer: number, index: number): Drawable {
  const runs: number[] = [];
  addRuns(runs, cells, axis, layer, index, -1);
  return trianglesOf(runs, cells);
}

/** The axes of a run and of its rows. A run goes along x where it can, as the data does. */
function axesAcross(axis: number): [number, number] {
  return axis === 0 ? [1, 2] : [0, 3 - axis];
}

/** Adds the runs where just one of two slices is filled. A slice outside the grid is empty. */
function addRuns(runs: number[], cells: Cells, axis: number, layer: number, first: number, second: number): void {
  const { data, shape, stride } = cells;
  const steps = [1, shape[0], shape[0] * shape[1]];
  const [along, across] = axesAcross(axis);
  const [hasFirst, hasSecond] = [first, second].map((index) => index >= 0 && index < shape[axis]);
  const [toFirst, toSecond, step, length] = [first * steps[axis], second * steps[axis], steps[along], shape[along]];
  for (let row = 0; row < shape[across]; row += stride) {
    let start = 0, current = 0, down = 0;
    for (let at = 0, cell = row * steps[across]; at < length; at += stride, cell += step * stride) {
      const one = (hasFirst && data[cell + toFirst]) || 0, other = (hasSecond && data[cell + toSecond]) || 0;
      const value = one && other ? 0 : one + other;
      if (value === current && (!value || down === Number(!one))) continue;
      if (current) runs.push(axis, layer, row, start, at, current, down);
      start = at;
      down = Number(!one);
      current = value;
    }
    if (current) runs.push(axis, layer, row, start, length, current, down);
  }
}

function trianglesOf(runs: number[], { shape, size, stride, colorOf }: Cells): Drawable {
  const count = runs.length / FIELDS;
  const [positions, colors] = [new Float32Array(18 * count), new Uint8Array(6 * count)];
  for (let run = 0, to = 0; run < count; run++) {
    const [axis, layer, row, start, end, value, down] = runs.slice(FIELDS * run, FIELDS * (run + 1));
    const [along, across] = axesAcross(axis), color = colorOf(value);
    for (const [far, high] of (axis === 1) === (down === 1) ? CORNERS : REVERSED) {
      positions[to + axis] = size[axis] * Math.min(layer, shape[axis]);
      positions[to + along] = size[along] * (far ? end : start);
      positions[to + across] = size[across] * Math.min(row + high * stride, shape[across]);
      to += 3;
    }
    colors.set(color, 6 * run);
    colors.set(color, 6 * run + 3);
  }
  return new Drawable({ kind: "triangles", positions, colors });
}
