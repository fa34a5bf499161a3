/** MGED's `check`. */
import { holdInput } from "../../files/mod.ts";
import type { RegionMass } from "../../geometry/analysis/types.ts";
import { densityFileOf } from "../../geometry/materials/density_table.ts";
import { DEGREE, scale } from "../../geometry/math/vector.ts";
import { type Axes, axesOf } from "../../geometry/rays/view_grid.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { general, parseInteger, parseNumber } from "../../tcl/numbers.ts";
import { counted } from "../../text/mod.ts";
import { surfaceAreas } from "../analysis/areas.ts";
import { type Fault, type FaultKind, FAULTS } from "../analysis/faults.ts";
import { spacingFor } from "../analysis/ray_grids.ts";
import * as survey from "../analysis/survey.ts";
import { displayed, sceneOf } from "./ray_commands.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** Across the longest side, in each of the nine grids that measure a surface. */
const AREA_RAYS = 192;
const AREA_TOLERANCE = 0.01;

const CHECK =
  "what:adj_air|centroid|exp_air|gap|mass|moments|overlaps|surf_area|unconf_air|volume [-a azimuth] [-e elevation] [-i] [-g spacing] [-G cells] [-f densities:file] [-o] [-p] [-r] [-R] [-t depth] [-U 0|1:boolean] [-u units] [object…]";
type Flags = Arguments<typeof CHECK>[0];

interface Job {
  scene: Scene;
  objects: string[];
  flags: Flags;
  search: survey.Search;
  context: CommandContext;
}

function degreesOf(text: string | undefined, usual: number): number {
  const [, number, unit] = /^(.*?)\s*(deg|rad)?$/.exec(text ?? String(usual))!;
  return parseNumber(number, "an angle") / (unit === "rad" ? DEGREE : 1);
}

function searchOf(flags: Flags, scene: Scene, { view }: ViewSession): survey.Search {
  const [right, up, back] = view.axes;
  const turned = (flags.a ?? flags.e) !== undefined;
  const one: Axes | false = flags.i
    ? { right, up, direction: scale(back, -1) }
    : turned && axesOf(scene, { azimuth: degreesOf(flags.a, 35), elevation: degreesOf(flags.e, 25) });
  const cells = flags.G?.split(",").map((word) => parseInteger(word, "a count of cells", 1));
  const byCells = cells && (flags.i ? view.size / Math.max(...cells) : spacingFor(scene, Math.max(...cells)));
  return {
    spacing: survey.finestOf(flags.g) ?? byCells,
    views: one ? [one] : undefined,
    tolerance: survey.toleranceOf(flags.t),
    plots: flags.p && "",
    draws: flags.o,
  };
}

function overlapRows(faults: Fault[], [mm, unit]: survey.Measure, listed: boolean): string[] {
  const total = `${counted(faults.reduce((sum, { count }) => sum + count, 0), "overlap")} detected`;
  const names = new Set(faults.flatMap(({ regions }) => regions));
  const pairs = faults.flatMap(({ regions, count, depth }) => [
    `${regions.join(" and ")} overlap`,
    `\t<${regions.join(", ")}>: ${counted(count, "overlap")} detected, maximum depth is ${general(depth / mm)} ${unit}`,
  ]);
  if (!listed) return [total];
  return ["OVERLAP PAIRS", "-".repeat(42), ...pairs].concat(
    faults.length === 0 ? [total] : [
      "=".repeat(42),
      "SUMMARY",
      `\t${total}`,
      `\t${counted(faults.length, "unique overlapping pair")} (${counted(faults.length, "ordered pair")})`,
      `\tOverlapping objects: ${[...names].join("  ")}`,
      `\t${counted(names.size, "unique overlapping object")} detected`,
    ],
  );
}

async function checkFaults(
  kind: FaultKind,
  { scene, flags, search, context }: Job,
  { marks }: ViewSession,
): Promise<string[]> {
  const list = (await survey.searchFor([kind], scene, search, context))[kind]!, [length] = survey.unitsNamed(flags.u);
  // With no grid asked for, the search by pairs of regions finds those too small for the usual one.
  if (kind === "overlaps" && search.spacing === undefined && !search.views) {
    for (
      const { regions, depth, point } of await scene.overlaps({ minDepth: search.tolerance, signal: context.signal })
    ) {
      if (!list.find(regions)) list.add(regions, depth, () => [point, point]);
    }
  }
  if (flags.o) marks.show(FAULTS[kind].plot.toUpperCase(), [survey.markOf(kind, list)]);
  if (kind === "overlaps") return overlapRows(list.faults, length, !flags.R);
  const rows = list.faults.map(({ regions, count, depth, point }) =>
    `\t${regions.join(" ")} count: ${count} dist: ${general(depth / length[0])}${length[1]} @ (${
      survey.spellPoint(point)
    })`
  );
  return [rows.length > 0 ? `list ${FAULTS[kind].title}:` : `No ${FAULTS[kind].title}`, ...rows];
}

