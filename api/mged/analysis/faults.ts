/** The faults of a model that grids of rays find: overlaps, gaps, and air that is not shut in. */
import { TOLERANCE } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { RayBatch } from "./ray_grids.ts";

/** Each kind's heading, and the name and colour of its plot, as BRL-CAD has them. */
export const FAULTS = {
  overlaps: { title: "Overlaps", plot: "overlaps", color: [255, 255, 0] },
  adj_air: { title: "Adjacent Air", plot: "adj_air", color: [128, 255, 192] },
  gap: { title: "Gaps", plot: "gaps", color: [128, 192, 255] },
  exp_air: { title: "Exposed Air", plot: "exp_air", color: [255, 128, 255] },
  unconf_air: { title: "Unconfined Air", plot: "unconf_air", color: [128, 192, 255] },
} satisfies Record<string, { title: string; plot: string; color: Vec3 }>;

export type FaultKind = keyof typeof FAULTS;

export const MOST_PLOT_LINES = 1_000_000;
/** Beyond this many millimetres, a distance stands for infinity. */
const FAR = 1e200;

/** All that rays found of one kind, in one region or between two. */
export interface Fault {
  regions: string[];
  /** How many times. */
  count: number;
  /** The longest stretch in millimetres, and where that starts. */
  depth: number;
  point: Vec3;
}

/** The faults of one kind. */
export class FaultList {
  /** Six numbers for each stretch, if they are kept; up to {@linkcode MOST_PLOT_LINES} of them. */
  readonly lines: number[] = [];
  readonly #faults = new Map<string, Fault>();
  readonly #keepsLines: boolean;

  constructor(keepsLines: boolean) {
    this.#keepsLines = keepsLines;
  }

  /** In the order found. */
  get faults(): Fault[] {
    return [...this.#faults.values()];
  }

  find(regions: readonly string[]): Fault | undefined {
    return this.#faults.get(regions.toSorted().join("\n"));
  }

  /** `ends` gives the stretch's two points. */
  add(regions: string[], depth: number, ends: () => [Vec3, Vec3]): void {
    const fault = this.find(regions);
    if (!fault) this.#faults.set(regions.toSorted().join("\n"), { regions, count: 1, depth, point: ends()[0] });
    else {
      fault.count++;
      if (depth > fault.depth + 1e-9) [fault.depth, fault.point] = [depth, ends()[0]];
    }
    if (this.#keepsLines && depth < FAR && this.lines.length < 6 * MOST_PLOT_LINES) this.lines.push(...ends().flat());
  }
}

/**
 * Adds what a batch of rays shows to the lists that are wanted. A gap or an overlap counts if it is longer than
 * `tolerance`. Air is exposed if, on one side or the other, the ray comes to empty space before it comes to a solid.
 */
export function findFaults(
  { regions: table }: Scene,
  { lines: { count, offsets, regions, distances, overlaps }, pointOn }: RayBatch,
  lists: Partial<Record<FaultKind, FaultList>>,
  tolerance: number,
): void {
  const least = Math.max(tolerance, TOLERANCE);
  const [pathOf, airOf] = [(hit: number) => table[regions[hit]].path, (hit: number) => table[regions[hit]].airCode];
  for (let ray = 0; ray < count; ray++) {
    const [first, end] = [offsets[ray], offsets[ray + 1]];
    const note = (kind: FaultKind, paths: string[], from: number, to: number, depth = to - from): void =>
      lists[kind]?.add(paths, depth, () => [pointOn(ray, from), pointOn(ray, to)]);
    /** Whether empty space comes before a hit, or after the last. */
    const open = (hit: number): boolean =>
      hit === first || hit === end || distances[2 * hit] - distances[2 * hit - 1] > least;
    for (let hit = first + 1; hit < end; hit++) {
      const [from, to, before, after] = [distances[2 * hit - 1], distances[2 * hit], airOf(hit - 1), airOf(hit)];
      if (open(hit)) {
        note("gap", [pathOf(hit - 1), pathOf(hit)], from, to);
        if (before || after) note("unconf_air", [pathOf(hit - 1), pathOf(hit)], from, to);
      } else if (before && after && before !== after) {
        // The place has no depth, so its line runs a little way into the second air.
        note("adj_air", [pathOf(hit - 1), pathOf(hit)], to, to + (distances[2 * hit + 1] - to) / 4, 0);
      }
    }
    for (let start = first, stop = first + 1; lists.exp_air && start < end; start = stop++) {
      if (!airOf(start)) continue;
      while (!open(stop) && airOf(stop)) stop++;
      for (let hit = start; hit < stop && (open(start) || open(stop)); hit++) {
        note("exp_air", [pathOf(hit)], distances[2 * hit], distances[2 * hit + 1]);
      }
    }
    for (let at = overlaps.offsets[ray]; at < overlaps.offsets[ray + 1]; at++) {
      const [from, to] = [overlaps.distances[2 * at], overlaps.distances[2 * at + 1]];
      if (to - from > least) note("overlaps", [pathOf(overlaps.hits[at]), table[overlaps.regions[at]].path], from, to);
    }
  }
}
