import type { MassProperties, MassReport, MaterialMass } from "../api/geometry/mod.ts";
import type { Command } from "./support/command.ts";
import { fraction } from "./support/numbers.ts";
import { write } from "./support/output.ts";
import { watchedJob } from "./support/progress.ts";
import { accuracyLine, type Cell, csv, type MeasureFlags, short, table, withMeasureFlags } from "./support/report.ts";
import { type SceneFlags, warnAll, withMaterialFlags, withScene, withSceneArguments } from "./support/scene.ts";

interface Flags extends SceneFlags, MeasureFlags {
  densities?: string;
  tolerance?: number;
}

export function define(command: Command): void {
  withMeasureFlags(withMaterialFlags(withSceneArguments(command)))
    .option(
      "--tolerance <t>",
      "refine until the relative error is below this, as 0.001 (the default) or 0.1%",
      fraction,
    )
    .action(async (file: string, objects: string[], flags: Flags) => {
      const report = await withScene(file, objects, flags, async (scene) => {
        using job = watchedJob("weighing");
        return await scene.mass({ ...flags, densityFile: flags.densities, ...job });
      });
      warnAll(report.warnings);
      write(flags.json ? `${JSON.stringify(report)}\n` : flags.csv ? asCsv(report) : asTables(report));
    });
}

function asTables(report: MassReport): string {
  const { regions, materials, volumeMm3, massG, centroid, inertia, withoutDensity } = report;
  const vector = (parts: readonly number[]): string => parts.map(short).join(", ");
  const those = withoutDensity.length === 1 ? "region that has" : "regions that have";
  const lacking = withoutDensity.length > 0 ? `, without ${withoutDensity.length} ${those} no density` : "";
  const overlapping = report.overlapMm3 > 0;
  const headings = ["volume mm³", "mass g", "error %", ...overlapping ? ["lost mm³"] : [], ""];
  const figures = (row: MaterialMass): Cell[] => [
    row.volumeMm3,
    row.massG,
    Number((100 * row.error).toPrecision(2)),
    ...overlapping ? [row.overlapMm3] : [],
    row.converged ? "" : "rough",
  ];
  return [
    table(
      ["region", "material", "los", ...headings],
      regions.map((region) => [region.path, region.materialId, region.los, ...figures(region)]),
    ),
    "\n",
    table(
      ["material", "name", "g/cm³", ...headings],
      materials.map((row) => [row.materialId, row.material ?? "", row.density, ...figures(row)]),
    ),
    `\nvolume    ${short(volumeMm3)} mm³\n`,
    overlapping ? `lost      ${short(report.overlapMm3)} mm³ more is claimed in overlaps, and counts once\n` : "",
    `mass      ${massG === null ? "unknown: no region has a density" : `${short(massG)} g${lacking}`}\n`,
    centroid ? `centroid  ${vector(centroid)} mm${massG ? "" : ", of the volume"}\n` : "",
    inertia ? `inertia   ${inertia.map(vector).join("\n          ")} g·mm², about the centroid\n` : "",
    accuracyLine(report),
  ].join("");
}

function asCsv(report: MassReport): string {
  const figures = ({ volumeMm3, massG, centroid, inertia, error }: MassProperties & { error: number }): Cell[] => [
    volumeMm3,
    massG,
    ...centroid ?? [null, null, null],
    ...[[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]].map(([row, column]) => inertia?.[row][column] ?? null),
    error,
  ];
  const headings =
    "kind name material_id density_g_cm3 los volume_mm3 mass_g x_mm y_mm z_mm ixx iyy izz ixy ixz iyz error";
  return csv(headings.split(" "), [
    ...report.regions.map((row) => ["region", row.path, row.materialId, row.density, row.los, ...figures(row)]),
    ...report.materials.map((
      row,
    ) => ["material", row.material, row.materialId, row.density, null, ...figures(row)]),
    ["total", null, null, null, null, ...figures(report)],
  ]);
}
