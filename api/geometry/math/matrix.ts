/** BRL-CAD's 4×4 matrices: row by row, acting on column vectors, with element 15 the inverse of a uniform scale. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Matrix, Vec3 } from "../objects/vectors.ts";
import { add, cross, DEGREE, dot, type Plane, scale, subtract, TOLERANCE, unit } from "./vector.ts";

export const IDENTITY: Matrix = Object.freeze([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]) as Matrix;

/** The product, in which the last matrix acts first. An absent matrix is the identity. */
export function multiply(...matrices: (Matrix | undefined)[]): Matrix {
  return matrices.reduce<Matrix>((left, right) => {
    if (!right || left === IDENTITY) return right ?? left;
    return left.map((_, at) => {
      const row = at & 12, column = at & 3;
      return left[row] * right[column] + left[row + 1] * right[column + 4] + left[row + 2] * right[column + 8] +
        left[row + 3] * right[column + 12] + 0;
    });
  }, IDENTITY);
}

function rowsOf(m: Matrix): [Vec3, Vec3, Vec3] {
  return [[m[0], m[1], m[2]], [m[4], m[5], m[6]], [m[8], m[9], m[10]]];
}

function fromRows([a, b, c]: Vec3[], [x, y, z]: Vec3 = [0, 0, 0]): Matrix {
  return [...a, x, ...b, y, ...c, z, 0, 0, 0, 1];
}

export function transformVector(m: Matrix, vector: Vec3): Vec3 {
  return rowsOf(m).map((row) => dot(row, vector) / m[15]) as Vec3;
}

export function transformPoint(m: Matrix, point: Vec3): Vec3 {
  const weight = dot([m[12], m[13], m[14]], point) + m[15];
  return rowsOf(m).map((row, at) => (dot(row, point) + m[4 * at + 3]) / weight) as Vec3;
}

/** The inverse of a matrix with no perspective. */
export function invert(m: Matrix): Matrix {
  const [a, b, c] = rowsOf(m);
  const columns = [cross(b, c), cross(c, a), cross(a, b)];
  const determinant = dot(a, columns[0]);
  if (determinant === 0 || m[15] === 0) throw new BilletError("invalid-argument", "the matrix has no inverse");
  const rows = [0, 1, 2].map((at) => columns.map((column) => column[at] / determinant + 0) as Vec3);
  const shift = rows.map((row) => 0 - dot(row, [m[3], m[7], m[11]]) / m[15]) as Vec3;
  return fromRows(rows, shift).with(15, 1 / m[15]);
}

/** Whether two matrices place things alike, to within the tolerance. An absent matrix is the identity. */
export function sameMatrix(a: Matrix = IDENTITY, b: Matrix = IDENTITY): boolean {
  return a.every((value, at) => Math.abs(value - b[at]) <= (at % 4 === 3 && at < 15 ? TOLERANCE : 1e-9));
}

/** The matrix, unless repeated scales or moves have taken it, or a point that it moves, out of the range of numbers. */
export function inRange(m: Matrix, point: Vec3 = [1, 1, 1]): Matrix {
  const [a, b, c] = rowsOf(m), volume = dot(a, cross(b, c));
  if ([...m, 1 / m[15], ...transformPoint(m, point), volume, 1 / volume].every(Number.isFinite)) return m;
  throw new BilletError("invalid-argument", "this would make it too large or too small to store");
}

export function isIdentity(m: Matrix | undefined): boolean {
  return !m || m.every((value, at) => value === IDENTITY[at]);
}

/** A shift by a vector. */
export function translation(offset: Vec3): Matrix {
  return fromRows(rowsOf(IDENTITY), offset);
}

/** A uniform scale about the origin, held in element 15 so that it reaches radii too. */
export function scaling(factor: number): Matrix {
  if (!(factor > 0)) throw new BilletError("invalid-argument", `a scale must be above zero, not ${factor}`);
  return IDENTITY.with(15, 1 / factor);
}

/** A counter-clockwise turn about a direction through the origin. */
export function rotationAbout(direction: Vec3, degrees: number): Matrix {
  const axis = unit(direction), cos = Math.cos(degrees * DEGREE), sin = Math.sin(degrees * DEGREE);
  return fromRows(
    rowsOf(IDENTITY).map((basis) => {
      const kept = scale(axis, dot(axis, basis));
      return add(add(kept, scale(subtract(basis, kept), cos)), scale(cross(basis, axis), sin));
    }),
  );
}

/** MGED's turn by three angles in degrees: about z first, then y, then x. */
export function rotation([x, y, z]: Vec3): Matrix {
  return multiply(rotationAbout([1, 0, 0], x), rotationAbout([0, 1, 0], y), rotationAbout([0, 0, 1], z));
}

/** The same turn or scale, about a point instead of the origin. */
export function about(point: Vec3, m: Matrix): Matrix {
  return multiply(translation(point), m, translation(scale(point, -1)));
}

/** The mirror image in a plane. */
export function reflection({ normal, distance }: Plane): Matrix {
  const rows = rowsOf(IDENTITY).map((basis, at) => subtract(basis, scale(normal, 2 * normal[at])));
  return fromRows(rows, scale(normal, 2 * distance));
}
