import type { Vec3 } from "../objects/vectors.ts";
import { hueOf, rampOf } from "../render/colors.ts";
import type { VoxelSummary } from "../voxel/types.ts";
import type { VoxelGrid } from "../voxel/voxel_grid.ts";
import { colorScale, EMPTY, painted } from "./figures.ts";
import { type Sheet, table, textOf } from "./sheet.ts";

/** The pixels along the grid's longest side, and the fewest along any. */
const [LONGEST, SHORTEST] = [300, 4];
const UNITS: Record<string, string> = { density: " (g/cm³)", sdf: " (mm)" };

export function summarySheet(summary: VoxelSummary): Sheet {
  const { shape, field, fields = [field], chunks } = summary;
  return {
    title: `Grid of ${fields.join(", ")}, ${shape.join(" × ")} voxels`,
    facts: {
      [summary.edges ? "Mean voxel (mm)" : "Voxel (mm)"]: summary.size,
      "Origin (mm)": summary.origin,
      "Filled voxels": summary.filled,
      "Volume (mm³)": summary.volumeMm3,
      Chunks: chunks && `${chunks.written} written, ${chunks.skipped} there already`,
    },
    tables: [
      table("Legend", summary.legend, {
        "": ({ value }) => "data" in summary && isLabelled(summary) ? { swatch: hueOf(value) } : undefined,
        Value: ({ value }) => value,
        Name: ({ name }) => name,
        "Density (g/cm³)": ({ density }) => density,
      }),
      table("Balance", summary.balance ?? [], {
        In: ({ grid }) => grid,
        Material: ({ name }) => name,
        "Model (mm³)": (row) => row.modelVolumeMm3,
        "Grid (mm³)": (row) => row.gridVolumeMm3,
        "Model (g)": (row) => row.modelMassG,
        "Grid (g)": (row) => row.gridMassG,
      }),
      table("Too thin to show", summary.lost ?? [], {
        Region: ({ region }) => region,
        "Thickness (mm)": ({ thickness }) => thickness,
        "Kept at size (mm)": ({ keptAtSize }) => keptAtSize,
      }),
    ],
    warnings: summary.warnings,
  };
}

function isLabelled({ field }: VoxelSummary): boolean {
  return field === "region" || field === "material" || field === "solid";
}

/** The middle layer across each axis, all to one scale. */
export function gridSheet(grid: VoxelGrid): Sheet {
  const planes = grid.shape.map((count, axis) =>
    grid.edges?.[axis] ?? Array.from({ length: count + 1 }, (_, at) => grid.origin[axis] + at * grid.size[axis])
  );
  const longest = Math.max(...planes.map((edges) => edges.at(-1)! - edges[0]));
  const voxels = planes.map((edges) => voxelsAlong(edges, longest / LONGEST));
  const [least, most] = isLabelled(grid) ? [0, 0] : rangeOf(grid.data);
  const colorOf = (value: number): Vec3 =>
    value === 0 && grid.field !== "sdf"
      ? EMPTY
      : isLabelled(grid)
      ? hueOf(value)
      : rampOf((value - least) / (most - least));

  const figures = [[0, 1, 2], [0, 2, 1], [1, 2, 0]].map(([right, up, through]) => {
    const [columns, rows, at] = [voxels[right], voxels[up].toReversed(), [0, 0, 0] as Vec3];
    const layer = at[through] = voxels[through][voxels[through].length >> 1];
    const picture = painted(columns.length, rows.length, (x, y) => {
      [at[right], at[up]] = [columns[x], rows[y]];
      return colorOf(grid.at(...at));
    });
    const middle = textOf((planes[through][layer] + planes[through][layer + 1]) / 2);
    const caption = `${"xyz"[through]} = ${middle} mm; ${"xyz"[right]} right, ${"xyz"[up]} up`;
    return { picture, caption };
  });
  const sheet = summarySheet(grid);
  const scale = isLabelled(grid) ? [] : [colorScale(`${grid.field}${UNITS[grid.field] ?? ""}`, [least, most], colorOf)];
  return { ...sheet, figures, tables: [...scale, ...sheet.tables!] };
}

/** The voxel under the middle of each pixel along an axis. */
function voxelsAlong(edges: readonly number[], pixel: number): number[] {
  const span = edges.at(-1)! - edges[0], length = Math.max(SHORTEST, Math.round(span / pixel) || 0);
  let voxel = 0;
  return Array.from({ length }, (_, at) => {
    while (voxel + 2 < edges.length && edges[voxel + 1] <= edges[0] + span * (at + 0.5) / length) voxel++;
    return voxel;
  });
}

function rangeOf(data: VoxelGrid["data"]): [least: number, most: number] {
  let [least, most] = [0, 0];
  for (let at = 0; at < data.length; at++) {
    if (data[at] < least && data[at] > -Infinity) least = data[at];
    if (data[at] > most && data[at] < Infinity) most = data[at];
  }
  return [least, most];
}
