/** A grid that is laid over its model, and the regions that it has lost. */
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import type { Bounds } from "../../../geometry/scene/types.ts";
import type { VoxelGrid } from "../../../geometry/voxel/voxel_grid.ts";
import { lengthText } from "../theme.ts";
import { VoxelSubject } from "../voxel_subject.ts";
import type { Model } from "./model_subject.ts";

export class VoxelOverlay implements Disposable {
  readonly cubes: VoxelSubject;
  readonly lost: { region: number; reason: string }[] = [];
  readonly lostRegions: ReadonlySet<number>;

  /** A region is lost if no voxel has its number or its material, or else if no voxel in its box is filled. */
  constructor(grid: VoxelGrid, { scene: { regions }, shaded, palette }: Model) {
    const { field, legend } = grid;
    const ownRegions = field === "region" && legend.length === regions.length &&
      legend.every(({ value, name }) => regions[value - 1]?.path === name);
    this.cubes = new VoxelSubject(grid);
    const thin = new Map(grid.lost.map((lost) => [lost.region, lost]));
    const named = new Map(legend.map(({ name, value }) => [name, value]));
    regions.forEach(({ path }, region) => {
      const box = shaded.surfaces.get(region)?.bounds;
      if (!box) return;
      const { id, name } = palette.materials[region];
      const label = ownRegions ? region + 1 : field === "material" ? named.get(name) ?? id : 0;
      const gone = label > 0 && legend.some(({ value }) => value === label) && !this.cubes.counts?.has(label);
      if (!gone && (ownRegions || grid.edges || filledWithin(grid, box))) return;
      const size = thin.get(path)?.keptAtSize;
      const reason = size ? `needs voxels of ${lengthText(size, 2)} mm` : "has no voxel";
      this.lost.push({ region, reason: gone && !ownRegions ? `no voxel is ${name}` : reason });
    });
    this.lostRegions = new Set(this.lost.map(({ region }) => region));
  }

  [Symbol.dispose](): void {
    this.cubes[Symbol.dispose]();
  }
}

function filledWithin(grid: VoxelGrid, { min, max }: Bounds): boolean {
  const cells = (point: Vec3): number[] => point.map((at, axis) => (at - grid.origin[axis]) / grid.size[axis]);
  const low = cells(min).map((at) => Math.max(0, Math.floor(at + 1e-9)));
  const high = cells(max).map((at, axis) => Math.min(grid.shape[axis], Math.ceil(at - 1e-9)));
  for (let z = low[2]; z < high[2]; z++) {
    for (let y = low[1]; y < high[1]; y++) {
      for (let x = low[0]; x < high[0]; x++) {
        if (grid.field === "sdf" ? grid.at(x, y, z) < 0 : grid.at(x, y, z)) return true;
      }
    }
  }
  return false;
}
