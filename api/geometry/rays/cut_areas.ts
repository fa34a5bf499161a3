/**
 * The areas in a section. They come from slanting rays of their own: a row of the picture either misses a thin level
 * sheet or runs all along it.
 */
import { add, scale } from "../math/vector.ts";
import type { SceneContext } from "../scene/context.ts";
import type { ShotlineOptions, ViewGrid } from "./shotline_types.ts";
import { shotlines } from "./shotlines.ts";
import { pointAt } from "./view_grid.ts";

/** To the right and down; no usual draughting angle. */
const WAY = [Math.cos(0.66), Math.sin(0.66)];
/** Pixels from one ray to the next. */
const APART = 0.25;

/** In mm². */
export interface CutAreas {
  /** By the region's index. */
  regions: Map<number, number>;
  /** The overlaps, by the winner's index times the number of regions, plus the loser's. */
  pairs: Map<number, number>;
}

/** The areas within a grid. */
export async function cutAreas(context: SceneContext, grid: ViewGrid, options: ShotlineOptions): Promise<CutAreas> {
  const { width, height, spacing } = grid, direction = add(scale(grid.right, WAY[0]), scale(grid.up, -WAY[1]));
  const [rays, lengths]: number[][] = [[], []];
  // Each ray starts on the top edge or on the left one.
  for (let offset = APART / 2 - width * WAY[1]; offset < height * WAY[0]; offset += APART) {
    const [x, y] = [Math.max(0, -offset / WAY[1]), Math.max(0, offset / WAY[0])];
    rays.push(...pointAt(grid, x, y), ...direction);
    lengths.push(spacing * Math.min((width - x) / WAY[0], (height - y) / WAY[1]));
  }
  const lines = await shotlines(context, Float64Array.from(rays), options), { overlaps } = lines;
  const sums = (offsets: Uint32Array, ends: Float64Array, keyOf: (index: number) => number): Map<number, number> => {
    const areas = new Map<number, number>();
    lengths.forEach((length, ray) => {
      for (let index = offsets[ray]; index < offsets[ray + 1]; index++) {
        const inside = Math.min(ends[2 * index + 1], length) - Math.max(ends[2 * index], 0), key = keyOf(index);
        if (inside > 0) areas.set(key, (areas.get(key) ?? 0) + inside * APART * spacing);
      }
    });
    return areas;
  };
  const pairOf = (index: number): number =>
    lines.regions[overlaps.hits[index]] * lines.regionTable.length + overlaps.regions[index];
  return {
    regions: sums(lines.offsets, lines.distances, (hit) => lines.regions[hit]),
    pairs: sums(overlaps.offsets, overlaps.distances, pairOf),
  };
}
