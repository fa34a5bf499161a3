import type { Matrix, Vec3 } from "./vectors.ts";

/**
 * Where the samples of a dsp, ebm or vol are kept.
 *
 * - `file` (the default): in a file, sought as named and then beside the database.
 * - `object`: in a binary object of the same database.
 */
export type DataSource = "file" | "object";

/**
 * Which diagonal splits each cell of a height field.
 *
 * - `lowerLeft` (the default): from (i, j) to (i + 1, j + 1).
 * - `upperLeft`: from (i, j + 1) to (i + 1, j).
 * - `adaptive`: whichever the surface curves less along.
 */
export type DspCut = "lowerLeft" | "upperLeft" | "adaptive";

/** A height field of unsigned 16-bit samples. Sample (i, j) is the local point (i, j, height). */
export interface DspObject {
  /** The type of object. */
  type: "dsp";
  /** What kind of thing `dataName` names. */
  source?: DataSource;
  /** The file or binary object that holds the samples, x fastest. */
  dataName: string;
  /** The number of samples along x. */
  width: number;
  /** The number of samples along y. */
  length: number;
  /** Whether shading normals are interpolated. */
  smooth?: boolean;
  /** How cells are split into triangles. */
  cut?: DspCut;
  /** From local coordinates to the model; the identity by default. */
  matrix?: Matrix;
}

/** An extruded bitmap. Each byte that is not zero fills a local cell of 1 × 1 × `height`. */
export interface EbmObject {
  /** The type of object. */
  type: "ebm";
  /** What kind of thing `dataName` names. */
  source?: DataSource;
  /** The file or binary object that holds the samples, x fastest. */
  dataName: string;
  /** The number of samples along x. */
  width: number;
  /** The number of samples along y. */
  length: number;
  /** The length of the extrusion along local z. */
  height: number;
  /** From local coordinates to the model; the identity by default. */
  matrix?: Matrix;
}

/** A grid of bytes, solid where they lie in a range. */
export interface VolObject {
  /** The type of object. */
  type: "vol";
  /** What kind of thing `dataName` names. */
  source?: DataSource;
  /** The file or binary object that holds the samples, x fastest. */
  dataName: string;
  /** The number of samples along x. */
  width: number;
  /** The number of samples along y. */
  length: number;
  /** The number of samples along z. */
  height: number;
  /** The least solid value. */
  low: number;
  /** The greatest solid value. */
  high: number;
  /** The local size of a cell. */
  cellSize: Vec3;
  /** From local coordinates to the model; the identity by default. */
  matrix?: Matrix;
}
