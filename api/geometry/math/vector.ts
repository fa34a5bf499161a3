/** Arithmetic on points, vectors and planes. */
import type { Vec3 } from "../objects/vectors.ts";

/** Points closer than this many millimetres are the same point. */
export const TOLERANCE = 0.0005;

/** Radians in a degree. */
export const DEGREE: number = Math.PI / 180;

/** An axis of the model. */
export type Axis = "x" | "y" | "z";

/** The points P with `normal` · P = `distance`. */
export interface Plane {
  /** A unit vector. */
  normal: Vec3;
  /** From the origin to the plane, along `normal`. */
  distance: number;
}

export const AXES: Readonly<Record<Axis, Vec3>> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

/** One point of a flat list of coordinates. */
export function pointAt(coordinates: ArrayLike<number>, index: number): Vec3 {
  return [coordinates[3 * index], coordinates[3 * index + 1], coordinates[3 * index + 2]];
}

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** Adding zero turns −0 into 0, which would otherwise show in listings. */
export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor + 0, a[1] * factor + 0, a[2] * factor + 0];
}

/** `point` + `factor` × `direction`. */
export function along(point: Vec3, direction: Vec3, factor: number): Vec3 {
  return add(point, scale(direction, factor));
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1] + 0, a[2] * b[0] - a[0] * b[2] + 0, a[0] * b[1] - a[1] * b[0] + 0];
}

export function length(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vec3, b: Vec3): number {
  return length(subtract(a, b));
}

/** The vector of length 1 along `a`, or zero if `a` is zero. */
export function unit(a: Vec3): Vec3 {
  const size = length(a);
  return size === 0 ? [0, 0, 0] : [a[0] / size, a[1] / size, a[2] / size];
}

/** The vector of the given length along `a`. */
export function withLength(a: Vec3, size: number): Vec3 {
  return scale(unit(a), size);
}

export function mean(points: readonly Vec3[]): Vec3 {
  return scale(points.reduce(add), 1 / points.length);
}

/** The axis that `a` runs least along, counted from 0; the first of equals. */
function leastAxis(a: Vec3): number {
  const sizes = a.map(Math.abs);
  return sizes.indexOf(Math.min(...sizes));
}

/** A unit vector square to `a`. It is the one that BRL-CAD picks, so that cylinders get the same axes. */
export function perpendicular(a: Vec3): Vec3 {
  return unit(cross(Object.values(AXES)[leastAxis(a)], a));
}

/** The unit vector at a rotation about z from the x axis and a fallback above the x-y plane, both in degrees. */
export function directionOf(rotation: number, fallback: number): Vec3 {
  const flat = Math.cos(fallback * DEGREE);
  return [flat * Math.cos(rotation * DEGREE), flat * Math.sin(rotation * DEGREE), Math.sin(fallback * DEGREE)];
}

/** The reverse of {@linkcode directionOf}. The rotation is from 0 to 360. */
export function anglesOf([x, y, z]: Vec3): { rotation: number; fallback: number } {
  const flat = Math.hypot(x, y);
  const rotation = flat <= 1e-15 * Math.abs(z) ? 0 : Math.atan2(y + 0, x) / DEGREE;
  return { rotation: rotation < 0 ? rotation + 360 : rotation, fallback: Math.atan2(z, flat) / DEGREE };
}

/** The plane through three points, facing by the right-hand rule, unless they are in a line. */
export function planeThrough(a: Vec3, b: Vec3, c: Vec3): Plane | undefined {
  const area = cross(subtract(b, a), subtract(c, a));
  if (length(area) <= 1e-9 * distance(a, b) * distance(a, c)) return undefined;
  return planeAt(a, area);
}

/** The plane through a point, square to a direction. */
export function planeAt(point: Vec3, direction: Vec3): Plane {
  const normal = unit(direction);
  return { normal, distance: dot(normal, point) };
}

/** How far a point is in front of a plane. */
export function heightAbove(plane: Plane, point: Vec3): number {
  return dot(plane.normal, point) - plane.distance;
}

/** The one point that three planes share, if there is one. */
export function meet(p: Plane, q: Plane, r: Plane): Vec3 | undefined {
  const qr = cross(q.normal, r.normal);
  const volume = dot(p.normal, qr);
  if (Math.abs(volume) < 1e-12) return undefined;
  const sum = along(scale(qr, p.distance), cross(r.normal, p.normal), q.distance);
  return scale(along(sum, cross(p.normal, q.normal), r.distance), 1 / volume);
}
