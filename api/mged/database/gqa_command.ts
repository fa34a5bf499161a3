/** MGED's `gqa`, with the lines of its summary. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { MassReport } from "../../geometry/analysis/types.ts";
import { parseUnit, unitName } from "../../geometry/units.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { general } from "../../tcl/numbers.ts";
import { lines } from "./names.ts";

/** A unit's size in millimetres, cubic millimetres or grams, and its name. */
type Unit = [size: number, name: string];

const GRAMS = new Map(
  Object.entries({ g: 1, gram: 1, kg: 1e3, kilo: 1e3, kilogram: 1e3, oz: 28.349523125, lb: 453.59237 }),
);
const LITRE = 1e6;

function unitsNamed(text: string): [length: Unit, volume: Unit, mass: Unit] {
  const [length, volume, mass] = ["mm", "cu mm", "grams"].map((usual, at) => text.split(",")[at]?.trim() || usual);
  const grams = GRAMS.get(mass.replace(/s$/, ""));
  if (!grams) throw new BilletError("invalid-argument", `"${mass}" is not one of ${[...GRAMS.keys()].join(" ")}`);
  const cube = /^l(iter|itre)?$/.test(volume)
    ? LITRE
    : parseUnit(volume === "cc" ? "cm" : volume.replace(/^cu |\^3$/, "")) ** 3;
  return [[parseUnit(length), unitName(parseUnit(length))], [cube, volume], [grams, mass]];
}

/** One quantity for each object, perhaps each region, and the whole. */
function section(
  { regions }: MassReport,
  objects: string[],
  what: "weight" | "volume",
  [size, name]: Unit,
  byRegion = false,
): string[] {
  const sum = (parts: typeof regions): string => {
    const total = parts.reduce((sofar, part) => sofar + (what === "volume" ? part.volumeMm3 : part.massG ?? 0), 0);
    return `${general(total / size)} ${name}`;
  };
  const below = (object: string): typeof regions =>
    regions.filter(({ path }) => `${path}/`.startsWith(`/${object.replace(/^\//, "")}/`));
  const row = (region: typeof regions[number]): string =>
    `\t${region.path} ${what === "volume" ? "volume:" : ""}${sum([region])}`;
  return [
    what === "volume" ? "Volume:" : "Weight:",
    ...objects.map((object) => `\t${object} ${sum(below(object))}`),
    ...byRegion ? ["\tregions:", ...regions.map(row)] : [],
    `  Average total ${what}: ${sum(regions)}`,
  ];
}

export const gqaCommand: SessionCommand = command(
  "gqa [-A bcovw] [-g spacing] [-f densities:file] [-r] [-t depth] [-U 0|1:boolean] [-u units] object…",
  {
    usage: "[-A bcovw] [-g spacing] [-f densities] [-r] [-t depth] [-U 0|1] [-u length,volume,mass] object…",
    ignores: "[-q|-v] [-P|-S|-n|-N|-V|-W value]",
    summary: "Gives the box (b), centroid (c), overlaps (o), volume (v) and weight (w) of objects; -r by region too.",
    differences:
      "Only the summary is given, and an overlap has no count of rays. Of a range of spacings the finest is " +
      "used. There are no plots, no checks of air or gaps, and no moments, which `billet mass` gives.",
    async run([flags, ...operands], context, { db }) {
      const wanted = flags.A?.replace("A", "bcovw") ?? "bcovw",
        asked = (letters: RegExp): boolean => letters.test(wanted);
      if (asked(/[^bcovw]/)) {
        throw context.usageError(`only the analyses b, c, o, v and w are offered, not "${wanted}"`);
      }
      const [[mm, lengthName], volume, mass] = unitsNamed(flags.u ?? "");
      const spacing = flags.g !== undefined ? Math.min(...flags.g.split(/,|(?<!\de)-/).map(parseUnit)) : undefined;
      const options = { spacing, signal: context.signal }, rows: string[] = [];
      const point = (at: readonly number[]): string => at.map((part) => general(part)).join(" ");
      using scene = db.scene(operands, { air: flags.U ?? true });
      scene.warnings.forEach((warning) => context.warn(`gqa: ${warning}`));
      if (asked(/b/)) rows.push(`bounding box: ${point(scene.bounds.min)}  ${point(scene.bounds.max)}`);
      if (asked(/[cvw]/)) {
        const report = await scene.mass({ ...options, densityFile: flags.f });
        if (asked(/[cw]/)) {
          if (report.massG === null) throw new BilletError("not-found", "no region has a density; give -f, or -Av");
          report.warnings.forEach((warning) => context.warn(`gqa: ${warning}`));
          rows.push(...section(report, operands, "weight", mass, flags.r));
        }
        if (asked(/c/) && report.centroid) rows.push(`  Average centroid: (${point(report.centroid)}) mm`);
        if (asked(/v/)) rows.push(...section(report, operands, "volume", volume, flags.r));
      }
      if (!asked(/o/)) return lines(rows);
      const minDepth = parseFloat(flags.t ?? "0") === 0 ? 0 : parseUnit(flags.t!);
      const overlaps = (await scene.overlaps({ ...options, minDepth })).map(({ regions, depth, point: at }) =>
        `${regions.join(" ")} dist:${general(depth / mm)}${lengthName} @ (${point(at)})`
      );
      return lines([...rows, overlaps.length > 0 ? "list Overlaps:" : "No Overlaps", ...overlaps]);
    },
  },
);
