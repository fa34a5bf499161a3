// deno-fmt-ignore-file
// `deno task reference` writes this from the declarations in `core-rs/crates/solid/src/types`.
import type { SketchSegment } from "./segments.ts";
import type { Matrix, Vec2, Vec3 } from "./vectors.ts";

/** The parameters of any geometry record but a combination, told apart by `type`. Lengths are millimetres. */
export type SolidObject =
  | AnnotObject
  | Arb8Object
  | ArbnObject
  | ArsObject
  | BotObject
  | BrepObject
  | BsplineObject
  | ClineObject
  | ConstraintObject
  | DatumObject
  | DspObject
  | EbmObject
  | EhyObject
  | EllObject
  | EpaObject
  | EtoObject
  | ExtrudeObject
  | GripObject
  | HalfObject
  | HrtObject
  | HypObject
  | JointObject
  | MaterialObject
  | MetaballObject
  | NmgObject
  | PartObject
  | PipeObject
  | PntsObject
  | TgcObject
  | RevolveObject
  | RhcObject
  | RpcObject
  | ScriptObject
  | SketchObject
  | SubmodelObject
  | SuperellObject
  | TorObject
  | VolObject;

/** An annotation: curves and text that face the viewer, with no volume. */
export interface AnnotObject {
  /** The type of object. */
  type: "annot";
  /** The point of the model that it is attached to. */
  anchor: Vec3;
  /** The points that the segments refer to. */
  vertices: Vec2[];
  /** The curves. */
  segments: SketchSegment[];
  /** What newer versions of BRL-CAD add, in hexadecimal. Pass it on as it is. */
  trailer?: string;
}

