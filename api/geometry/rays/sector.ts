import { BilletError } from "../../../ffi/billet_error.ts";
import { type PointShielding as Sums, raysCalls } from "../../../ffi/rays_calls.ts";
import { triple, whole } from "../../support/checks.ts";
import { readSavedFile, SMALL_MIB } from "../../support/saved_text.ts";
import { anglesOf } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import { someOf } from "../scene/region_materials.ts";
import { ALUMINIUM, doseCurve, parseDoseTable } from "./dose_table.ts";
import type { DepthBin, DepthSpread, DoseTable, PointShielding, SectorOptions, SectorReport } from "./sector_types.ts";
import { arealWeight, doubtWarnings, itemsOf, percent, type ShotRegions, shotRegions, workOf } from "./shot_regions.ts";
import { regionsAt } from "./shotlines.ts";

const PERCENTILES = [1, 5, 10, 25, 50, 75, 90, 95, 99];
/** The edges of the histogram in g/cm²: 0, and then five to a decade. */
const EDGES = [0, ...Array.from({ length: 51 }, (_, step) => Number((10 ** (step / 5 - 4)).toPrecision(2)))];
const MAX_RAYS = 2 ** 24;
const MAX_POINTS = 100_000;
const MAX_KEPT = 2 ** 27;

/** See `Scene.sector`. */
export async function sector(
  context: SceneContext,
  given: Readonly<Vec3> | Float64Array,
  options: SectorOptions,
): Promise<SectorReport> {
  const points = given instanceof Float64Array
    ? itemsOf(given, 3, "point")
    : Float64Array.from(triple("the point", given));
  const packets = Math.ceil(whole("rays", options.rays ?? 10_000, 1, MAX_RAYS) / 16);
  const [rays, count] = [16 * packets, points.length / 3];
  if (count > MAX_POINTS) throw new BilletError("limit", `${count} points pass the limit of ${MAX_POINTS}`);
  if (options.keepRays && count * rays > MAX_KEPT) {
    throw new BilletError("limit", `${count} points of ${rays} rays pass the limit of 2^27 rays that can be kept`);
  }
  const table = tableOf(options), curve = table && doseCurve(table);
  const { regions, warnings } = shotRegions(context, options.densityFile, false);
  const sectors = {
    packets,
    seed: whole("the seed", options.seed ?? 0, 0, 2 ** 32),
    weights: regions.map(arealWeight),
    doseCurve: curve,
    quantiles: PERCENTILES.map((percentage) => percentage / 100),
    edges: EDGES,
    listed: whole("top", options.top ?? 5, 0, 10_000),
  };
  const [directions, arealDensities] = [3, count].map((each) => new Float64Array(options.keepRays ? each * rays : 0));
  const request = [workOf(context, options), sectors] as const;
  const { value } = await raysCalls.job("rays.sector", request, options, [points, directions, arealDensities]);
  const holders = await regionsAt(context, points, { threads: options.threads, signal: options.signal });
  const results = value.map((sums, index) => {
    const point = [...points.subarray(3 * index, 3 * index + 3)] as Vec3;
    return { point, inside: regions[holders[index]]?.path ?? null, ...shieldingOf(sums, rays, regions) };
  });
  nameWeakRegions(context, results, options.threads);
  const buried = results.filter((_, index) => regions[holders[index]]?.airCode === 0);
  const inside = someOf(buried.map((result) => `${placeOf(result)} in ${result.inside}`), 3);
  warnings.push(...doubtWarnings((kind) => worst(results, value.map(({ doubts }) => doubts[kind]))));
  if (inside) warnings.push(`the material that a point lies in counts as shielding: ${inside}`);
  if (curve) warnings.push(...tableDoubts(results, curve, options.clamp));
  const report = { rays, doseLabel: table?.label ?? null, points: results, warnings };
  return options.keepRays ? { ...report, directions, arealDensities } : report;
}

function tableOf(options: SectorOptions): DoseTable | undefined {
  const table = options.doseDepth;
  return typeof table === "string"
    ? parseDoseTable(readSavedFile(table, "dose table", SMALL_MIB), table, options)
    : table;
}

