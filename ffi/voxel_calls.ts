// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.
import { Library } from "./library.ts";

/** Those of a Zarr store. */
export type Chunks = { written: number; skipped: number };

/** How much of a material a deck holds. */
export type DeckMaterial = {
  /** The material id. */
  material: number;
  /** The volume that it would fill at its full density. */
  volumeMm3: number;
  /** Its mass, if its density is known. */
  massG?: number;
};

/** What a deck holds. */
export type DeckReport = {
  /** The deck. */
  path: string;
  /** How many distinct mixtures it has, apart from pure materials. */
  mixtures: number;
  /** In rising order of id. */
  materials: Array<DeckMaterial>;
};

/** How the voxels are sampled. */
export type Detail = "auto" | number;

/** What a voxel's value means. */
export type Field = "solid" | "fill" | "region" | "material" | "density" | "sdf";

/** Everything about a grid that is known before its first layer. */
export type Header = {
  /** What they hold. */
  field: Field;
  /** What the values of a region or material grid stand for. */
  legend: Array<LegendEntry>;
  /** Tells one job from another, so that shards of different jobs never share a store. */
  job?: string;
  /**
   * For a graded grid: the planes that bound its voxels along x, y and z, in rising order. The layout then has the
   * lowest planes and the mean sides.
   */
  edges?: [Array<number>, Array<number>, Array<number>];
  /** The lowest corner of the first voxel. */
  origin: [number, number, number];
  /** The sides of one voxel. */
  size: [number, number, number];
  /** Voxels along x, y and z. */
  shape: [number, number, number];
};

/** One value of a region or material grid. */
export type LegendEntry = {
  /** The number in the grid. */
  value: number;
  /** The region's path, or the material's name. */
  name: string;
  /** The region's id. */
  regionId?: number;
  /** The region's material id. */
  materialId?: number;
  /** In g/cm³. */
  density?: number;
};

/** A grid that has been read, apart from its values. */
export type Loaded = {
  filled: number;
  volumeMm3: number;
  warnings: Array<string>;
  /** What they hold. */
  field: Field;
  /** What the values of a region or material grid stand for. */
  legend: Array<LegendEntry>;
  /** Tells one job from another, so that shards of different jobs never share a store. */
  job?: string;
  /**
   * For a graded grid: the planes that bound its voxels along x, y and z, in rising order. The layout then has the
   * lowest planes and the mean sides.
   */
  edges?: [Array<number>, Array<number>, Array<number>];
  /** The lowest corner of the first voxel. */
  origin: [number, number, number];
  /** The sides of one voxel. */
  size: [number, number, number];
  /** Voxels along x, y and z. */
  shape: [number, number, number];
};

/** A region that is too thin for the grid. */
export type LostRegion = {
  /** Its index in the scene. */
  region: number;
  /** In millimetres: half of its volume is this thick or less. */
  thickness: number;
  /** A rough estimate. */
  volumeMm3: number;
};

/** How much there is of one material. */
export type MaterialTotal = {
  /** The material id. */
  material: number;
  /** The sum of its share of each voxel times the voxel's volume. */
  volumeMm3: number;
  /** The same, with each region's volume multiplied by its `los`. */
  solidMm3: number;
  /** The mass of that. */
  massG: number;
  /** The volume of its voxels in the material field. */
  materialFieldMm3: number;
  /** The volume of its regions' voxels in the region field. */
  regionFieldMm3: number;
  /** The mass of those, with `los`. */
  regionFieldG: number;
};

/** One nuclide of a material. */
export type Nuclide = {
  /** As in `Fe56`; `C0` is the natural element. */
  name: string;
  /** 1000 times the atomic number, plus the mass number. */
  zaid: number;
  /** Its share of the material's mass. */
  fraction: number;
};

/** One of several jobs that write a store together. */
export type Shard = {
  /** From 1 to `count`. */
  index: number;
  /** How many there are. */
  count: number;
};

/** What a store holds. */
export type StoreReport = {
  /** How many chunks it should have. */
  chunks: number;
  /** The keys of those that are absent. */
  missing: Array<string>;
  /** The keys of those that fail their checksum or have the wrong length. */
  damaged: Array<string>;
};

