/** What `billet voxelize` prints. */
import type { BalanceRow, LostRegion, VoxelSummary } from "../../api/geometry/mod.ts";
import { aligned } from "../../api/text/mod.ts";

const LOST_SHOWN = 3;

/** A warning for each lost region, or for many, a summary and the largest. */
export function lostWarnings(lost: readonly LostRegion[]): string[] {
  const line = ({ region, thickness, keptAtSize }: LostRegion): string =>
    `${region} is lost: it is about ${thickness} mm thick; --size=${keptAtSize} would keep it`;
  if (lost.length <= LOST_SHOWN + 1) return lost.map(line);
  const largest = lost.toSorted((a, b) => b.volumeMm3! - a.volumeMm3!).slice(0, LOST_SHOWN);
  const volume = Number(lost.reduce((sum, { volumeMm3 = 0 }) => sum + volumeMm3, 0).toPrecision(2));
  return [
    `${lost.length} thin regions of about ${volume} mm³ in all are lost, of which the ${LOST_SHOWN} largest follow and ` +
    "--json lists all; --conservative would keep them, and --detail=auto would in a fill or density grid",
    ...largest.map(line),
  ];
}

/** The summary, as text. */
export function describeGrid(summary: VoxelSummary): string {
  const { shape, origin, size, edges, filled, volumeMm3, chunks, decks = [], balance = [] } = summary;
  const short = (value: number): number => Number(value.toPrecision(8));
  return [
    `shape   ${shape.join(" × ")}`,
    `origin  ${origin.map(short).join(", ")} mm`,
    `size    ${size.map(short).join(" × ")} mm${edges ? " on average" : ""}`,
    `filled  ${filled} voxels (${(100 * filled / (shape[0] * shape[1] * shape[2])).toFixed(2)}%)`,
    `volume  ${short(volumeMm3)} mm³`,
    ...(chunks ? [`chunks  ${chunks.written} written, ${chunks.skipped} already there`] : []),
    ...decks.map(({ path, mixtures }) => `deck    ${mixtures} mixtures in ${path}`),
    ...[...Map.groupBy(balance, ({ grid }) => grid)].flatMap(([grid, rows]) => ["", ...table(grid, rows)]),
  ].join("\n") + "\n";
}

function table(grid: string, rows: BalanceRow[]): string[] {
  const weighed = rows.some(({ modelMassG }) => modelMassG !== undefined);
  const sum = (key: keyof BalanceRow & `${string}${"Mm3" | "G"}`): number =>
    rows.reduce((total, row) => total + (row[key] ?? 0), 0);
  const pair = (model?: number, held = 0): string[] => {
    if (model === undefined) return ["", "", ""];
    const off = model > 0 ? (100 * (held / model - 1)).toFixed(2).replace(/^-(?=0\.00)/, "") : "";
    return [model, held].map((value) => String(Number(value.toPrecision(5)))).concat(off && `${off}%`);
  };
  const cells = (
    name: string,
    row: Partial<BalanceRow>,
  ): string[] => [
    name,
    ...pair(row.modelVolumeMm3, row.gridVolumeMm3),
    ...(weighed ? pair(row.modelMassG, row.gridMassG) : []),
  ];
  const all = {
    modelVolumeMm3: sum("modelVolumeMm3"),
    gridVolumeMm3: sum("gridVolumeMm3"),
    modelMassG: sum("modelMassG"),
    gridMassG: sum("gridMassG"),
  };
  const lines = [
    [`balance of ${grid}`, "model mm³", "grid mm³", "off", ...(weighed ? ["model g", "grid g", "off"] : [])],
    ...rows.map((row) => cells(row.material ? `${row.material} ${row.name}` : row.name, row)),
    ...(rows.length > 1 ? [cells("all", all)] : []),
  ];
  return aligned(lines, "  ", (column) => column > 0);
}
