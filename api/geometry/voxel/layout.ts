import { BilletError } from "../../../ffi/billet_error.ts";
import { positive, triple, whole } from "../../support/checks.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Bounds } from "../scene/types.ts";
import type { VoxelizeOptions } from "./types.ts";

const DEFAULT_CELLS = 256;
const MAX_SIDE = 65_536;
const MAX_VOXELS = 2 ** 40;

/** Where a grid's voxels are. */
export interface Layout {
  origin: Vec3;
  size: Vec3;
  shape: Vec3;
}

/** Fills in, from the model's bounds, whichever of origin, size and shape the options leave open. */
export function layOut(bounds: Bounds, options: VoxelizeOptions): Layout {
  if (options.size !== undefined && options.cells !== undefined) {
    throw new BilletError("invalid-argument", "give a size or a number of cells, not both");
  }
  const origin = triple("origin", options.origin ?? bounds.min);
  const span = origin.map((low, axis) => bounds.max[axis] - low) as Vec3;
  if (span.some((length) => length <= 0) && !(options.size !== undefined && options.shape)) {
    throw new BilletError("invalid-argument", `the origin ${origin} is beyond the model, which ends at ${bounds.max}`);
  }
  const fixedShape = options.shape && triple("shape", options.shape, whole);
  const side = options.size ??
    (fixedShape && options.cells === undefined
      ? span.map((length, axis) => length / fixedShape[axis]) as Vec3
      : Math.max(...span) / whole("cells", options.cells ?? DEFAULT_CELLS));
  const size = triple("size", typeof side === "number" ? [side, side, side] : side, positive);
  // The allowance keeps a rounding error from adding an empty layer.
  const shape = fixedShape ?? span.map((length, axis) => Math.max(1, Math.ceil(length / size[axis] - 1e-9))) as Vec3;
  return { origin, size, shape: checkShape(shape) };
}

export function checkShape(shape: Vec3): Vec3 {
  if (Math.max(...shape) > MAX_SIDE || voxelCount(shape) > MAX_VOXELS) {
    throw new BilletError("limit", `${describeShape(shape)}; the limits are ${MAX_SIDE} a side and 2^40 in all`);
  }
  return shape;
}

export function voxelCount([x, y, z]: Vec3): number {
  return x * y * z;
}

export function describeShape(shape: Vec3): string {
  return `the grid would be ${shape.join(" × ")} = ${voxelCount(shape).toPrecision(3)} voxels`;
}
