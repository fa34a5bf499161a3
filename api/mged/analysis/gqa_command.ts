/** MGED's `gqa`, with the lines of its summary. */
import { holdInput } from "../../files/mod.ts";
import type { MassReport, RegionMass } from "../../geometry/analysis/types.ts";
import { densityFileOf } from "../../geometry/materials/density_table.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { general } from "../../tcl/numbers.ts";
import { lines } from "../database/names.ts";
import { ViewLink } from "../view_link.ts";
import { type Fault, type FaultKind, FAULTS } from "./faults.ts";
import * as survey from "./survey.ts";

const LETTERS = { a: "adj_air", g: "gap", e: "exp_air" } as const;

/** One quantity for each object, perhaps each region, and the whole. */
function section(
  { regions }: MassReport,
  objects: string[],
  what: "weight" | "volume",
  [size, name]: survey.Measure,
  { byRegion = false, moments = false },
): string[] {
  const sum = (parts: RegionMass[]): string => {
    const total = parts.reduce((sofar, part) => sofar + (what === "volume" ? part.volumeMm3 : part.massG ?? 0), 0);
    return `${general(total / size)} ${name}`;
  };
  const row = (region: RegionMass): string => `\t${region.path} ${what === "volume" ? "volume:" : ""}${sum([region])}`;
  const rowsOf = (object: string): string[] => {
    const parts = survey.below(regions, object, objects), first = `\t${object} ${sum(parts)}`;
    return !moments ? [first] : [
      first,
      `\t\tcentroid: (${survey.spellPoint(survey.massOf(parts).centroid)}) mm`,
      ...survey.inertiaRows(`For the Moments and Products of Inertia For ${object}`, parts),
    ];
  };
  return [
    what === "volume" ? "Volume:" : "Weight:",
    ...objects.flatMap(rowsOf),
    ...byRegion ? ["\tregions:", ...regions.map(row)] : [],
    `  Average total ${what}: ${sum(regions)}`,
  ];
}

function faultRows(
  kind: FaultKind,
  faults: (Omit<Fault, "count"> & Partial<Fault>)[],
  [mm, name]: survey.Measure,
): string[] {
  const rows = faults.map(({ regions, count, depth, point }) =>
    `${regions.join(" ")}${count ? ` count:${count}` : ""} dist:${general(depth / mm)}${name} @ (${
      survey.spellPoint(point)
    })`
  );
  return [rows.length > 0 ? `list ${FAULTS[kind].title}:` : `No ${FAULTS[kind].title}`, ...rows];
}

const GQA =
  "[-A letters] [-g spacing] [-f densities:file] [-p prefix] [-r] [-t depth] [-U 0|1:boolean] [-u units] object…";

async function gqa(
  [flags, ...objects]: Arguments<typeof GQA>,
  context: CommandContext,
  session: Session,
): Promise<string> {
  const wanted = flags.A?.replace("A", flags.U === false ? "bcgmovw" : "abcegmovw") ?? "bcovw",
    asked = (letters: RegExp): boolean => letters.test(wanted);
  if (asked(/[^abcegmopvw]/)) throw context.usageError(`the analyses are A and a b c e g m o p v w, not "${wanted}"`);
  if (flags.U === false && asked(/[ae]/)) {
    throw context.usageError("a check of air needs the air, which -U 0 drops");
  }
  const [length, volume, mass] = survey.unitsNamed(flags.u), { signal } = context, rows: string[] = [];
  const search = { spacing: survey.finestOf(flags.g), tolerance: survey.toleranceOf(flags.t), plots: flags.p };
  using _table = holdInput(densityFileOf(session.db, flags.f));
  using scene = session.db.scene(objects, { air: flags.U ?? true });
  scene.warnings.forEach((warning) => context.warn(`gqa: ${warning}`));
  if (asked(/b/)) {
    rows.push(`bounding box: ${survey.spellPoint(scene.bounds.min)}  ${survey.spellPoint(scene.bounds.max)}`);
  }
  if (asked(/[cmvw]/)) {
    const report = await scene.mass({ spacing: search.spacing, signal, densityFile: flags.f });
    if (asked(/[cmw]/)) {
      survey.requireMass(report, context, "-Av");
      rows.push(...section(report, objects, "weight", mass, { byRegion: flags.r, moments: asked(/m/) }));
    } else survey.doubtVolume(report, context);
    if (asked(/[cm]/) && report.centroid) rows.push(`  Average centroid: (${survey.spellPoint(report.centroid)}) mm`);
    if (asked(/m/)) rows.push(...survey.inertiaRows(survey.ALL_OBJECTS, report.regions));
    if (asked(/v/)) rows.push(...section(report, objects, "volume", volume, { byRegion: flags.r }));
    if (asked(/v/) && flags.p !== undefined) await survey.plotVolume(scene, search, context);
  }
  if (asked(/[op]/)) {
    const overlaps = await scene.overlaps({ spacing: search.spacing, signal, minDepth: search.tolerance });
    rows.push(...faultRows("overlaps", overlaps, length));
  }
  const listed = Object.entries(LETTERS).flatMap(([letter, kind]) => wanted.includes(letter) ? [kind] : []);
  const plotted: FaultKind[] = asked(/p/) || (asked(/o/) && flags.p !== undefined) ? ["overlaps"] : [];
  const found = await survey.searchFor([...listed, ...plotted], scene, { ...search, draws: asked(/p/) }, context);
  if (asked(/p/)) session.state(ViewLink).marks.show("OVERLAPS", [survey.markOf("overlaps", found.overlaps!)]);
  return lines([...rows, ...listed.flatMap((kind) => faultRows(kind, found[kind]!.faults, length))]);
}

export const gqaCommand: SessionCommand = command(`gqa ${GQA}`, {
  usage:
    "[-A Aabcegmopvw] [-g spacing] [-f densities] [-p prefix] [-r] [-t depth] [-U 0|1] [-u length,volume,mass] object…",
  ignores: "[-q|-v] [-P|-S|-n|-N|-V|-W value]",
  summary:
    "Gives the box (b), centroid (c), moments (m), volume (v) and weight (w) of objects, with -r by region too; " +
    "and their overlaps (o, or p to draw them), gaps (g), exposed air (e) and adjacent air (a). -p writes plots.",
  differences:
    "Only the summary is given, and an overlap has no count of rays. With no `-A` the analyses are `bcovw`. " +
    "See [the grids](checking.md#grids).",
  run: gqa,
});
