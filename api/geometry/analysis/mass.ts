import { analysisCalls, type RegionMoments } from "../../../ffi/analysis_calls.ts";
import { positive, threadCount } from "../../support/checks.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import { type RegionMaterial, regionMaterials, someOf } from "../scene/region_materials.ts";
import { accuracyOf, sum, toleranceOf } from "./refine.ts";
import type { MassOptions, MassProperties, MassReport, MaterialMass } from "./types.ts";

const CM3_PER_MM3 = 1e-3;
/** The relative error within which each region is to be, unless the total's tolerance is looser. */
const REGION_TOLERANCE = 0.01;

interface Part extends RegionMoments {
  mass: number;
  material: RegionMaterial;
}

/** See `Scene.mass`. */
export async function mass(context: SceneContext, options: MassOptions): Promise<MassReport> {
  const { materials, warnings } = regionMaterials(context, options.densityFile, { optional: true });
  const tolerance = toleranceOf(options), regionTolerance = Math.max(tolerance, REGION_TOLERANCE);
  const densities = materials.map(({ effectiveDensity = 0 }) => effectiveDensity);
  const spacing = options.spacing === undefined ? undefined : positive("spacing", options.spacing);
  const threads = threadCount(options.threads);
  const request = { scene: context.handle, densities, spacing, tolerance, regionTolerance, threads };
  const { value: moments } = await analysisCalls.job("analysis.moments", request, options);
  const parts = moments.regions.map((region, index): Part => (
    { ...region, mass: region.volume * densities[index] * CM3_PER_MM3, material: materials[index] }
  ));
  const byMaterial = Map.groupBy(parts, ({ material }) => `${material.id} ${material.density} ${material.name}`);
  const accuracy = accuracyOf(moments.error, moments.spacing, options);
  const regions = context.scene.regions.map(({ path, los }, index) => (
    { path, los, ...ofOneMaterial([parts[index]], regionTolerance) }
  ));
  const named = (test: (part: Part) => boolean): string =>
    someOf(regions.filter((_, index) => test(parts[index])).map(({ path }) => path));
  const rough = named(({ error }) => error > regionTolerance);
  const empty = named(({ volume, lost, error }) => volume + lost + error === 0);
  if (rough) warnings.push(`the estimated error is above ${100 * regionTolerance}% in ${rough}`);
  if (empty) warnings.push(`no ray finds any volume in ${empty}`);
  return {
    ...combined(parts),
    ...accuracy,
    warnings: [...warnings, ...accuracy.warnings],
    materials: [...byMaterial.values()].map((group) => ofOneMaterial(group, regionTolerance))
      .sort((a, b) => a.materialId - b.materialId),
    regions,
    withoutDensity: regions.filter(({ density }) => density === null).map(({ path }) => path),
  };
}

function ofOneMaterial(parts: Part[], tolerance: number): MaterialMass {
  const { id, name, density } = parts[0].material;
  const properties = combined(parts);
  // The regions' errors are independent. With no volume to weigh them by, the worst stands.
  const error = properties.volumeMm3 > 0
    ? Math.sqrt(sum(parts.map(({ volume, error }) => (volume * error) ** 2))) / properties.volumeMm3
    : parts.reduce((worst, { error }) => Math.max(worst, error), 0);
  const row = { materialId: id, material: name ?? null, density: density ?? null };
  return { ...row, ...properties, error, converged: error <= tolerance };
}

function combined(parts: Part[]): MassProperties {
  let [volumeMm3, massG] = [0, 0];
  for (const part of parts) {
    volumeMm3 += part.volume;
    massG += part.mass;
  }
  const center: Vec3 = [0, 0, 0];
  for (const { mass, volume, centroid } of parts) {
    const share = massG > 0 ? mass / massG : volume / (volumeMm3 || 1);
    for (let axis = 0; axis < 3; axis++) center[axis] += share * centroid[axis];
  }
  const overlapMm3 = sum(parts.map(({ lost }) => lost));
  const centroid = volumeMm3 > 0 ? center : null;
  return parts.some(({ material }) => material.density !== undefined)
    ? { volumeMm3, massG, centroid, inertia: inertiaAbout(center, parts), overlapMm3 }
    : { volumeMm3, massG: null, centroid, inertia: null, overlapMm3 };
}

function inertiaAbout(center: Vec3, parts: Part[]): [Vec3, Vec3, Vec3] {
  let xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0;
  for (const { mass, spread, centroid } of parts) {
    // Each part's spread is about its own centroid; the offset adds the parallel-axis term.
    const x = centroid[0] - center[0], y = centroid[1] - center[1], z = centroid[2] - center[2];
    xx += mass * (spread[0] + x * x);
    yy += mass * (spread[4] + y * y);
    zz += mass * (spread[8] + z * z);
    xy -= mass * (spread[1] + x * y);
    xz -= mass * (spread[2] + x * z);
    yz -= mass * (spread[5] + y * z);
  }
  return [[yy + zz, xy, xz], [xy, xx + zz, yz], [xz, yz, xx + yy]];
}
