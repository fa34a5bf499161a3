/** Each export is a kind of report. */
import type { Accuracy, AreaReport, MassReport, MaterialMass, Overlap } from "../analysis/types.ts";
import type { RepairReport } from "../database/repair_database.ts";
import type { ObjectDifference } from "../diff/diff.ts";
import type { ShapeComparison } from "../edit/compare.ts";
import type { LintReport } from "../edit/lint.ts";
import type { PushReport } from "../edit/push_down.ts";
import type { FacetedRegion, Facets } from "../facetize.ts";
import type { StoreReport } from "../voxel/types.ts";
import { type Cell, type Sheet, table, textOf } from "./sheet.ts";

function accuracyOf({ error, converged }: Accuracy): Record<string, Cell> {
  return { "Estimated error": `${Number((100 * error).toPrecision(2))}%${converged ? "" : ", above the tolerance"}` };
}

export function mass(report: MassReport): Sheet {
  const columns: Record<string, (part: MaterialMass) => Cell> = {
    Material: ({ material, materialId }) => material ?? `number ${textOf(materialId)}`,
    "Density (g/cm³)": ({ density }) => density,
    "Volume (mm³)": ({ volumeMm3 }) => volumeMm3,
    "Mass (g)": ({ massG }) => massG,
  };
  const heaviest = report.regions.toSorted((a, b) => (b.massG ?? 0) - (a.massG ?? 0) || b.volumeMm3 - a.volumeMm3);
  return {
    title: "Mass",
    facts: {
      "Mass (g)": report.massG ?? "unknown: no region has a density",
      "Volume (mm³)": report.volumeMm3,
      "Centroid (mm)": report.centroid,
      "Inertia (g·mm²)": report.inertia?.map(textOf).join("; "),
      "Lost in overlaps (mm³)": report.overlapMm3 || undefined,
      "Regions with no density": report.withoutDensity.length || undefined,
      ...accuracyOf(report),
    },
    tables: [
      table("Materials", report.materials, columns),
      table("Regions, heaviest first", heaviest, { Region: ({ path }) => path, ...columns }),
    ],
    warnings: report.warnings,
  };
}

export function overlaps(found: Overlap[]): Sheet {
  return {
    title: found.length > 0 ? "Overlaps" : "No overlaps",
    tables: [table("Pairs of regions", found, {
      Keeps: ({ regions }) => regions[0],
      Loses: ({ regions }) => regions[1],
      "Volume (mm³)": ({ volumeMm3 }) => volumeMm3,
      "Depth (mm)": ({ depth }) => depth,
      "At (mm)": ({ point }) => point,
    })],
  };
}

export function area(report: AreaReport): Sheet {
  return {
    title: "Presented area",
    facts: { "Area (mm²)": report.areaMm2, ...accuracyOf(report) },
    tables: [
      table("Regions in front", report.regions, { Region: ({ path }) => path, "Area (mm²)": ({ areaMm2 }) => areaMm2 }),
    ],
    warnings: report.warnings,
  };
}

export function facets({ regions, tolerance, warnings }: Facets<FacetedRegion>): Sheet {
  return {
    title: "Meshes",
    facts: {
      Triangles: regions.reduce((sum, { triangleCount }) => sum + triangleCount, 0),
      "Tolerance (mm)": tolerance,
    },
    tables: [table("Regions", regions, {
      Region: ({ path }) => path,
      Triangles: ({ triangleCount }) => triangleCount,
      "Volume (mm³)": ({ volumeMm3 }) => volumeMm3,
      "Area (mm²)": ({ areaMm2 }) => areaMm2,
      "From rays": ({ traced }) => traced || undefined,
    })],
    warnings,
  };
}

export function repair({ objects, damaged, missing, warnings }: RepairReport): Sheet {
  return {
    title: "Repair",
    facts: { "Objects saved": objects },
    tables: [
      table("Damaged bytes", damaged, { From: ({ start }) => start, To: ({ end }) => end }),
      table("Missing", missing, { Name: (name) => name }),
    ],
    warnings,
  };
}

export function store({ chunks, missing, damaged }: StoreReport): Sheet {
  return {
    title: missing.length + damaged.length > 0 ? "The store is not whole" : "The store is whole",
    facts: { Chunks: chunks },
    tables: [table("Missing", missing, { Chunk: (key) => key }), table("Damaged", damaged, { Chunk: (key) => key })],
  };
}

export function lint({ cyclic, missing, invalid }: LintReport): Sheet {
  return {
    title: cyclic.length + missing.length + invalid.length > 0 ? "Faults" : "No faults",
    tables: [
      table("Cycles", cyclic, { Path: (path) => path }),
      table("Missing", missing, { Reference: (path) => path }),
      table("Invalid", invalid, {
        Name: ({ name }) => name,
        Type: ({ type }) => type,
        Problem: ({ problem }) => problem,
      }),
    ],
  };
}

export function push({ changed, copies, affected }: PushReport): Sheet {
  const lists = { Changed: changed, Made: copies, "Changed in shape, outside the trees": affected };
  return {
    title: "Push",
    tables: Object.entries(lists).map(([title, names]) => table(title, names, { Name: (name) => name })),
  };
}

export function differences(compared: ObjectDifference[]): Sheet {
  const objects = compared.filter(({ change }) => change !== "unchanged");
  const rows = objects.flatMap((object) =>
    (object.fields.length > 0 ? object.fields : [undefined]).map((field) => ({ object, field }))
  );
  return {
    title: objects.length > 0 ? "Differences" : "No differences",
    tables: [table("Fields", rows, {
      Object: ({ object }) => object.name,
      Change: ({ object }) => object.change,
      Field: ({ field }) => field?.name,
      Left: ({ field }) => field?.left,
      Right: ({ field }) => field?.right,
      Ancestor: ({ field }) => field?.ancestor,
    })],
  };
}

export function comparison({ differ, onlyLeftMm3, onlyRightMm3, commonMm3 }: ShapeComparison): Sheet {
  return {
    title: differ ? "The shapes differ" : "The shapes are the same",
    facts: { "Only the left (mm³)": onlyLeftMm3, "Only the right (mm³)": onlyRightMm3, "Both (mm³)": commonMm3 },
  };
}
