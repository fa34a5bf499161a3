import { sceneCalls } from "../../../ffi/scene_calls.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { LegendEntry, VoxelField, VoxelSummary } from "./types.ts";

/** A grid of voxels in memory. */
export class VoxelGrid implements VoxelSummary {
  /** Voxels along x, y and z. */
  readonly shape: Vec3;
  /** The lowest corner of the first voxel, in millimetres. */
  readonly origin: Vec3;
  /** The sides of a voxel, in millimetres. */
  readonly size: Vec3;
  /** What the voxels hold. */
  readonly field: VoxelField;
  /** How many voxels have a fill that reaches the threshold. */
  readonly filled: number;
  /** The model's volume inside the grid, from the fills. */
  readonly volumeMm3: number;
  /** What the values of a `region` or `material` grid stand for. */
  readonly legend: readonly LegendEntry[];
  /** What the grid leaves out or cannot tell apart. */
  readonly warnings: readonly string[];
  /** The values as `[z][y][x]`: x runs fastest. */
  readonly data: Uint8Array | Uint32Array | Float32Array;

  /** Grids come from `scene.voxelize`; this makes one from values of your own, of the type that the field has. */
  constructor(summary: VoxelSummary, data: Uint8Array | Uint32Array | Float32Array) {
    this.shape = summary.shape;
    this.origin = summary.origin;
    this.size = summary.size;
    this.field = summary.field;
    this.filled = summary.filled;
    this.volumeMm3 = summary.volumeMm3;
    this.legend = summary.legend;
    this.warnings = summary.warnings;
    this.data = data;
  }

  /** The value of one voxel; 0 outside the grid. */
  at(x: number, y: number, z: number): number {
    const [nx, ny] = this.shape;
    return x < 0 || x >= nx || y < 0 || y >= ny ? 0 : this.data[(z * ny + y) * nx + x] ?? 0;
  }

  /** Writes the grid in the format that the extension of `path` names. The file appears whole or not at all. */
  async save(path: string, options: { signal?: AbortSignal } = {}): Promise<void> {
    const { shape, origin, size, field, legend } = this;
    await sceneCalls.job("voxel.save", { header: { shape, origin, size, field, legend }, path }, options, [this.data]);
  }
}
