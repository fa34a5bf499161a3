/** The mesh that the benchmarks share: a tilted torus with ripples, of a million triangles. */

export const RING = { around: 1000, across: 500 };

/** The vertex `i` around the ring and `j` around its tube. */
export function ringPoint(i: number, j: number): number[] {
  const [u, v] = [2 * Math.PI * (i % RING.around) / RING.around, 2 * Math.PI * (j % RING.across) / RING.across];
  const tube = 30 + 3 * Math.sin(23 * u) * Math.sin(11 * v);
  const [out, up] = [70 + tube * Math.cos(v), tube * Math.sin(v)];
  return [out * Math.cos(u), 0.8 * out * Math.sin(u) - 0.6 * up, 0.6 * out * Math.sin(u) + 0.8 * up];
}
