import type { Vec3 } from "./vectors.ts";

/** A convex polyhedron of eight points. Repeating points gives arb4 to arb7. */
export interface Arb8Object {
  /** The type of object. */
  type: "arb8";
  /** Eight points: four around one face, then the four opposite them. */
  points: Vec3[];
}

/** Everything on one side of a plane. */
export interface HalfObject {
  /** The type of object. */
  type: "half";
  /** The outward unit normal. */
  normal: Vec3;
  /** The distance of the plane from the origin, along `normal`. */
  distance: number;
}

/** A faceted solid stretched over closed curves. */
export interface ArsObject {
  /** The type of object. */
  type: "ars";
  /** The curves in order. Shorter ones are filled out by repeating their last point. */
  curves: Vec3[][];
}

/** A face of an arbn. */
export interface ArbnPlane {
  /** The outward unit normal. */
  normal: Vec3;
  /** The distance of the plane from the origin, along `normal`. */
  distance: number;
}

/** A convex polyhedron bounded by any number of planes. */
export interface ArbnObject {
  /** The type of object. */
  type: "arbn";
  /** The faces, which must enclose a finite volume. */
  planes: ArbnPlane[];
}

/** A polygonal boundary model, kept as bytes. */
export interface NmgObject {
  /** The type of object. */
  type: "nmg";
  /** The stored body. */
  data: Uint8Array;
}

/**
 * What the triangles of a mesh stand for.
 *
 * - `surface`: a surface with no thickness.
 * - `solid` (the default): the boundary of a solid.
 * - `plate`: plates, thicker along a slanting ray.
 * - `plateNoCosine`: plates of the same thickness along every ray.
 */
export type BotMode = "surface" | "solid" | "plate" | "plateNoCosine";

/**
 * How the triangles of a mesh are wound, seen from outside.
 *
 * - `unoriented` (the default): either way.
 * - `counterClockwise`: by the right-hand rule.
 * - `clockwise`: by the left-hand rule.
 */
export type BotOrientation = "unoriented" | "counterClockwise" | "clockwise";

/** Vectors at the corners of the triangles of a mesh. */
export interface BotCornerValues {
  /** Three numbers for each vector. */
  values: Float64Array | number[];
  /** Three indices into the vectors for each triangle. */
  faces: Uint32Array | number[];
}

/** A triangle mesh ("bag of triangles"). */
export interface BotObject {
  /** The type of object. */
  type: "bot";
  /** What the triangles stand for. */
  mode?: BotMode;
  /** How they are wound. */
  orientation?: BotOrientation;
  /** Three coordinates for each vertex. */
  vertices: Float64Array | number[];
  /** Three vertex indices, from 0, for each triangle. */
  faces: Uint32Array | number[];
  /** In the plate modes, the thickness of each face. */
  thickness?: number[];
  /** In the plate modes, whether each face's thickness starts at the hit instead of being centred on it. */
  appended?: boolean[];
  /** Normals for shading. */
  normals?: BotCornerValues;
  /** Whether shading uses `normals`. */
  useNormals?: boolean;
  /** Texture coordinates. */
  uvs?: BotCornerValues;
  /** Whether BRL-CAD may trace it in single precision. */
  singlePrecision?: boolean;
}
