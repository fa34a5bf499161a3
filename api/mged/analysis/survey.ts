/** What `gqa` and `check` share: their units, their grids, their plots and the sums of their reports. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { checkOutput, writeOutput } from "../../files/mod.ts";
import type { MassReport, RegionMass } from "../../geometry/analysis/types.ts";
import { splitPath } from "../../geometry/edit/paths.ts";
import { add, dot, scale, subtract } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Axes } from "../../geometry/rays/view_grid.ts";
import type { Scene } from "../../geometry/scene.ts";
import { parseUnit, unitName } from "../../geometry/units.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { general } from "../../tcl/numbers.ts";
import type { Mark } from "../../view/marks.ts";
import { writePlot } from "../../view/plot_file.ts";
import { printf } from "../printf.ts";
import { type FaultKind, FaultList, FAULTS, findFaults, MOST_PLOT_LINES } from "./faults.ts";
import { AXIS_VIEWS, shootGrids, spacingFor } from "./ray_grids.ts";

/** A unit's size in millimetres, cubic millimetres or grams, and its name. */
export type Measure = [size: number, name: string];

const GRAMS = new Map(
  Object.entries({ g: 1, gram: 1, kg: 1e3, kilo: 1e3, kilogram: 1e3, oz: 28.349523125, lb: 453.59237 }),
);
const LITRE = 1e6;
/** Across the longest side, in a search for faults with no spacing given. */
const USUAL_RAYS = 256;

export function unitsNamed(text = ""): [length: Measure, volume: Measure, mass: Measure] {
  const [length, volume, mass] = ["mm", "cu mm", "grams"].map((usual, at) => text.split(",")[at]?.trim() || usual);
  const grams = GRAMS.get(mass.replace(/s$/, ""));
  if (!grams) throw invalid(`"${mass}" is not one of ${[...GRAMS.keys()].join(" ")}`);
  const cube = /^l(iter|itre)?$/.test(volume)
    ? LITRE
    : parseUnit(volume === "cc" ? "cm" : volume.replace(/^cu |\^3$/, "")) ** 3;
  return [[parseUnit(length), unitName(parseUnit(length))], [cube, volume], [grams, mass]];
}

/** The finest of a range of spacings, such as `50mm-1mm`. */
export function finestOf(range: string | undefined): number | undefined {
  return range === undefined ? undefined : Math.min(...range.split(/,|(?<!\de)-/).map(parseUnit));
}

export function toleranceOf(text = "0"): number {
  return parseFloat(text) === 0 ? 0 : parseUnit(text);
}

export function spellPoint(point: readonly number[], mm = 1): string {
  return point.map((part) => general(Math.abs(part) < 1e-9 ? 0 : part / mm)).join(" ");
}

/**
 * The rows of a report that are of the regions below one of its objects. An object inside a region has a row under that
 * region's path, and several such are in the order of the objects.
 */
export function below<Row extends { path: string }>(rows: readonly Row[], object: string, objects: string[]): Row[] {
  const holds = (outer: string, inner: string): boolean =>
    `${splitPath(inner).join("/")}/`.startsWith(`${splitPath(outer).join("/")}/`);
  const around = rows.filter(({ path }) => holds(path, object) && !holds(object, path));
  if (around.length === 0) return rows.filter(({ path }) => holds(object, path));
  const at = objects.filter((each) => holds(around[0].path, each) || holds(each, around[0].path)).indexOf(object);
  return around.slice(at, at + 1);
}

function warnOfOverlaps({ overlapMm3 }: MassReport, context: CommandContext): void {
  if (!(overlapMm3 > 0)) return;
  context.warn(`${context.name}: regions share ${general(overlapMm3)} cu mm, which count for the first of them alone`);
}

/** Warns of what is doubtful in a volume. The report's own warnings are mostly of densities. */
export function doubtVolume(report: MassReport, context: CommandContext): void {
  warnOfOverlaps(report, context);
  if (report.converged || report.error <= 0.01) return;
  context.warn(`${context.name}: the volume is uncertain by ${general(100 * report.error, 2)}%; give a finer -g`);
}

/** A scene's mass, of which there must be some. */
export function requireMass(report: MassReport, context: CommandContext, instead: string): void {
  if (report.massG === null) throw new BilletError("not-found", `no region has a density; give -f, or ${instead}`);
  warnOfOverlaps(report, context);
  for (const warning of report.warnings) context.warn(`${context.name}: ${warning}`);
}

