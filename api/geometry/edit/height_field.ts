/** The samples of a height field. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { scratchCopy } from "./data_files.ts";

/**
 * Calls `use` with a function that gives the heights along one row of a dsp. They are found by rays, so that they are
 * the samples as they are traced, whatever their file and their byte order.
 */
export function withHeights<Result>(db: Database, name: string, use: (row: (y: number) => number[]) => Result): Result {
  const { width, length } = db.get(name, "dsp");
  using scratch = scratchCopy(db, [name]);
  scratch.put(name, { ...scratch.get(name, "dsp"), matrix: undefined });
  using scene = scratch.scene(name, { strict: true });
  // Just inside a cell, so that no ray runs along an edge.
  const inside = (at: number, count: number, by: number): number => at + (at < count - 1 ? by : -by);
  return use((y) => {
    if (!(y >= 0 && y < length)) throw new BilletError("invalid-argument", `${name} has rows from 0 to ${length - 1}`);
    const rays = new Float64Array(6 * width);
    for (let x = 0; x < width; x++) rays.set([inside(x, width, 1e-6), inside(y, length, 2e-6), -1, 0, 0, 1], 6 * x);
    const { offsets, distances } = scene.shoot(rays);
    return Array.from(
      { length: width },
      (_, x) => offsets[x] < offsets[x + 1] ? Math.round(distances[2 * offsets[x + 1] - 1]) - 1 : 0,
    );
  });
}
