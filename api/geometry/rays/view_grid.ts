/** Grids of cells that face a viewer. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Lattice } from "../../../ffi/rays_calls.ts";
import { positive, triple } from "../../support/checks.ts";
import { along, cross, dot, mean, scale, subtract } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import { diagonalFrame } from "../render/framing.ts";
import type { RenderOptions } from "../render/types.ts";
import type { Scene } from "../scene.ts";
import type { ShotGridOptions, ViewGrid } from "./shotline_types.ts";

/** The most rays in a list or a grid of shotlines. */
export const MAX_SHOTS = 2 ** 26;
/** The most pictures in a sweep. */
export const MAX_VIEWS = 36_000;

/** The three unit vectors of a view. */
export type Axes = Pick<ViewGrid, "right" | "up" | "direction">;

/** The axes of a view, as `rt` has them. Those that are meant to lie along the model's axes do so exactly. */
export function axesOf(scene: Scene, view: Pick<RenderOptions, "azimuth" | "elevation" | "camera">): Axes {
  const frame = diagonalFrame(scene.bounds, { ...view, azimuth: view.azimuth ?? 0, elevation: view.elevation ?? 0 }, 1);
  const [right, up] = [frame.right, frame.up].map((axis) => axis.map((it) => Math.abs(it) < 1e-15 ? 0 : it) as Vec3);
  return { right, up, direction: cross(up, right) };
}

/** The point that was given, or else the middle of the scene. */
export function centerOf(scene: Scene, center?: Readonly<Vec3>): Vec3 {
  const { min, max } = scene.extent ?? scene.bounds;
  return center ? triple("the center", center) : mean([min, max]);
}

/** The corners of the scene's box from `center`: to the right, up, and away from the viewer. */
export function cornersSeen(scene: Scene, center: Vec3, { right, up, direction }: Axes): Vec3[] {
  const { min, max } = scene.extent ?? scene.bounds;
  return Array.from({ length: 8 }, (_, corner): Vec3 => {
    const offset = subtract(min.map((low, axis) => corner >> axis & 1 ? max[axis] : low) as Vec3, center);
    return [dot(offset, right), dot(offset, up), dot(offset, direction)];
  });
}

/** How far some points reach from 0 along each axis. */
export function reachOf(points: readonly Vec3[]): Vec3 {
  return [0, 1, 2].map((axis) => points.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0)) as Vec3;
}

/** The cells that span twice `reach`. Their number is even, so that no ray runs in a model's plane of symmetry. */
export function cellsOver(reach: number, spacing: number): number {
  return 2 * Math.max(1, Math.ceil(reach / spacing - 1e-9));
}

/** A grid of shotlines over the whole scene, which starts just in front of it. */
export function shotGrid(scene: Scene, options: ShotGridOptions): ViewGrid {
  const spacing = positive("the grid's spacing", options.spacing);
  const [axes, center] = [axesOf(scene, options), centerOf(scene, options.center)];
  const [across, up, deep] = reachOf(cornersSeen(scene, center, axes));
  const [width, height] = [cellsOver(across, spacing), cellsOver(up, spacing)];
  if (width * height > MAX_SHOTS) {
    throw new BilletError("limit", `a spacing of ${spacing} mm needs ${width} × ${height} rays; the limit is 2^26`);
  }
  return { width, height, spacing, center: along(center, axes.direction, -Math.ceil(deep + 1)), ...axes };
}

/** The point that is so many cells right of and below the top left corner. */
export function pointAt({ width, height, spacing, center, right, up }: ViewGrid, column: number, row: number): Vec3 {
  return along(along(center, right, (column - width / 2) * spacing), up, (height / 2 - row) * spacing);
}

/** A grid as the library takes it. */
export function latticeOf(grid: ViewGrid): Lattice {
  const { spacing, right, up, direction } = grid;
  return { corner: pointAt(grid, 0, 0), across: scale(right, spacing), down: scale(up, -spacing), direction };
}