/** The centre of mass of some regions, and their inertia about it in g·mm². */
export function massOf(regions: readonly RegionMass[]): { centroid: Vec3; inertia: number[][] } {
  const parts = regions.filter(({ massG, centroid, inertia }) => massG && centroid && inertia);
  const total = parts.reduce((sum, { massG }) => sum + massG!, 0);
  const centroid = parts.reduce<Vec3>((sum, part) => add(sum, scale(part.centroid!, part.massG! / total)), [0, 0, 0]);
  const inertia = [0, 1, 2].map((row) =>
    [0, 1, 2].map((column) =>
      parts.reduce((sum, part) => {
        const arm = subtract(part.centroid!, centroid),
          shift = (row === column ? dot(arm, arm) : 0) - arm[row] * arm[column];
        return sum + part.inertia![row][column] + part.massG! * shift;
      }, 0)
    )
  );
  return { centroid, inertia };
}

/** An inertia tensor as BRL-CAD lists it, padded to four rows of four. */
export function inertiaRows(heading: string, regions: readonly RegionMass[]): string[] {
  const { inertia } = massOf(regions);
  const row = (at: number): string =>
    [0, 1, 2, 3].map((column) => printf(" %8.3f", [inertia[at]?.[column] ?? 0])).join("");
  return [`MATRIX ${heading}:`, ...[0, 1, 2, 3].map((at) => `  ${row(at)}`)];
}

export const ALL_OBJECTS = "For the Moments and Products of Inertia For\n\tAll Specified Objects";

/** How to look for faults. */
export interface Search {
  spacing?: number | [number, number];
  /** The three axes by default. */
  views?: Axes[];
  tolerance: number;
  /** What the names of the plot files start with, if they are wanted. */
  plots?: string;
  /** Whether the lines are wanted for the display. */
  draws?: boolean;
}

export function markOf(kind: FaultKind, { lines }: FaultList): Mark {
  return { color: FAULTS[kind].color, lines };
}

/** Looks for some kinds of fault with one set of rays, and writes their plots. */
export async function searchFor(
  kinds: FaultKind[],
  scene: Scene,
  { spacing = spacingFor(scene, USUAL_RAYS), views = AXIS_VIEWS, tolerance, plots, draws }: Search,
  context: CommandContext,
): Promise<Partial<Record<FaultKind, FaultList>>> {
  const fileOf = (kind: FaultKind): string => `${plots}${FAULTS[kind].plot}.plot3`;
  if (plots !== undefined) kinds.forEach((kind) => checkOutput(fileOf(kind)));
  const lists = kinds.map((kind) => [kind, new FaultList(plots !== undefined || draws === true)] as const);
  const byKind = Object.fromEntries(lists);
  if (kinds.length === 0) return byKind;
  for await (const batch of shootGrids(scene, views, spacing, context.signal)) {
    findFaults(scene, batch, byKind, tolerance);
  }
  for (const [kind, list] of lists) {
    if (list.lines.length >= 6 * MOST_PLOT_LINES) {
      context.warn(
        `${context.name}: only the first ${MOST_PLOT_LINES} lines of ${FAULTS[kind].plot} are kept; widen -g`,
      );
    }
    if (plots !== undefined) writeOutput(fileOf(kind), writePlot([markOf(kind, list)]));
  }
  return byKind;
}

/** Writes the stretches of the rays that are inside regions. */
export async function plotVolume(scene: Scene, search: Search, context: CommandContext): Promise<void> {
  const { spacing = spacingFor(scene, USUAL_RAYS / 4), views = AXIS_VIEWS } = search, lines: number[] = [];
  for await (
    const { lines: { count, offsets, distances }, pointOn } of shootGrids(scene, views, spacing, context.signal)
  ) {
    for (let ray = 0; ray < count; ray++) {
      for (let end = 2 * offsets[ray]; end < 2 * offsets[ray + 1]; end++) lines.push(...pointOn(ray, distances[end]));
    }
    if (lines.length <= 6 * MOST_PLOT_LINES) continue;
    lines.length = 6 * MOST_PLOT_LINES;
    context.warn(`${context.name}: only the first ${MOST_PLOT_LINES} lines of the volume are kept; widen -g`);
    break;
  }
  writeOutput(`${search.plots}volume.plot3`, writePlot([{ color: [128, 192, 255], lines }]));
}
