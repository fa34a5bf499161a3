import { analysisCalls, type RegionMoments } from "../../../ffi/analysis_calls.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import { type RegionMaterial, regionMaterials } from "../scene/region_materials.ts";
import { mean, refine, sum } from "./refine.ts";
import type { MassOptions, MassProperties, MassReport, MaterialMass } from "./types.ts";

const AXES = [0, 1, 2] as const;
const CM3_PER_MM3 = 1e-3;

interface Part extends RegionMoments {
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
  const parts = result.map((moments, index): Part => ({ ...moments, material: materials[index] }));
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
  const volumes = parts.map((part) => mean(part.volumes));
  const masses = parts.map(({ material }, index) => volumes[index] * (material.effectiveDensity ?? 0) * CM3_PER_MM3);
  const [volumeMm3, massG] = [sum(volumes), sum(masses)];
  const weights = massG > 0 ? masses : volumes;
  const center = AXES.map((axis) =>
    sum(parts.map((part, index) => part.centroid[axis] * weights[index])) / (massG || volumeMm3 || 1)
  );
  const centroid = volumeMm3 > 0 ? center as Vec3 : null;
  if (parts.every(({ material }) => material.density === undefined)) {
    return { volumeMm3, massG: null, centroid, inertia: null };
  }
  // Each part's spread is about its own centroid; the offset adds the parallel-axis term.
  const second = (i: number, j: number): number =>
    sum(
      parts.map(({ spread, centroid: own }, index) =>
        masses[index] * (spread[3 * i + j] + (own[i] - center[i]) * (own[j] - center[j]))
      ),
    );
  const trace = second(0, 0) + second(1, 1) + second(2, 2);
  const row = (i: number): Vec3 => AXES.map((j) => (i === j ? trace : 0) - second(i, j)) as Vec3;
  return { volumeMm3, massG, centroid, inertia: [row(0), row(1), row(2)] };
}
