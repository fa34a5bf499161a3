/** The box that a grid spans by default: the model's own, or that box rounded out to whole millimetres. */
import type { Vec3 } from "../objects/vectors.ts";
import type { Scene } from "../scene.ts";
import type { Bounds } from "../scene/types.ts";
import { type Layout, layOut, voxelCount } from "./layout.ts";
import type { VoxelizeOptions } from "./types.ts";

/** How far off a coordinate may be, as a share of its size, after single precision or six printed digits. */
const ROUNDING = 5e-6;
/** No more than this share of the model's length is put down to rounding. */
const MOST_ROUNDING = 1e-4;
/** Rounding draws a warning when a tight grid would have less than this share of the volume. */
const WASTEFUL = 0.5;

/** Lays a grid out over the scene's own box if `tight`, and otherwise over the rounded one. */
export function layOutScene(scene: Scene, options: VoxelizeOptions, tight: boolean): Layout {
  if (!tight || !scene.extent) return layOut(scene.bounds, options);
  const box = withVolume(scene.extent);
  const layout = layOut(box, options);
  if (options.shape) return layout;
  const shape = layout.shape.map((count, axis) => {
    const [low, high] = [box.min[axis], box.max[axis]];
    const error = Math.min(ROUNDING * Math.max(-low, high), MOST_ROUNDING * (high - low), layout.size[axis] / 2);
    return count > 1 && layout.origin[axis] + (count - 1) * layout.size[axis] >= high - error ? count - 1 : count;
  }) as Vec3;
  return { ...layout, shape };
}

/** A warning, if rounding the scene's box to whole millimetres wastes most of the grid. */
export function roundingWarnings(scene: Scene, options: VoxelizeOptions, rounded: Layout): string[] {
  if (!scene.extent || options.origin) return [];
  const volume = ({ shape, size }: Layout): number => voxelCount(shape) * size[0] * size[1] * size[2];
  const share = volume(layOutScene(scene, options, true)) / volume(rounded);
  if (share >= WASTEFUL) return [];
  const { min, max } = scene.extent;
  const sides = max.map((high, axis) => Number((high - min[axis]).toPrecision(3))).join(" × ");
  return [
    `the model is ${sides} mm, so rounding its box to whole millimetres wastes ${Math.floor(100 * (1 - share))}% ` +
    "of the grid; --tight fits the grid to it, and --units says if the file is not in millimetres",
  ];
}

/** Gives a flat box some thickness. */
function withVolume({ min, max }: Bounds): Bounds {
  const longest = Math.max(...max.map((high, axis) => high - min[axis])) || 1;
  return { min, max: max.map((high, axis) => high > min[axis] ? high : high + longest / 1024) as Vec3 };
}
