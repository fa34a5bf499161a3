import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { raysCalls, type Shot } from "../../../ffi/rays_calls.ts";
import { scale, unit } from "../math/vector.ts";
import { showable } from "../notebook/showable.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Scene } from "../scene.ts";
import type { SceneContext } from "../scene/context.ts";
import type { HitBatch } from "../scene/types.ts";
import { arealWeight, itemsOf, type ShotRegions, shotRegions, workOf } from "./shot_regions.ts";
import type * as types from "./shotline_types.ts";
import { latticeOf, MAX_SHOTS, pointAt, shotGrid } from "./view_grid.ts";

/** The names and materials that hits refer to. */
interface Tables extends ShotRegions {
  solidNames: readonly string[];
}

/** A scene keeps its tables until its database is edited, since reading them takes far longer than a ray does. */
const known = new WeakMap<Scene, Tables & { revision: number }>();

/** Everything along many rays, as typed arrays. {@linkcode Shotlines.at} spells out one ray. */
export class Shotlines implements HitBatch, Iterable<types.Shotline> {
  /** How many rays there are. */
  readonly count: number;
  /** The grid, if the rays are one: ray `r` starts in the middle of column `r % width` and row `⌊r ÷ width⌋`. */
  readonly grid: types.ViewGrid | undefined;
  /** The hits of ray `r` are numbered from `offsets[r]` up to `offsets[r + 1]`. */
  readonly offsets: Uint32Array;
  /** For each hit, an index into `regionTable` and `scene.regions`. */
  readonly regions: Uint32Array;
  /** For each hit, the distances to the entry and to the exit. */
  readonly distances: Float64Array;
  /** For each hit, x, y and z of the outward normal at the entry. */
  readonly normals: Float64Array;
  /** For each hit, x, y and z of the outward normal at the exit. */
  readonly exitNormals: Float64Array;
  /** For each hit, the degrees between the ray and the normal at the entry and at the exit. */
  readonly obliquities: Float64Array;
  /** For each hit, the solids at the entry and at the exit, as indices into `solidNames`. */
  readonly solids: Uint32Array;
  /** For each hit, which surfaces of those solids. */
  readonly faces: Uint32Array;
  /** The stretches of hits that other regions claim too. */
  readonly overlaps: types.OverlapBatch;
  /** The path, codes and material of each region of the scene. */
  readonly regionTable: readonly (types.ShotRegion & { path: string })[];
  /** The names of the scene's solids. */
  readonly solidNames: readonly string[];
  /** Faults in the density table, and the regions that have no density or no `los`. */
  readonly warnings: readonly string[];
  readonly #rays: Float64Array | types.ViewGrid;

  /** Shotlines come from `scene.shotlines`. */
  private constructor(rays: Float64Array | types.ViewGrid, [count, hits, overlaps]: number[], tables: Tables) {
    this.#rays = rays;
    this.count = count;
    this.grid = rays instanceof Float64Array ? undefined : rays;
    this.offsets = new Uint32Array(count + 1);
    [this.regions, this.solids, this.faces] = [1, 2, 2].map((each) => new Uint32Array(each * hits));
    [this.distances, this.normals, this.exitNormals, this.obliquities] = [2, 3, 3, 2]
      .map((each) => new Float64Array(each * hits));
    this.overlaps = {
      offsets: new Uint32Array(count + 1),
      hits: new Uint32Array(overlaps),
      regions: new Uint32Array(overlaps),
      solids: new Uint32Array(overlaps),
      distances: new Float64Array(2 * overlaps),
    };
    ({ regions: this.regionTable, solidNames: this.solidNames, warnings: this.warnings } = tables);
  }

