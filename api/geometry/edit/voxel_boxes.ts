/** Turning a model into a region of boxes. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { Vec3 } from "../objects/mod.ts";
import type { VoxelizeOptions } from "../voxel/types.ts";
import type { VoxelGrid } from "../voxel/voxel_grid.ts";
import { create, requireFreeName } from "./names.ts";
import { box } from "./shapes.ts";

/** The most boxes that {@linkcode voxelizeToBoxes} makes. */
export const MOST_VOXEL_BOXES = 250_000;
const MOST_CELLS = 2 ** 29;
const ADVICE = "use larger voxels, or `billet voxelize`, which writes a grid file";

/** How {@linkcode voxelizeToBoxes} works. */
export interface VoxelBoxOptions extends Pick<VoxelizeOptions, "detail" | "threshold" | "signal"> {
  /** The sides of a voxel in millimetres. */
  size: Vec3;
  /** Joins neighbouring voxels into few large boxes, each named after its lowest voxel. */
  merge?: boolean;
  /** Told of members that are missing or cannot be traced. */
  onWarning?: (message: string) => void;
}

/** Voxels from `low` up to but not including `high`. */
interface Block {
  low: Vec3;
  high: Vec3;
}

/**
 * Makes the region `name` of a box `NAME.xIyJzK.s` for each solid voxel of `objects`, air included, in one transaction.
 * Returns the number of boxes. Fails with code `limit` if there would be over 250,000.
 */
export async function voxelizeToBoxes(
  db: Database,
  name: string,
  objects: readonly string[],
  { merge = false, onWarning, ...options }: VoxelBoxOptions,
): Promise<number> {
  requireFreeName(db, name);
  using scene = db.scene(objects, { air: true });
  const { min, max } = scene.bounds;
  const cells = options.size.reduce((count, side, axis) => count * Math.ceil((max[axis] - min[axis]) / side), 1);
  if (cells > MOST_CELLS && cells < Infinity) {
    throw new BilletError("limit", `the grid would have ${cells} cells, and the limit is ${MOST_CELLS}; ${ADVICE}`);
  }
  const grid = await scene.voxelize({ ...options, balance: false });
  for (const warning of [...scene.warnings, ...grid.warnings]) onWarning?.(warning);
  const blocks = blocksOf(grid, merge).take(MOST_VOXEL_BOXES + 1).toArray();
  if (blocks.length > MOST_VOXEL_BOXES) {
    const advice = merge ? ADVICE : `merge them (-m), ${ADVICE}`;
    throw new BilletError("limit", `${grid.filled} voxels would make over ${MOST_VOXEL_BOXES} boxes; ${advice}`);
  }
  const corner = (cell: Vec3): Vec3 => cell.map((at, axis) => grid.origin[axis] + at * grid.size[axis]) as Vec3;
  db.transaction(() => {
    const members = blocks.map(({ low, high }) => {
      const member = { name: `${name}.x${low[0]}y${low[1]}z${low[2]}.s` };
      create(db, member.name, box(corner(low), corner(high)));
      return member;
    });
    const shader = "plastic {sh 4 sp 0.5 di 0.5 re 0.1}";
    create(db, name, { type: "comb", members, region: true, regionId: 1000, los: 100, shader });
  });
  return blocks.length;
}

/** Empties the grid as it goes. A merged block grows as far as it can along x, then y, then z. */
function* blocksOf({ data, shape: [nx, ny, nz] }: VoxelGrid, merge: boolean): Generator<Block> {
  for (let at = data.indexOf(1); at >= 0; at = data.indexOf(1, at + 1)) {
    const [x, y, z] = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / (nx * ny))];
    let [wide, deep, tall] = [1, 1, 1];
    const row = (dy: number, dz: number): typeof data => data.subarray(at + (dz * ny + dy) * nx).subarray(0, wide);
    const layer = (dz: number): (typeof data)[] => Array.from({ length: deep }, (_, dy) => row(dy, dz));
    if (merge) {
      while (x + wide < nx && data[at + wide] === 1) wide++;
      while (y + deep < ny && !row(deep, 0).includes(0)) deep++;
      while (z + tall < nz && layer(tall).every((each) => !each.includes(0))) tall++;
      for (let dz = 0; dz < tall; dz++) layer(dz).forEach((each) => each.fill(0));
    }
    yield { low: [x, y, z], high: [x + wide, y + deep, z + tall] };
  }
}