export type VoxelJob = {
  scene: number;
  plan: VoxelPlan;
  /** One for each field. */
  legends: Array<Array<LegendEntry>>;
  /** See [`Header::job`]. */
  job: string | null;
  outputs: Array<string>;
  /** The one output is then a Zarr store, of which this shard writes its part. */
  shard: Shard | null;
  /** Where the table of fractions goes. */
  fractions: string | null;
  /** The legend of the mixtures. */
  materials: Array<LegendEntry>;
  writing: Partial<WriterOptions>;
  /** For a conservative grid, the database and the objects of the scene. */
  conservative: [number, Array<string>] | null;
  threads: number | null;
};

/** A grid to fill. */
export type VoxelPlan = {
  /** See [`Header::edges`]. */
  edges: [Array<number>, Array<number>, Array<number>] | null;
  /** What they hold. */
  fields: Array<Field>;
  /** How the fields are sampled. */
  detail: Detail;
  /** How the mixtures are sampled, if they are wanted. */
  mixtures: Detail | null;
  /** The fill from which a voxel is solid. An untouched voxel never is. */
  threshold: number;
  /** The material id of each of the scene's regions, or nothing if all are 0. */
  materials: Array<number> | null;
  /** The g/cm³ of each region, with `los`, or nothing if all are 0. */
  densities: Array<number> | null;
  /** The share of each region that is material, from 0 to 1, or nothing if all are 1. */
  los: Array<number> | null;
  /** Materials that take every solid voxel that they are in; an earlier one beats a later. */
  priority: Array<number> | null;
  /** Whether to measure the model too, apart from the grid. */
  balance: boolean | null;
  /** The lowest corner of the first voxel. */
  origin: [number, number, number];
  /** The sides of one voxel. */
  size: [number, number, number];
  /** Voxels along x, y and z. */
  shape: [number, number, number];
};

/** What a job has made. */
export type Voxelized = {
  /** Whether the fields were worked out, and not only the mixtures. */
  madeFields: boolean;
  warnings: Array<string>;
  chunks: Chunks | null;
  decks: Array<DeckReport>;
  /** Voxels whose fill reaches the threshold. */
  filled: number;
  /** Their volume. */
  filledMm3: number;
  /** The sum of every voxel's fill times its volume, whatever the threshold. */
  volumeMm3: number;
  /** The regions that are too thin to show. They are sought only in a whole grid that is not conservative. */
  lost: Array<LostRegion>;
  /** What the fields have of each material. A lone solid or fill field from rows of rays does not tell them apart. */
  inFields: Array<MaterialTotal>;
  /** What the mixtures have. */
  inMixtures: Array<MaterialTotal>;
  /** What the model has within the grid's box, measured with other rays, if the plan asks for it. */
  inModel: Array<MaterialTotal>;
};

/** What some formats can be told. */
export type WriterOptions = {
  /** Adds each row's mass to the table of fractions. */
  fractionMass: boolean;
  /** Whether decks hold mixtures, or one material in each voxel. The default is the format's. */
  mixtures: boolean | null;
  /** Voxels whose shares round to the same multiples of this get one mixture. */
  mixtureStep: number;
  /** Whether a deck with one material in each voxel honours `los`, as mixtures always do. */
  los: boolean;
  /** The nuclides of each material id. */
  compositions: { [key in number]: Array<Nuclide> };
  /** The nuclides of a thin gas that takes the place of void in decks. */
  gas: Array<Nuclide> | null;
};

/** The request and the answer of each call. */
export interface VoxelCalls {
  "voxel.check": { request: string; value: StoreReport };
  "voxel.digest": { request: [number, string]; value: string };
  "voxel.load": { request: [string, Field | null]; value: Loaded };
  "voxel.run": { request: VoxelJob; value: Voxelized };
  "voxel.save": { request: [Header, string, Partial<WriterOptions>]; value: Array<string> };
}

export const voxelCalls: Library<VoxelCalls> = new Library("geometry");