/** A polyhedron of eight points. Repeating points gives arb4 to arb7. */
export interface Arb8Object {
  /** The type of object. */
  type: "arb8";
  /** Eight points: four around one face, then the four opposite them. */
  points: Vec3[];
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

/** A faceted solid stretched over closed curves. */
export interface ArsObject {
  /** The type of object. */
  type: "ars";
  /** The curves in order. Shorter ones are filled out by repeating their last point. */
  curves: Vec3[][];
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

/** A solid or a sheet given by its faces: a NURBS boundary representation. */
export interface BrepObject {
  /** The type of object. */
  type: "brep";
  /** An openNURBS archive. */
  data: Uint8Array;
}

/** An untrimmed NURBS patch. */
export interface BsplineSurface {
  /** Numbers in a control point: 3, or 4 for (wx, wy, wz, w). */
  dimension: number;
  /** The order along a row. */
  uOrder: number;
  /** The order along a column. */
  vOrder: number;
  /** The knots along a row. */
  uKnots: number[];
  /** The knots along a column. */
  vKnots: number[];
  /** The number of rows of control points. */
  rows: number;
  /** The number of control points in a row. */
  columns: number;
  /** The control points, row by row, as one flat list. */
  points: number[];
}

/** NURBS patches that together enclose a solid. */
export interface BsplineObject {
  /** The type of object. */
  type: "bspline";
  /** The patches. */
  surfaces: BsplineSurface[];
}

/** A FASTGEN tube with no end caps. */
export interface ClineObject {
  /** The type of object. */
  type: "cline";
  /** One end of the axis. */
  base: Vec3;
  /** From that end to the other. */
  height: Vec3;
  /** The outer radius. */
  radius: number;
  /** The thickness of the wall along any ray; 0 is solid. */
  thickness?: number;
}

/** A parametric constraint, with no volume. */
export interface ConstraintObject {
  /** The type of object. */
  type: "constraint";
  /** Its number. */
  id?: number;
  /** BRL-CAD's code for its kind. */
  kind?: number;
  /** What must hold. */
  expression: string;
}

/** A reference point; with `direction`, a line; with `scale` too, a plane. */
export interface DatumEntry {
  /** The point, or one on the line or plane. */
  point: Vec3;
  /** The direction of the line, or the normal of the plane. */
  direction?: Vec3;
  /** For a plane, a number that is not zero. */
  scale?: number;
}

/** Reference points, lines and planes, with no volume. */
export interface DatumObject {
  /** The type of object. */
  type: "datum";
  /** The references. */
  entries: DatumEntry[];
  /** What newer versions of BRL-CAD add, in hexadecimal. Pass it on as it is. */
  trailer?: string;
}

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
  /** The file or binary object that holds the samples, x fastest. */
  dataName: string;
  /** What kind of thing `dataName` names. */
  source?: DataSource;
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

/** An elliptical hyperboloid. */
export interface EhyObject {
  /** The type of object. */
  type: "ehy";
  /** The centre of the base. */
  base: Vec3;
  /** From `base` to the apex. */
  height: Vec3;
  /** The unit direction of the base's major axis, square to `height`. */
  majorDirection: Vec3;
  /** The semi-major length of the base. */
  majorRadius: number;
  /** The semi-minor length of the base. */
  minorRadius: number;
  /** The distance from the apex to where the asymptotes cross. */
  apexToAsymptotes: number;
}

/** An ellipsoid or a sphere. */
export interface EllObject {
  /** The type of object. */
  type: "ell" | "sph";
  /** The centre. */
  center: Vec3;
  /** The first semi-axis. */
  a: Vec3;
  /** The second semi-axis, square to `a`. */
  b: Vec3;
  /** The third semi-axis, square to both. */
  c: Vec3;
}

/** An elliptical paraboloid. */
export interface EpaObject {
  /** The type of object. */
  type: "epa";
  /** The centre of the base. */
  base: Vec3;
  /** From `base` to the apex. */
  height: Vec3;
  /** The unit direction of the base's major axis, square to `height`. */
  majorDirection: Vec3;
  /** The semi-major length of the base. */
  majorRadius: number;
  /** The semi-minor length of the base. */
  minorRadius: number;
}

/** An elliptical torus. */
export interface EtoObject {
  /** The type of object. */
  type: "eto";
  /** The centre of the ring. */
  center: Vec3;
  /** The direction of the axis. */
  normal: Vec3;
  /** The semi-major axis of the cross-section; only its length and its tilt from `normal` count. */
  majorAxis: Vec3;
  /** From the axis to the centre of the cross-section. */
  radius: number;
  /** The semi-minor length of the cross-section. */
  minorRadius: number;
}

/** A sketch swept along a line. */
export interface ExtrudeObject {
  /** The type of object. */
  type: "extrude";
  /** Where the origin of the sketch goes. */
  base: Vec3;
  /** The sweep, which may lean. */
  height: Vec3;
  /** Where a unit of the sketch's x goes. */
  u: Vec3;
  /** Where a unit of the sketch's y goes. */
  v: Vec3;
  /** The name of the sketch. */
  sketch: string;
}

/** An editing handle, with no volume. */
export interface GripObject {
  /** The type of object. */
  type: "grip";
  /** Where it is. */
  center: Vec3;
  /** The unit direction in which it points. */
  normal: Vec3;
  /** How long it is drawn. */
  length: number;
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

/** A heart. */
export interface HrtObject {
  /** The type of object. */
  type: "hrt";
  /** The centre. */
  center: Vec3;
  /** The unit of the axis across the lobes. */
  x: Vec3;
  /** The unit of the axis through the thickness, square to `x`. */
  y: Vec3;
  /** The unit of the axis from the tip to the cleft, square to both. */
  z: Vec3;
  /** Positive; it does not change the shape. */
  cuspDistance: number;
}

/** A hyperboloid of one sheet. */
export interface HypObject {
  /** The type of object. */
  type: "hyp";
  /** The centre of the base. */
  base: Vec3;
  /** From the centre of the base to the centre of the top. */
  height: Vec3;
  /** The semi-major axis of the base, square to `height`. */
  majorAxis: Vec3;
  /** The semi-minor length of the base. */
  minorRadius: number;
  /** The width of the waist over the width of the base, between 0 and 1. */
  neckRatio: number;
}

/** A joint between two parts, with no volume. */
export interface JointObject {
  /** The type of object. */
  type: "joint";
  /** Where it is. */
  location: Vec3;
  /** The path of the first part. */
  path1?: string;
  /** The path of the second part. */
  path2?: string;
  /** The direction of the first part. */
  direction1: Vec3;
  /** The direction of the second part. */
  direction2: Vec3;
  /** Its setting. */
  value?: number;
}

/** The properties of a material, which regions name in `material_name`. */
export interface MaterialObject {
  /** The type of object. */
  type: "material";
  /** What the material is called. */
  materialName?: string;
  /** The material that it derives from. */
  parent?: string;
  /** Where the figures come from. */
  source?: string;
  /** Physical properties, such as `density` in g/cm³ and the material `id`. */
  physical?: Record<string, string>;
  /** Mechanical properties. */
  mechanical?: Record<string, string>;
  /** Optical properties. */
  optical?: Record<string, string>;
  /** Thermal properties. */
  thermal?: Record<string, string>;
}

/**
 * How the field of a metaball point falls with the distance δ.
 *
 * - `metaball`: reserved; it cannot be traced.
 * - `isopotential` (the default): as strength × |strength| ÷ δ².
 * - `blob`: as exp(blobbiness × (1 − δ² ÷ strength²)).
 */
export type MetaballMethod = "metaball" | "isopotential" | "blob";

/** A source of the field of a metaball. */
export interface MetaballPoint {
  /** Where it is. */
  position: Vec3;
  /** Its reach, as a length. */
  strength: number;
  /** How sharply the field falls, for the blob method. */
  blobbiness: number;
}

/** The space where the summed field of some points reaches a threshold. */
export interface MetaballObject {
  /** The type of object. */
  type: "metaball";
  /** How each field falls with distance. */
  method?: MetaballMethod;
  /** The field at the surface. */
  threshold: number;
  /** The sources. */
  points: MetaballPoint[];
}

/** A polygonal boundary model, kept as bytes. */
export interface NmgObject {
  /** The type of object. */
  type: "nmg";
  /** The stored body. */
  data: Uint8Array;
}

/** A particle: the convex hull of two spheres. */
export interface PartObject {
  /** The type of object. */
  type: "part";
  /** The centre of the first sphere. */
  base: Vec3;
  /** From the first centre to the second. */
  height: Vec3;
  /** The radius of the first sphere. */
  baseRadius: number;
  /** The radius of the second sphere. */
  topRadius: number;
}

/** A control point of a pipe. */
export interface PipePoint {
  /** The corner that the bend cuts. */
  position: Vec3;
  /** The bore; 0 is solid. */
  innerDiameter?: number;
  /** The outside diameter. */
  outerDiameter: number;
  /** The radius of the centre line in the bend. */
  bendRadius: number;
}

/** A tube or wire of straight runs and circular bends. */
export interface PipeObject {
  /** The type of object. */
  type: "pipe";
  /** The control points, from one end to the other. */
  points: PipePoint[];
}

/** A point of a cloud. If any point has an optional field, all are stored with it. */
export interface CloudPoint {
  /** Where it is. */
  position: Vec3;
  /** Red, green and blue, each from 0 to 1. */
  color?: Vec3;
  /** The size at which it is drawn. */
  size?: number;
  /** The direction that it faces. */
  normal?: Vec3;
}

/** A cloud of points, with no volume. */
export interface PntsObject {
  /** The type of object. */
  type: "pnts";
  /** The size at which points with none of their own are drawn. */
  size?: number;
  /** The points. */
  points: CloudPoint[];
}

/** A truncated general cone. Cylinders and cones of every kind are stored as this. */
export interface TgcObject {
  /** The type of object. */
  type: "rec" | "tgc";
  /** The centre of the base. */
  base: Vec3;
  /** From the centre of the base to the centre of the top. */
  height: Vec3;
  /** The first semi-axis of the base. */
  a: Vec3;
  /** The second semi-axis of the base, square to `a`. */
  b: Vec3;
  /** The semi-axis of the top that is parallel to `a`. */
  c: Vec3;
  /** The semi-axis of the top that is parallel to `b`. */
  d: Vec3;
}

/** A sketch swept about an axis. Its x is the distance from the axis, and its y the distance along it. */
export interface RevolveObject {
  /** The type of object. */
  type: "revolve";
  /** Where the origin of the sketch goes. */
  base: Vec3;
  /** The direction of the axis. */
  axis: Vec3;
  /** The direction from the axis in which the sweep starts. */
  start: Vec3;
  /** The sweep in radians, counter-clockwise about `axis`. */
  angle: number;
  /** The name of the sketch. */
  sketch: string;
}

/** A right hyperbolic cylinder. */
export interface RhcObject {
  /** The type of object. */
  type: "rhc";
  /** The middle of the straight edge of the first end. */
  base: Vec3;
  /** From the first end to the second. */
  height: Vec3;
  /** From `base` to the apex, square to `height`. */
  breadth: Vec3;
  /** Half the width of the rectangular face. */
  halfWidth: number;
  /** The distance from the apex to where the asymptotes cross. */
  apexToAsymptotes: number;
}

/** A right parabolic cylinder. */
export interface RpcObject {
  /** The type of object. */
  type: "rpc";
  /** The middle of the straight edge of the first end. */
  base: Vec3;
  /** From the first end to the second. */
  height: Vec3;
  /** From `base` to the apex, square to `height`. */
  breadth: Vec3;
  /** Half the width of the rectangular face. */
  halfWidth: number;
}

/** A script record, kept as bytes and never run. */
export interface ScriptObject {
  /** The type of object. */
  type: "script";
  /** The stored body. */
  data: Uint8Array;
}

/** Curves in a plane, with no volume of their own. */
export interface SketchObject {
  /** The type of object. */
  type: "sketch";
  /** Where its origin is drawn. */
  origin: Vec3;
  /** Where a unit of its x is drawn. */
  u: Vec3;
  /** Where a unit of its y is drawn. */
  v: Vec3;
  /** The points that the segments refer to. */
  vertices: Vec2[];
  /** The curves. */
  segments: SketchSegment[];
}

/** A tree of this or another database, placed as one solid. */
export interface SubmodelObject {
  /** The type of object. */
  type: "submodel";
  /** The database; empty for this one. */
  file?: string;
  /** The object at the top of the tree. */
  treetop: string;
  /** BRL-CAD's hint for partitioning space. */
  method?: number;
}

/** A superellipsoid. */
export interface SuperellObject {
  /** The type of object. */
  type: "superell";
  /** The centre. */
  center: Vec3;
  /** The first semi-axis. */
  a: Vec3;
  /** The second semi-axis, square to `a`. */
  b: Vec3;
  /** The third semi-axis, square to both. */
  c: Vec3;
  /** The exponent along `c`: 1 is round, less is squarer, more is pointed. */
  northSouth: number;
  /** The exponent in the plane of `a` and `b`. */
  eastWest: number;
}

/** A torus. */
export interface TorObject {
  /** The type of object. */
  type: "tor";
  /** The centre of the ring. */
  center: Vec3;
  /** The direction of the axis. */
  normal: Vec3;
  /** From the axis to the middle of the tube. */
  majorRadius: number;
  /** The radius of the tube. */
  minorRadius: number;
}

/** A grid of bytes, solid where they lie in a range. */
export interface VolObject {
  /** The type of object. */
  type: "vol";
  /** The file or binary object that holds the samples, x fastest. */
  dataName: string;
  /** What kind of thing `dataName` names. */
  source?: DataSource;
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
