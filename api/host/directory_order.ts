const BUCKETS = 8192;
const encoder = new TextEncoder();

/**
 * Names in the order of MGED's directory, which is by a weighted sum of their bytes. Patterns expand in this order, so
 * it decides the tree that `g all *.r` makes. Of two names with one sum, MGED has the newer first.
 */
export function inDirectoryOrder(names: readonly string[]): string[] {
  const sumOf = (name: string): number => encoder.encode(name).reduce((sum, byte, at) => sum + byte * (at + 1), 0);
  return names.map((name) => ({ name, bucket: sumOf(name) % BUCKETS })).reverse()
    .sort((a, b) => a.bucket - b.bucket).map(({ name }) => name);
}
