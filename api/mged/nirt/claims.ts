/** The partitions of a ray, under each way of treating the regions that claim one place. */
import type { ShotHit, Shotline } from "../../geometry/rays/shotline_types.ts";

export const CLAIM_RULES = ["resolve", "rebuild_fastgen", "rebuild_all", "retain"] as const;
export type ClaimRule = typeof CLAIM_RULES[number];

/** A stretch of a ray, and the paths of the regions that claim it. */
export interface Partition {
  hit: ShotHit;
  claimants: string[];
}

/** Ends that are this close, in millimetres, are one. */
const SAME = 1e-7;

/** `alone` gives the ray's hits on one region, with no others there. */
export function partitionsOf(
  { hits, overlaps }: Shotline,
  rule: ClaimRule,
  alone: (path: string) => ShotHit[],
): Partition[] {
  const own = (hit: ShotHit): Partition => ({ hit, claimants: [hit.region] });
  if (rule === "resolve" || overlaps.length === 0) return hits.map(own);
  const involved = new Set(overlaps.flatMap(({ region, other }) => [region, other]));
  const whole = [...involved].flatMap(alone).filter((hit) => hit.out > 0);
  if (rule === "rebuild_all") {
    return [...hits.filter(({ region }) => !involved.has(region)), ...whole].sort((a, b) => a.in - b.in).map(own);
  }
  /** The normal and the face of the surface at which a claim starts or ends. */
  const surfaceAt = (distance: number, facing: 1 | -1): [ShotHit["normal"], number] => {
    const away = (hit: ShotHit): number => Math.min(Math.abs(hit.in - distance), Math.abs(hit.out - distance));
    const hit = whole.reduce((best, next) => away(next) < away(best) ? next : best);
    const starts = Math.abs(hit.in - distance) === away(hit), sign = starts ? facing : -facing;
    return [
      (starts ? hit.normal : hit.exitNormal).map((part) => sign * part) as ShotHit["normal"],
      starts ? hit.face : hit.exitFace,
    ];
  };
  return hits.flatMap((hit, index) => {
    const within = overlaps.filter((overlap) => overlap.within === index);
    const cuts = within.flatMap((overlap) => [overlap.in, overlap.out]).sort((a, b) => a - b)
      .filter((cut, at, all) => cut > (at > 0 ? all[at - 1] : hit.in) + SAME && cut < hit.out - SAME);
    return [hit.in, ...cuts].map((from, at) => {
      const to = cuts[at] ?? hit.out, middle = (from + to) / 2, piece = { ...hit, in: from, out: to };
      if (at > 0) [piece.normal, piece.face] = surfaceAt(from, 1);
      if (at < cuts.length) [piece.exitNormal, piece.exitFace] = surfaceAt(to, -1);
      const others = within.filter((overlap) => overlap.in < middle && middle < overlap.out).map(({ other }) => other);
      return { hit: piece, claimants: [hit.region, ...others] };
    });
  });
}
