/** Shotlines as lines of JSON or rows of CSV. */
import type { HitBatch, Scene, Shotline, Shotlines, Vec3, ViewGrid } from "../../api/geometry/mod.ts";
import { type Cell, csvRows } from "./report.ts";

const BRIEF = "region in_mm out_mm nx ny nz";
const FULL = "kind region in_mm out_mm length_mm region_id air_code material_id material density_g_cm3 los " +
  "areal_density_g_cm2 solid exit_solid obliquity_deg exit_obliquity_deg x_mm y_mm z_mm nx ny nz exit_nx exit_ny exit_nz other";
/** Rays whose text is written at once. */
const CHUNK = 2048;

/** How shotlines are to be printed. */
export interface ShotFormat {
  full?: boolean;
  csv?: boolean;
  grid?: number;
}

interface BriefHit {
  region: string;
  in: number;
  out: number;
  normal: Vec3;
}

export function csvHeader({ full, grid }: ShotFormat): string {
  return csvRows([["ray", ...grid === undefined ? [] : ["right_mm", "up_mm"], ...(full ? FULL : BRIEF).split(" ")]]);
}

/** The text of some rays, a part at a time. `first` is the number of the first, and full ones must be `Shotlines`. */
export function* shotText(scene: Scene, batch: HitBatch, first: number, { full, csv }: ShotFormat): Generator<string> {
  const lines = batch as Shotlines, { grid } = lines, count = batch.offsets.length - 1;
  const textOf = (ray: number): string => {
    const place = grid && placeOf(grid, ray);
    if (!csv) {
      return `${JSON.stringify({ ...place, ...full ? lines.at(ray) : { hits: briefHits(scene, batch, ray) } })}\n`;
    }
    const rows = full ? fullRows(lines.at(ray)) : briefRows(briefHits(scene, batch, ray));
    return csvRows(rows.map((row) => [first + ray, ...place ? [place.right, place.up] : [], ...row]));
  };
  for (let start = 0; start < count; start += CHUNK) {
    yield Array.from({ length: Math.min(CHUNK, count - start) }, (_, ray) => textOf(start + ray)).join("");
  }
}

/** Millimetres from the middle of the grid. */
function placeOf({ width, height, spacing }: ViewGrid, ray: number): { right: number; up: number } {
  return {
    right: (ray % width + 0.5 - width / 2) * spacing,
    up: (height / 2 - Math.floor(ray / width) - 0.5) * spacing,
  };
}

function briefHits(scene: Scene, { offsets, regions, distances, normals }: HitBatch, ray: number): BriefHit[] {
  const hits: BriefHit[] = [];
  for (let hit = offsets[ray]; hit < offsets[ray + 1]; hit++) {
    const normal: Vec3 = [normals[3 * hit], normals[3 * hit + 1], normals[3 * hit + 2]];
    hits.push({
      region: scene.regions[regions[hit]].path,
      in: distances[2 * hit],
      out: distances[2 * hit + 1],
      normal,
    });
  }
  return hits;
}

function blanks(count: number): Cell[] {
  return Array(count).fill(null);
}

/** A ray that misses has a row too, so that none goes missing. */
function briefRows(hits: BriefHit[]): Cell[][] {
  return hits.length === 0 ? [blanks(6)] : hits.map((hit) => [hit.region, hit.in, hit.out, ...hit.normal]);
}

function fullRows({ origin, direction, hits, gaps, overlaps }: Shotline): Cell[][] {
  const stretch = (part: { in: number; out: number }): Cell[] => [part.in, part.out, part.out - part.in];
  const entry = (distance: number): Cell[] => origin.map((start, axis) => start + distance * direction[axis]);
  const gapBefore = new Map(gaps.map((gap) => [gap.before, gap])),
    within = Map.groupBy(overlaps, (each) => each.within);
  if (hits.length === 0) return [["miss", ...blanks(25)]];
  return hits.flatMap((hit, index): Cell[][] => {
    const gap = gapBefore.get(index);
    const codes = [hit.regionId, hit.airCode, hit.materialId, hit.material, hit.density, hit.los, hit.arealDensity];
    const ends = [hit.solid, hit.exitSolid, hit.obliquity, hit.exitObliquity, ...entry(hit.in)];
    return [
      ...gap ? [["gap", null, ...stretch(gap), ...blanks(11), ...entry(gap.in), ...blanks(7)]] : [],
      ["hit", hit.region, ...stretch(hit), ...codes, ...ends, ...hit.normal, ...hit.exitNormal, null],
      ...(within.get(index) ?? []).map((
        each,
      ) => ["overlap", each.region, ...stretch(each), ...blanks(11), ...entry(each.in), ...blanks(6), each.other]),
    ];
  });
}
