import type { Vec3 } from "./vectors.ts";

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

/** A truncated general cone. Cylinders and cones of every kind are stored as this. */
export interface TgcObject {
  /** The type of object. */
  type: "tgc" | "rec";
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
