/** Sets what a grid holds against what the model does. */
import type { MaterialTotal, Voxelized } from "../../../ffi/voxel_calls.ts";
import type { BalanceRow, LegendEntry, VoxelField } from "./types.ts";
import type { DeckSummary } from "./writer_options.ts";

/** A grid draws a warning when it is off by more than this share. */
const TOLERANCE = 0.02;
const NAMED = 3;

/** What a job made. */
export interface Made {
  /** The fields that were written, or only summed. */
  fields: readonly VoxelField[];
  fractions: boolean;
  decks: readonly DeckSummary[];
  /** Whether the fields, and the mixtures, were sampled with the automatic detail. */
  auto: { fields: boolean; mixtures: boolean };
}

type Amounts = [volume: number, mass: number | undefined];

/** The balance of each thing that a job made, and a warning for each that is off. */
export function balanceOf(
  totals: Voxelized,
  made: Made,
  legend: readonly LegendEntry[],
): { balance: BalanceRow[]; warnings: string[] } {
  const { inModel, inFields, inMixtures } = totals;
  const entries = new Map(legend.map((entry) => [entry.value, entry]));
  const grids: [rows: BalanceRow[], cure: string][] = [];
  const byMaterial = <T extends { material: number }>(
    grid: string,
    held: readonly T[],
    amounts: (total: T) => Amounts,
    modelVolume = (total: MaterialTotal): number => total.volumeMm3,
  ): BalanceRow[] => {
    const byId = new Map(held.map((total) => [total.material, amounts(total)]));
    return inModel.map((model) => {
      const { material } = model;
      const { name = "no material", density } = entries.get(material) ?? {};
      const [gridVolumeMm3, gridMassG = 0] = byId.get(material) ?? [0, 0];
      const masses = (density !== undefined || model.massG > 0) && { modelMassG: model.massG, gridMassG };
      return { grid, material, name, modelVolumeMm3: modelVolume(model), gridVolumeMm3, ...masses };
    }).filter((row) => row.modelVolumeMm3 > 0 || row.gridVolumeMm3 > 0);
  };
  const sampled = (total: MaterialTotal): Amounts => [total.volumeMm3, total.massG];
  const finer = (auto: boolean): string =>
    auto ? "smaller voxels would sample it better" : "--detail=auto would keep it";
  const mixing = "--field=density, --fractions or a deck with --mixtures would keep it";
  const modelVolumeMm3 = inModel.length > 0 ? sum(inModel.map(({ volumeMm3 }) => volumeMm3)) : totals.volumeMm3;
  for (const grid of made.fields) {
    const all = (gridVolumeMm3: number): BalanceRow[] => [{ grid, name: "all", modelVolumeMm3, gridVolumeMm3 }];
    if (grid === "solid") grids.push([all(totals.filledMm3), "--field=fill --detail=auto would keep it"]);
    if (grid === "fill") grids.push([all(totals.volumeMm3), finer(made.auto.fields)]);
    if (grid === "density") grids.push([byMaterial(grid, inFields, sampled), finer(made.auto.fields)]);
    if (grid === "region") {
      grids.push([byMaterial(grid, inFields, (total) => [total.regionFieldMm3, total.regionFieldG]), mixing]);
    }
    if (grid === "material") {
      // Such a grid knows each material's full density, and nothing of los. Material 0 is empty space in it.
      const amounts = ({ material, materialFieldMm3 }: MaterialTotal): Amounts =>
        material === 0 ? [0, 0] : [materialFieldMm3, materialFieldMm3 * (entries.get(material)?.density ?? 0) / 1000];
      grids.push([byMaterial(grid, inFields, amounts), mixing]);
    }
  }
  if (made.fractions) grids.push([byMaterial("fractions", inMixtures, sampled), finer(made.auto.mixtures)]);
  for (const { path, mixtures, materials } of made.decks) {
    // The deck of a model that has no material ids calls all of it material 1.
    const held = entries.size > 0 ? materials : materials.map((total) => ({ ...total, material: 0 }));
    const rows = byMaterial(path, held, (total) => [total.volumeMm3, total.massG], (total) => total.solidMm3);
    const cure = mixtures > 0 && !made.auto.mixtures ? finer(false) : "--mixtures would keep it";
    grids.push([rows, cure]);
  }
  return { balance: grids.flatMap(([rows]) => rows), warnings: grids.flatMap(([rows, cure]) => warn(rows, cure)) };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** A row's mass if that is off, or else its volume: which it is, and by what share it is off. */
function fault({ modelVolumeMm3, gridVolumeMm3, modelMassG, gridMassG }: BalanceRow): [what: string, by: number] {
  const byMass = gridMassG! / modelMassG! - 1;
  return Math.abs(byMass) > TOLERANCE ? ["mass", byMass] : ["volume", gridVolumeMm3 / modelVolumeMm3 - 1];
}

function percent(share: number): string {
  const digits = Math.abs(share) < 0.1 ? 1 : 0;
  return Number.isFinite(share) ? `${share < 0 ? "−" : "+"}${Math.abs(100 * share).toFixed(digits)}%` : "up from none";
}

function warn(rows: readonly BalanceRow[], cure: string): string[] {
  const weight = (row: BalanceRow): number => Math.min(Math.abs(fault(row)[1]), Number.MAX_VALUE);
  // Where regions with no material id are left out, that has a warning and a cure of its own.
  const left = (row: BalanceRow): boolean =>
    row.material === 0 && row.gridVolumeMm3 === 0 && (row.grid === "material" || row.grid.includes("."));
  const off = rows.filter((row) => weight(row) > TOLERANCE && !left(row)).sort((a, b) => weight(b) - weight(a));
  if (off.length === 0) return [];
  const { grid } = off[0];
  const subject = grid.includes(".") ? grid : grid === "fractions" ? "the table of fractions" : `the ${grid} grid`;
  const list = off.slice(0, NAMED).map((row) => {
    const [what, by] = fault(row);
    return `${row.material === undefined ? "" : `${row.material ? row.name : "material 0"} `}${what} ${percent(by)}`;
  });
  const more = off.length > NAMED ? ` and ${off.length - NAMED} more` : "";
  const mass = sum(rows.map((row) => row.gridMassG ?? 0)) / sum(rows.map((row) => row.modelMassG ?? 0)) - 1;
  const whole = rows.length > 1 && Number.isFinite(mass) ? ` (the whole mass ${percent(mass)})` : "";
  return [`${subject} differs from the model: ${list.join(", ")}${more}${whole}; ${cure}`];
}