function shieldingOf(
  sums: Sums,
  rays: number,
  regions: ShotRegions["regions"],
): Omit<PointShielding, "point" | "inside"> {
  const spread = (unit: number): DepthSpread => ({
    mean: sums.mean[0] / unit,
    error: sums.mean[1] / unit,
    min: sums.range[0] / unit,
    max: sums.range[1] / unit,
    percentiles: Object.fromEntries(PERCENTILES.map((percentage, at) => [percentage, sums.quantiles[at] / unit])),
  });
  const bins = EDGES.map((from, at): DepthBin => {
    return {
      from,
      to: EDGES[at + 1] ?? sums.range[1],
      share: ((sums.within[at + 1] ?? rays) - sums.within[at]) / rays,
    };
  });
  return {
    arealDensity: spread(1),
    aluminium: spread(ALUMINIUM),
    open: sums.within[0] / rays,
    histogram: bins.slice(bins.findIndex(({ share }) => share > 0), bins.findLastIndex(({ share }) => share > 0) + 1),
    withoutDensity: sums.doubts.unweighed,
    overlapping: sums.doubts.disputed,
    weakest: sums.weakest.map(([direction, arealDensity]) => {
      const { rotation: azimuth, fallback: elevation } = anglesOf(direction);
      return { direction, azimuth, elevation, arealDensity, aluminium: arealDensity / ALUMINIUM, regions: [] };
    }),
    regions: sums.regions.map(([index, sum, cover]) => {
      const { path, density } = regions[index];
      return { path, arealDensity: density === null ? null : sum, cover };
    }),
    dose: sums.dose,
  };
}

function nameWeakRegions({ scene }: SceneContext, results: PointShielding[], threads?: number): void {
  const rays = results.flatMap(({ point, weakest }) => weakest.flatMap(({ direction }) => [...point, ...direction]));
  const { offsets, regions } = scene.shoot(Float64Array.from(rays), { threads });
  results.flatMap(({ weakest }) => weakest).forEach((weak, ray) => {
    const crossed = new Set(regions.subarray(offsets[ray], offsets[ray + 1]));
    weak.regions = Array.from(crossed, (index) => scene.regions[index].path);
  });
}

function placeOf({ point }: PointShielding): string {
  return `(${point.map((part) => Number(part.toPrecision(6))).join(", ")})`;
}

/** The greatest of the points' shares, and the words for the rays of the point that has it. */
function worst(results: PointShielding[], shares: number[]): [number, string] {
  const [most, affected] = [shares.reduce((a, b) => Math.max(a, b), 0), shares.filter(Boolean).length];
  if (affected === 0) return [0, ""];
  const others = affected > 1 ? `, the worst of ${affected} points,` : "";
  return [most, `the rays from ${placeOf(results[shares.indexOf(most)])}${others}`];
}

function tableDoubts(results: PointShielding[], curve: [number, number][], clamp = false): string[] {
  const depthOf = (depth: number): string =>
    `${Number(depth.toPrecision(4))} g/cm² (${Number((depth / ALUMINIUM).toPrecision(4))} mm of aluminium)`;
  const [[below, thin], [beyond, thick]] = (["belowTable", "beyondTable"] as const)
    .map((end) => worst(results, results.map(({ dose }) => dose![end])));
  const doubts: string[] = [];
  if (below > 0) {
    const least = results.reduce((least, { arealDensity }) => Math.min(least, arealDensity.min), Infinity);
    const text = `${percent(below)} of ${thin} meet less than the dose table's first depth, ${depthOf(curve[0][0])}`;
    if (!clamp) {
      const fix = `extend it down to ${depthOf(least)}, or use --clamp for a dose that may be too low`;
      throw new BilletError("invalid-argument", `${text}; ${fix}`);
    }
    doubts.push(`${text}, and take its first dose, so the dose may be far too low`);
  }
  if (beyond > 0) {
    const text = `${percent(beyond)} of ${thick} meet more than the dose table's last depth, ${
      depthOf(curve.at(-1)![0])
    }`;
    doubts.push(`${text}, and take its last dose, so the dose may be too high`);
  }
  return doubts;
}
