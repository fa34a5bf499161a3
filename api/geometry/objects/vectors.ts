/** A point or vector in a plane. */
export type Vec2 = [x: number, y: number];

/** A point or vector in space. Lengths are millimetres. */
export type Vec3 = [x: number, y: number, z: number];

/**
 * Sixteen numbers, row by row, acting on column vectors. Elements 3, 7 and 11 are the translation; element 15 is the
 * inverse of a uniform scale, and divides the translation too.
 */
export type Matrix = number[];
