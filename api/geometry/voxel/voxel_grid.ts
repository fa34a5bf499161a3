import { BilletError } from "../../../ffi/billet_error.ts";
import type { JobOptions } from "../../../ffi/library.ts";
import { sceneCalls } from "../../../ffi/scene_calls.ts";
import { shareInputs } from "../../files/mod.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { LegendEntry, LostRegion, StoreReport, VoxelField, VoxelSummary } from "./types.ts";

/** The kind of array that holds each field. */
export const ARRAYS = {
  solid: Uint8Array,
  fill: Float32Array,
  region: Uint32Array,
  material: Uint32Array,
  density: Float32Array,
};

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
  /** The regions that are too thin to show. */
  readonly lost: readonly LostRegion[];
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
    this.lost = summary.lost ?? [];
    this.data = data;
  }

  /**
   * Reads a `.npy`, `.nrrd` or `.zarr` grid. Where the file does not say, voxels are 1 mm cubes from the origin, and
   * the values suggest the field. `filled` and `volumeMm3` are counted from the values.
   */
  static async load(path: string): Promise<VoxelGrid> {
    const { value, buffers } = await sceneCalls.job("voxel.load", path);
    const summary = { ...value as Omit<VoxelSummary, "warnings">, warnings: [] };
    return new VoxelGrid(summary, new ARRAYS[summary.field](buffers[0]));
  }

  /** Reads every chunk of a Zarr store, to see whether the shards that write it have all finished. */
  static async checkStore(path: string, options: JobOptions = {}): Promise<StoreReport> {
    return (await sceneCalls.job("voxel.check", path, options)).value;
  }

  /** The value of one voxel; 0 outside the grid. */
  at(x: number, y: number, z: number): number {
    const [nx, ny] = this.shape;
    return x < 0 || x >= nx || y < 0 || y >= ny ? 0 : this.data[(z * ny + y) * nx + x] ?? 0;
  }

  /**
   * Writes the grid in the format that the extension of `path` names. The file appears whole or not at all.
   *
   * @returns A warning for each thing that the file lacks.
   */
  async save(path: string, options: { signal?: AbortSignal } = {}): Promise<string[]> {
    const { shape, origin, size, field, legend } = this;
    const length = shape[0] * shape[1] * shape[2];
    if (!(this.data instanceof ARRAYS[field]) || this.data.length !== length) {
      throw new BilletError("invalid-argument", `this grid's data must be a ${ARRAYS[field].name} of ${length} values`);
    }
    using _shared = shareInputs();
    return (await sceneCalls.job("voxel.save", { header: { shape, origin, size, field, legend }, path }, options, [
      this.data,
    ])).value;
  }
}
