import type { JobOptions } from "../../../ffi/library.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Bounds } from "../scene/types.ts";
import type { DeckSummary, WriterOptions } from "./writer_options.ts";

/**
 * What a voxel holds.
 *
 * - `solid`: 1 where the fill reaches the threshold, else 0 (uint8).
 * - `fill`: the covered fraction, from 0 to 1 (float32).
 * - `region`: in a solid voxel, the number from 1 of the region that fills most; else 0 (uint32).
 * - `material`: in a solid voxel, the material id that fills most; else 0 (uint32).
 * - `density`: the fill-weighted density in g/cm³, with `los` (float32).
 * - `sdf`: the distance in millimetres from its middle to the surface, negative inside (float32).
 */
export type VoxelField = "solid" | "fill" | "region" | "material" | "density" | "sdf";

/** How to voxelize. Lengths are millimetres. */
export interface VoxelizeOptions extends JobOptions, WriterOptions {
  /** The side of a voxel, or its three sides. */
  size?: number | Readonly<Vec3>;
  /** In place of `size`: how many cubic voxels span the longest side. The default is 256. */
  cells?: number;
  /** The grid's lowest corner. The default is that of `scene.bounds`. */
  origin?: Readonly<Vec3>;
  /** Voxels along x, y and z. The default is as many as reach the far side of `scene.bounds`. */
  shape?: Readonly<Vec3>;
  /**
   * Fits the grid to `scene.extent`, the model's own box, in place of `scene.bounds`. It is the default for every
   * format but BRL-CAD's own, STL, OBJ and PLY.
   */
  tight?: boolean;
  /** The box to cover, in place of the model's. With `shape` the voxels span it exactly. */
  box?: Bounds;
  /**
   * Makes a graded grid: the planes between voxels along x, y and z, in rising order, or the name of a file of them. It
   * takes the place of `size`, `cells`, `origin`, `shape` and `box`.
   */
  edges?: string | readonly [ArrayLike<number>, ArrayLike<number>, ArrayLike<number>];
  /** Adds whole voxels on every side, enough to span this length, or these three. */
  pad?: number | Readonly<Vec3>;
  /** In place of `pad`: how many voxels to add on every side. */
  padVoxels?: number | Readonly<Vec3>;
  /**
   * With `"auto"`, each voxel's shares are right however a part lies and however thin it is. With a number, each row of
   * voxels gets `detail` × `detail` rays. The default is `"auto"` for `density`, `fractions` and mixtures, and else 1.
   */
  detail?: number | "auto";
  /** The fill from which a voxel is solid. The default is 0.5; at 0, any fill at all will do. */
  threshold?: number;
  /** The default is `solid`; or `material`, if an output is for OpenMC, MCNP or gprMax. */
  field?: VoxelField;
  /** In place of `field`: several, from one trace, for `voxelizeFields` or for a file that can hold them. */
  fields?: readonly VoxelField[];
  /**
   * Materials, by id or name, that take every solid voxel that they are in, whatever fills most of it. An earlier one
   * beats a later. For `material` and `region`.
   */
  priority?: readonly (number | string)[];
  /**
   * Whether to measure the model with rays of its own, for the summary's `balance`. By default it is, except that a
   * `solid` grid with a numeric `detail` is set against its own rays, which costs nothing. `false` gives no balance.
   */
  balance?: boolean;
  /** Marks every voxel that the solid touches, in place of a threshold. For `solid`, `region` and `material`. */
  conservative?: boolean;
  /** A `.csv` or `.npy` file for the share of each material in each voxel, a row for each share that is not 0. */
  fractions?: string;
  /**
   * Makes this job one of `count`, numbered from 1, that write one `.zarr` store together with `voxelizeTo`. It writes
   * only those of its own chunks that are not there yet, and its totals count only the layers that it traced.
   */
  shard?: { index: number; count: number };
  /** A density file to use in place of the database's own table. */
  densityFile?: string;
  /** The default is one for each core. It does not change the result. */
  threads?: number;
}

/** What one value of a `region` or `material` grid stands for. */
export interface LegendEntry {
  /** The number in the grid. */
  value: number;
  /** The region's path, or the material's name. */
  name: string;
  /** The region's id. */
  regionId?: number;
  /** The region's material id. */
  materialId?: number;
  /** In g/cm³, if it is known. */
  density?: number;
}

/** A region that is too thin to show in a grid. */
export interface LostRegion {
  /** Its full path. */
  region: string;
  /** An estimate of its thickness, in millimetres. */
  thickness: number;
  /** A side of a voxel that is small enough to keep it. */
  keptAtSize: number;
  /** A rough estimate of its volume. */
  volumeMm3?: number;
}

/** How much of one material a grid holds, against how much the model has within the grid's box. */
export interface BalanceRow {
  /** What holds it: a field, `fractions`, or the file of a deck that has mixtures or honours `los`. */
  grid: string;
  /** The material id. `solid` and `fill` do not tell materials apart, and have one row without it. */
  material?: number;
  /** The material's name. */
  name: string;
  /** Its volume in the model. For a deck, this is what it would fill at its full density. */
  modelVolumeMm3: number;
  /** The same in the grid. */
  gridVolumeMm3: number;
  /** Its mass in the model, with `los`, if its density is known. */
  modelMassG?: number;
  /** The same in the grid. */
  gridMassG?: number;
}

/** The state of a Zarr store. It is whole if no chunk is missing or damaged. */
export interface StoreReport {
  /** How many chunks it should have. */
  chunks: number;
  /** The keys of the chunks that are absent. */
  missing: string[];
  /** The keys of the chunks that fail their checksum. */
  damaged: string[];
}

/** Everything about a grid but its values. */
export interface VoxelSummary {
  /** Voxels along x, y and z. */
  readonly shape: Vec3;
  /** The lowest corner of the first voxel. */
  readonly origin: Vec3;
  /** The sides of a voxel. */
  readonly size: Vec3;
  /** For a graded grid: the planes that bound its voxels along x, y and z. `size` is then their mean. */
  readonly edges?: readonly [number[], number[], number[]];
  /** What the voxels hold. */
  readonly field: VoxelField;
  /** All the fields, if there are several; `field` is the first. */
  readonly fields?: readonly VoxelField[];
  /** How many voxels have a fill that reaches the threshold. */
  readonly filled: number;
  /** The model's volume inside the grid: each voxel's fill times its volume, whatever the threshold. */
  readonly volumeMm3: number;
  /** What the values of a `region` or `material` grid stand for. */
  readonly legend: readonly LegendEntry[];
  /** What the grid leaves out or cannot tell apart. */
  readonly warnings: readonly string[];
  /** The regions that are too thin to show. They are not sought in a conservative grid or by a shard. */
  readonly lost?: readonly LostRegion[];
  /** What the grid holds against what the model does. A shard has none. */
  readonly balance?: readonly BalanceRow[];
  /** For a shard: how many of its chunks it wrote, and how many were there already. */
  readonly chunks?: { written: number; skipped: number };
  /** What each deck holds that has mixtures or honours `los`. */
  readonly decks?: readonly DeckSummary[];
}
