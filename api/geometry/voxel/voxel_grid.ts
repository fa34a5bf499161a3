import { BilletError } from "../../../ffi/billet_error.ts";
import type { JobOptions } from "../../../ffi/library.ts";
import { voxelCalls } from "../../../ffi/voxel_calls.ts";
import { holdInput, shareInputs } from "../../files/mod.ts";
import { oneOf } from "../../support/checks.ts";
import { showable } from "../notebook/showable.ts";
import type { Vec3 } from "../objects/vectors.ts";
import { writerOptions } from "./outputs.ts";
import type { BalanceRow, LegendEntry, LostRegion, StoreReport, VoxelField, VoxelSummary } from "./types.ts";
import type { WriterOptions } from "./writer_options.ts";

/** The kind of array that holds each field. */
export const ARRAYS = {
  solid: Uint8Array,
  fill: Float32Array,
  region: Uint32Array,
  material: Uint32Array,
  density: Float32Array,
  sdf: Float32Array,
};

/** A grid of voxels in memory. */
export class VoxelGrid implements VoxelSummary {
  /** Voxels along x, y and z. */
  readonly shape: Vec3;
  /** The lowest corner of the first voxel, in millimetres. */
  readonly origin: Vec3;
  /** The sides of a voxel, in millimetres. */
  readonly size: Vec3;
  /** For a graded grid: the planes that bound its voxels along x, y and z. `size` is then their mean. */
  declare readonly edges?: readonly [number[], number[], number[]];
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
  /** What it holds of each material, against the model. Only a grid made from a scene has one. */
  declare readonly balance?: readonly BalanceRow[];
  /** The values as `[z][y][x]`: x runs fastest. */
  readonly data: Uint8Array | Uint32Array | Float32Array;

  /** Grids come from `scene.voxelize`; this makes one from values of your own, of the type that the field has. */
  constructor(summary: VoxelSummary, data: Uint8Array | Uint32Array | Float32Array) {
    this.shape = summary.shape;
    this.origin = summary.origin;
    this.size = summary.size;
    if (summary.edges) this.edges = summary.edges;
    this.field = summary.field;
    this.filled = summary.filled;
    this.volumeMm3 = summary.volumeMm3;
    this.legend = summary.legend;
    this.warnings = summary.warnings;
    this.lost = summary.lost ?? [];
    if (summary.balance) this.balance = summary.balance;
    this.data = data;
  }

  /**
   * Reads a grid in any of the array formats. Where neither the file nor its side file says, voxels are 1 mm cubes from
   * the origin, and the values suggest the field. `filled` and `volumeMm3` are counted from the values.
   *
   * `field` chooses among several, in place of the first, or says what a file from another program holds.
   */
  static async load(path: string, options: { field?: VoxelField } = {}): Promise<VoxelGrid> {
    const field = options.field ? oneOf("field", options.field, Object.keys(ARRAYS) as VoxelField[]) : null;
    const { value, buffers } = await voxelCalls.job("voxel.load", [path, field]);
    const summary = value as VoxelSummary;
    return new VoxelGrid(summary, new ARRAYS[summary.field](buffers[0]));
  }

  /** Reads every chunk of a Zarr store, to see whether the shards that write it have all finished. */
  static async checkStore(path: string, options: JobOptions = {}): Promise<StoreReport> {
    return showable("store", (await voxelCalls.job("voxel.check", path, options)).value);
  }

  /** The value of one voxel; 0 outside the grid. */
  at(x: number, y: number, z: number): number {
    const [nx, ny] = this.shape;
    return x < 0 || x >= nx || y < 0 || y >= ny ? 0 : this.data[(z * ny + y) * nx + x] ?? 0;
  }

  /**
   * Writes the grid in the format that the extension of `path` names. The file appears whole or not at all. A deck
   * gets one material in each voxel, since the grid knows no more.
   *
   * @returns A warning for each thing that the file lacks.
   */
  async save(
    path: string,
    options: { signal?: AbortSignal; compositions?: WriterOptions["compositions"]; empty?: WriterOptions["empty"] } =
      {},
  ): Promise<string[]> {
    const { shape, origin, size, field, legend, edges } = this;
    const length = shape[0] * shape[1] * shape[2];
    if (!(this.data instanceof ARRAYS[field]) || this.data.length !== length) {
      throw new BilletError("invalid-argument", `this grid's data must be a ${ARRAYS[field].name} of ${length} values`);
    }
    const { compositions, empty } = options;
    const writing = await writerOptions([path], { compositions, empty }, legend);
    using _nuclides = holdInput(typeof compositions === "string" ? compositions : undefined), _shared = shareInputs();
    const header = { shape, origin, size, field, legend, edges };
    return (await voxelCalls.job("voxel.save", [header, path, writing], options, [this.data])).value;
  }
}

showable("grid", VoxelGrid.prototype);
