import { checkNpyOutput } from "./file_names.ts";
import { type NpyField, npyRecords, writeNpy } from "./npy.ts";
import { arealWeight } from "./shot_regions.ts";
import type { Shotlines } from "./shotlines.ts";

/** See `Shotlines.save`. */
export function saveShotlines(lines: Shotlines, path: string): void {
  checkNpyOutput(path);
  const { count, grid, offsets, regions, distances, overlaps, regionTable, solidNames } = lines, hits = regions.length;
  const [near, far, gap, overlap, areal, density] = Array.from({ length: 6 }, () => new Float64Array(hits));
  const rays = new Uint32Array(hits), weights = regionTable.map((row) => arealWeight(row) ?? NaN);
  for (let ray = 0; ray < count; ray++) {
    for (let hit = offsets[ray]; hit < offsets[ray + 1]; hit++) {
      rays[hit] = ray;
      near[hit] = distances[2 * hit];
      far[hit] = distances[2 * hit + 1];
      gap[hit] = hit > offsets[ray] ? near[hit] - far[hit - 1] : 0;
      density[hit] = regionTable[regions[hit]].density ?? NaN;
      areal[hit] = weights[regions[hit]] * (far[hit] - Math.max(near[hit], 0));
    }
  }
  // A hit's overlaps are in order of their starts, and may cover one another.
  let reach = 0;
  overlaps.hits.forEach((hit, index) => {
    const [from, to] = [overlaps.distances[2 * index], overlaps.distances[2 * index + 1]];
    if (overlaps.hits[index - 1] !== hit) reach = from;
    overlap[hit] += Math.max(0, to - Math.max(from, reach));
    reach = Math.max(reach, to);
  });
  const code = (name: string, key: "regionId" | "airCode" | "materialId" | "los"): NpyField => {
    const [values, byRegion] = [new Float64Array(hits), regionTable.map((row) => row[key])];
    for (let hit = 0; hit < hits; hit++) values[hit] = byRegion[regions[hit]];
    return [name, byRegion.every((value) => value === (value | 0)) ? "i4" : "f8", values];
  };
  const codes = [code("region_id", "regionId"), code("air_code", "airCode"), code("material_id", "materialId")];
  const file = npyRecords([hits], [
    ["in", "f8", near],
    ["out", "f8", far],
    ["gap", "f8", gap],
    ["overlap", "f8", overlap],
    ["density", "f8", density],
    ["areal_density", "f8", areal],
    ...widened([...codes, code("los", "los")]),
    ["ray", "u4", rays],
    ["region", "u4", regions],
    ["solids", "u4", lines.solids, 2],
    ["obliquities", "f4", lines.obliquities, 2],
    ["normal", "f4", lines.normals, 3],
    ["exit_normal", "f4", lines.exitNormals, 3],
  ]);
  writeNpy(path, file, { rays: count, hits, grid, regions: regionTable, solids: solidNames });
}

/** Makes them all reals if one must be, which keeps the records in whole words. */
function widened(fields: NpyField[]): NpyField[] {
  return fields.every(([, kind]) => kind === "i4") ? fields : fields.map(([name, , values]) => [name, "f8", values]);
}