/** One quantity for each object, the whole, and perhaps each region with its likely error. */
function sumRows(
  [heading, key]: [string, string],
  rows: { path: string; value: number; error: number }[],
  [size, unit]: survey.Measure,
  { objects, flags }: Job,
): string[] {
  const sum = (parts: typeof rows): string =>
    `${general(parts.reduce((total, { value }) => total + value, 0) / size)} ${unit}`;
  const byRegion = rows.map((row) => {
    const error = general(row.error / size);
    return `\t${row.path} ${key}:${sum([row])} +(${error}) -(${error})`;
  });
  return [
    `${heading}:`,
    ...objects.map((object) => `\t${object} ${sum(survey.below(rows, object, objects))}`),
    `\n  Average total ${heading.toLowerCase()}: ${sum(rows)}`,
    ...flags.r ? ["\tregions:", ...byRegion] : [],
  ];
}

async function checkSurface(job: Job): Promise<string[]> {
  const { scene, search: { spacing }, context, flags } = job, [[mm, unit]] = survey.unitsNamed(flags.u);
  const estimates = await surfaceAreas(scene, [spacing ?? spacingFor(scene, AREA_RAYS)].flat()[0], context.signal);
  const summed = (values: number[]): { value: number; error: number } => ({
    value: values.reduce((sum, value) => sum + value) / values.length,
    error: (Math.max(...values) - Math.min(...values)) / 2,
  });
  const rows = scene.regions.map(({ path }, index) => ({ path, ...summed(estimates.map((areas) => areas[index])) }));
  const whole = summed(estimates.map((areas) => areas.reduce((sum, area) => sum + area, 0)));
  const missed = rows.filter(({ value }) => value === 0);
  if (whole.error > AREA_TOLERANCE * whole.value) {
    context.warn(`check: the area is uncertain by ${general(100 * whole.error / whole.value, 2)}%; give a finer -g`);
  }
  if (missed.length > 0) {
    context.warn(`check: no ray met ${counted(missed.length, "region")}, such as ${missed[0].path}`);
  }
  return sumRows(["Surface Area", "surf_area"], rows, [mm * mm, `${unit}^2`], job);
}

async function checkMass(what: "volume" | "mass" | "centroid" | "moments", job: Job): Promise<string[]> {
  const { scene, objects, flags, search, context } = job, [[mm, unit], volume, mass] = survey.unitsNamed(flags.u);
  const spacing = [search.spacing].flat()[0];
  const report = await scene.mass({ spacing, densityFile: flags.f, signal: context.signal }), { regions } = report;
  const rows = (valueOf: (region: RegionMass) => number): Parameters<typeof sumRows>[1] =>
    regions.map((region) => ({ path: region.path, value: valueOf(region), error: region.error * valueOf(region) }));
  if (what === "volume") {
    survey.doubtVolume(report, context);
    if (flags.p) await survey.plotVolume(scene, search, context);
    return sumRows(["Volume", "volume"], rows(({ volumeMm3 }) => volumeMm3), volume, job);
  }
  survey.requireMass(report, context, "use check volume");
  if (what === "mass") return sumRows(["Mass", "mass"], rows(({ massG }) => massG ?? 0), mass, job);
  if (what === "moments") {
    return objects.flatMap((object) =>
      survey.inertiaRows(`Moments and Products of Inertia For ${object}`, survey.below(regions, object, objects))
    ).concat(survey.inertiaRows(survey.ALL_OBJECTS, regions));
  }
  const centroid = (parts: RegionMass[]): string =>
    parts.some(({ massG }) => massG) ? `(${survey.spellPoint(survey.massOf(parts).centroid, mm)}) ${unit}` : "no mass";
  return [
    "Centroid:",
    ...objects.map((object) => `\t\t${object}: ${centroid(survey.below(regions, object, objects))}`),
    `\n  Average centroid: ${centroid(regions)}`,
  ];
}

export const checkCommand: ViewCommand = command(`check ${CHECK}`, {
  ignores: "[-d|-q|-v] [-M|-n|-N|-P|-s|-S|-V value]",
  summary: "Measures objects, or those on display, or lists their faults. `-o` draws the faults, and `-p` plots them.",
  differences: "Only the summary is given. A region with no density has no mass. See [the grids](checking.md#grids).",
  async run([flags, what, ...named], context, viewing) {
    if (flags.U === false && what.endsWith("_air")) {
      throw context.usageError("a check of air needs the air, which -U 0 drops");
    }
    survey.unitsNamed(flags.u);
    const objects = named.length > 0 ? named : displayed(viewing);
    using _table = holdInput(densityFileOf(viewing.session.db, flags.f));
    using scene = sceneOf(viewing, context, objects, flags.U ?? true);
    const job = { scene, objects, flags, search: searchOf(flags, scene, viewing), context };
    if (what === "surf_area") return (await checkSurface(job)).join("\n");
    const measured = what === "volume" || what === "mass" || what === "centroid" || what === "moments";
    return (await (measured ? checkMass(what, job) : checkFaults(what, job, viewing))).join("\n");
  },
});
