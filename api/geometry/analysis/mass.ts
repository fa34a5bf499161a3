import { analysisCalls, type RegionMoments } from "../../../ffi/analysis_calls.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import { type RegionMaterial, regionMaterials } from "../scene/region_materials.ts";
import { mean, refine, sum } from "./refine.ts";
import type { MassOptions, MassProperties, MassReport, MaterialMass } from "./types.ts";

const AXES = [0, 1, 2] as const;
const CM3_PER_MM3 = 1e-3;

interface Part extends Pick<RegionMoments, "centroid" | "spread"> {
  volume: number;
  mass: number;
  material: RegionMaterial;
}

/** See `Scene.mass`. */
export async function mass(context: SceneContext, options: MassOptions): Promise<MassReport> {
  const { materials, warnings } = regionMaterials(context, options.densityFile, { optional: true });
  const { result, accuracy } = await refine(
    context,
    options,
    async (pass) => (await analysisCalls.job("analysis.moments", pass, options)).value,
    (moments) => [
      AXES.map((grid) => sum(moments.map(({ volumes }) => volumes[grid]))),
      AXES.map((grid) =>
        sum(moments.map(({ volumes }, index) => volumes[grid] * (materials[index].effectiveDensity ?? 0)))
      ),
    ],
  );
  const parts = result.map(({ volumes, centroid, spread }, index): Part => {
    const volume = mean(volumes), material = materials[index];
    return { volume, mass: volume * (material.effectiveDensity ?? 0) * CM3_PER_MM3, centroid, spread, material };
  });
  const byMaterial = Map.groupBy(parts, ({ material }) => `${material.id} ${material.density} ${material.name}`);
  const { regions } = context.scene;
  return {
    ...combined(parts),
    ...accuracy,
    warnings: [...warnings, ...accuracy.warnings],
    materials: [...byMaterial.values()].map(ofOneMaterial).sort((a, b) => a.materialId - b.materialId),
    regions: parts.map((part, index) => ({
      path: regions[index].path,
      los: regions[index].los,
      ...ofOneMaterial([part]),
    })),
    withoutDensity: regions.filter((_, index) => materials[index].density === undefined).map(({ path }) => path),
  };
}

function ofOneMaterial(parts: Part[]): MaterialMass {
  const { id, name, density } = parts[0].material;
  return { materialId: id, material: name ?? null, density: density ?? null, ...combined(parts) };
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
  const centroid = volumeMm3 > 0 ? center : null;
  return parts.some(({ material }) => material.density !== undefined)
    ? { volumeMm3, massG, centroid, inertia: inertiaAbout(center, parts) }
    : { volumeMm3, massG: null, centroid, inertia: null };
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