  /** One ray's hits, gaps and overlaps. Its origin and direction are read from the array that was shot. */
  at(ray: number): types.Shotline {
    if (!(Number.isInteger(ray) && ray >= 0 && ray < this.count)) {
      throw invalid(`there is no ray ${ray} among ${this.count}`);
    }
    const line: types.Shotline = { ...this.#ray(ray), hits: [], gaps: [], overlaps: [] }, first = this.offsets[ray];
    for (let index = first; index < this.offsets[ray + 1]; index++) {
      const [hit, last] = [this.#hit(index), line.hits.at(-1)];
      if (last && hit.in > last.out) line.gaps.push({ in: last.out, out: hit.in, before: index - first });
      line.hits.push(hit);
    }
    const { offsets, hits, regions, solids, distances } = this.overlaps;
    for (let index = offsets[ray]; index < offsets[ray + 1]; index++) {
      const within = hits[index] - first, { region, regionIndex, solid } = line.hits[within];
      line.overlaps.push({
        within,
        region,
        regionIndex,
        other: this.regionTable[regions[index]].path,
        otherIndex: regions[index],
        in: distances[2 * index],
        out: distances[2 * index + 1],
        solid,
        otherSolid: this.solidNames[solids[index]],
      });
    }
    return showable("shotline", line);
  }

  /** Each ray in turn. */
  *[Symbol.iterator](): Iterator<types.Shotline> {
    for (let ray = 0; ray < this.count; ray++) yield this.at(ray);
  }

  /** Writes a `.npy` file with a record for each hit, and beside it `PATH.json` with the names and the grid. */
  async save(path: string): Promise<void> {
    (await import("./shotline_file.ts")).saveShotlines(this, path);
  }

  #ray(ray: number): { origin: Vec3; direction: Vec3 } {
    const rays = this.#rays;
    if (!(rays instanceof Float64Array)) {
      const origin = pointAt(rays, ray % rays.width + 0.5, Math.floor(ray / rays.width) + 0.5);
      return { origin, direction: [...rays.direction] };
    }
    const way = vectorAt(rays, 2 * ray + 1);
    return { origin: vectorAt(rays, 2 * ray), direction: unit(scale(way, 1 / Math.max(...way.map(Math.abs)))) };
  }

  #hit(index: number): types.ShotHit {
    const regionIndex = this.regions[index], row = this.regionTable[regionIndex], weight = arealWeight(row);
    const [near, far] = [this.distances[2 * index], this.distances[2 * index + 1]];
    return {
      region: row.path,
      regionIndex,
      in: near,
      out: far,
      normal: vectorAt(this.normals, index),
      exitNormal: vectorAt(this.exitNormals, index),
      regionId: row.regionId,
      airCode: row.airCode,
      materialId: row.materialId,
      material: row.material,
      density: row.density,
      los: row.los,
      arealDensity: weight === null ? null : weight * (far - Math.max(near, 0)),
      solid: this.solidNames[this.solids[2 * index]],
      exitSolid: this.solidNames[this.solids[2 * index + 1]],
      face: this.faces[2 * index],
      exitFace: this.faces[2 * index + 1],
      obliquity: this.obliquities[2 * index],
      exitObliquity: this.obliquities[2 * index + 1],
    };
  }
}

showable("shotlines", Shotlines.prototype);

function vectorAt(all: Float64Array, index: number): Vec3 {
  return [all[3 * index], all[3 * index + 1], all[3 * index + 2]];
}

function tablesOf(context: SceneContext, densityFile: string | undefined): Tables {
  const { scene, handle, database: { revision } } = context, kept = known.get(scene);
  if (kept?.revision === revision && densityFile === undefined) return kept;
  const solidNames = kept?.solidNames ?? raysCalls.call("rays.solidNames", handle);
  const tables = { ...shotRegions(context, densityFile), solidNames, revision };
  if (densityFile === undefined) known.set(scene, tables);
  return tables;
}

/** Shotlines with room for so many rays, hits and overlaps, and their arrays in the order that the library fills them. */
function roomFor(
  rays: Float64Array | types.ViewGrid,
  counts: number[],
  tables: Tables,
): [Shotlines, ArrayBufferView[]] {
  const lines: Shotlines = Reflect.construct(Shotlines, [rays, counts, tables]), { overlaps } = lines;
  return [lines, [
    ...[lines.offsets, overlaps.offsets].map((offsets) => offsets.subarray(1)),
    ...[lines.regions, lines.distances, lines.normals, lines.exitNormals, lines.obliquities, lines.solids, lines.faces],
    ...[overlaps.hits, overlaps.regions, overlaps.solids, overlaps.distances],
  ]];
}

/** See `Scene.shotline`. */
export function shotline(context: SceneContext, ray: Float64Array, densityFile?: string): types.Shotline {
  const [tables, work] = [tablesOf(context, densityFile), workOf(context, { threads: 1 })];
  const [handle, counts] = raysCalls.call("rays.trace", [work, {}], [ray]);
  try {
    const [lines, arrays] = roomFor(ray, counts, tables);
    raysCalls.call("rays.fill", [work, {}, handle], [ray, ...arrays]);
    return lines.at(0);
  } finally {
    raysCalls.call("rays.release", handle);
  }
}

/** See `Scene.shotlines`. */
export async function shotlines(
  context: SceneContext,
  given: Float64Array | types.ShotGridOptions,
  options: types.ShotlineOptions,
): Promise<Shotlines> {
  const grid = given && "spacing" in given ? shotGrid(context.scene, given) : undefined;
  const list = grid ? new Float64Array() : itemsOf(given as Float64Array, 6, "ray");
  if (list.length > 6 * MAX_SHOTS) throw new BilletError("limit", `${list.length / 6} rays pass the limit of 2^26`);
  const shot: Shot = { grid: grid ? [latticeOf(grid), [grid.width, grid.height]] : null };
  const [tables, work] = [tablesOf(context, options.densityFile), workOf(context, options)];
  const { value: [handle, counts] } = await raysCalls.job("rays.trace", [work, shot], options, [list]);
  try {
    const [lines, arrays] = roomFor(grid ?? list, counts, tables);
    await raysCalls.job("rays.fill", [work, shot, handle], { signal: options.signal }, [list, ...arrays]);
    return lines;
  } finally {
    raysCalls.call("rays.release", handle);
  }
}

/** See `Scene.regionsAt`. */
export async function regionsAt(
  context: SceneContext,
  points: Float64Array,
  options: types.RayJobOptions,
): Promise<Int32Array> {
  const regions = new Int32Array(itemsOf(points, 3, "point").length / 3);
  await raysCalls.job("rays.locate", workOf(context, options), options, [points, regions]);
  return regions;
}
