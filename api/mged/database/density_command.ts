/** MGED's `mater -d`. Its `get` and `set` use g/mm³, and everything else g/cm³. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Database } from "../../geometry/database.ts";
import { type Density, parseDensities } from "../../geometry/materials/density_file.ts";
import {
  activeDensities,
  clearDensities,
  DENSITIES,
  findDensityFile,
  importDensities,
  readDensityFile,
  setDensities,
  storedDensities,
  storedDensityBytes,
} from "../../geometry/materials/density_table.ts";
import { DENSEST_ELEMENT, unitDoubt } from "../../geometry/materials/density_units.ts";
import {
  assignMaterialIds,
  assignMaterialNames,
  auditMaterials,
  parseMaterialMap,
} from "../../geometry/materials/material_names.ts";
import { matchingChoices } from "../../geometry/search/glob.ts";
import type { Session } from "../../host/session.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { general, parseNumber } from "../../tcl/numbers.ts";
import { lines } from "./names.ts";

const MM3_PER_CM3 = 1000;
/** In g/mm³. */
const DEFAULT_TOLERANCE = 0.0005;

type Test = (row: Density) => boolean;

function toCubicCentimetres(density: number): number {
  return Number((density * MM3_PER_CM3).toPrecision(15));
}

function warnOfDense(context: CommandContext, what: string, density: number): void {
  if (density <= DENSEST_ELEMENT) return;
  const both = `${general(density / MM3_PER_CM3)} g/mm³ (${general(density)} g/cm³)`;
  context.warn(`mater: ${what}, ${both}, is denser than any element; get and set use g/mm³, and files g/cm³`);
}

function warnOfRows(context: CommandContext, rows: readonly Density[], faults: readonly string[] = []): void {
  for (const fault of faults) context.warn(`mater: skipped ${fault}`);
  for (const row of rows) {
    const doubt = row.density <= DENSEST_ELEMENT && unitDoubt(row);
    if (doubt) context.warn(`mater: ${doubt}`);
    warnOfDense(context, row.name, row.density);
  }
}

function requireTable(db: Database): Uint8Array {
  const bytes = storedDensityBytes(db);
  if (!bytes) {
    throw new BilletError("not-found", "the database has no density table; use `mater -d import` or `mater -d set`");
  }
  return bytes;
}

/** A row passes if it is within all the bounds and, where there are plain values or patterns, matches one of them. */
function numberTest(
  words: string[],
  valueOf: (row: Density) => number,
  tolerance: number,
  read: (word: string) => number,
): Test {
  const [bounds, choices]: Test[][] = [[], []];
  for (const word of words) {
    const [, side, equal, text] = /^([<>]?)(=?)(.*)$/s.exec(word)!;
    if (!side && /[*?[{]/.test(text)) choices.push((row) => matchingChoices([text], [String(valueOf(row))]).size > 0);
    else {
      const wanted = read(text), sense = side === "<" ? -1 : side === ">" ? 1 : NaN;
      const near = (row: Density): boolean => Math.abs(valueOf(row) - wanted) <= tolerance;
      (side ? bounds : choices).push((row) =>
        Math.sign(valueOf(row) - wanted) === sense || ((!side || equal !== "") && near(row))
      );
    }
  }
  return (row) => bounds.every((test) => test(row)) && (choices.length === 0 || choices.some((test) => test(row)));
}

const get = method(
  "[--tol tolerance:number] [--id id…] [--density value…] [--name pattern…] [pattern…]",
  (db: Database, [flags, ...any], context) => {
    const { tol: tolerance = DEFAULT_TOLERANCE, id: ids = [], density: bounds = [], name: names = [] } = flags;
    if (any.length + Object.keys(flags).length === 0) {
      throw context.usageError(
        "a pattern is needed; * lists every material",
      );
    }
    requireTable(db);
    const readDensity = (text: string): number => {
      const density = toCubicCentimetres(parseNumber(text, "the density"));
      warnOfDense(context, "the density asked for", density);
      return density;
    };
    const anyOf = (patterns: string[], ...texts: string[]): boolean =>
      patterns.length === 0 || matchingChoices(patterns, texts).size > 0;
    const { densities, faults } = storedDensities(db);
    const rows = densities.filter(numberTest(ids, (row) => row.id, 0, (text) => parseNumber(text, "the id")))
      .filter(numberTest(bounds, (row) => row.density, toCubicCentimetres(tolerance), readDensity))
      .filter(({ id, name }) => anyOf(names, name) && anyOf(any, name, String(id)));
    warnOfRows(context, rows, faults);
    return lines(rows.map(({ id, density, name }) => `${id}\t${general(density / MM3_PER_CM3)}\t${name}`));
  },
  {
    usage: "[--tol tolerance] [--id [<|>][=]id|pattern] [--density [<|>][=]value] [--name pattern] [pattern…]",
    anywhere: true,
  },
);

const set = method("row…", (db: Database, words, context) => {
  const specs = /^\d+,?$/.test(words[0]) ? [words.join(" ")] : words;

  const rows = specs.map((spec) => {
    const [, id, density, name] = /^\s*(\d+)[\s,]+([^\s,]+)[\s,]+(.*\S)\s*$/s.exec(spec) ?? [];
    if (name === undefined) throw context.usageError(`"${spec}" is not id,density,name`);
    return { id: Number(id), density: toCubicCentimetres(parseNumber(density, "the density")), name };
  });
  setDensities(db, rows);
  warnOfRows(context, rows);
}, { usage: "id,density,name…" });

const map = method("[-I|-N] [-d file] [-m file] [file…]", (db: Database, [flags, ...operands], context) => {
  if (flags.I === flags.N) throw context.usageError("give --ids-from-names or --names-from-ids");
  // A lone file is a map unless it holds densities.
  const isTable = (file: string): boolean => parseDensities(readSavedFile(file, "file")).densities.length > 0;
  const takesFirst = operands.length === 2 ||
    (operands.length === 1 && (flags.N || flags.m || isTable(operands[0])));
  const densityFile = flags.d ?? (takesFirst ? operands.shift() : undefined),
    mapFile = flags.m ?? operands.shift();
  if (operands.length > 0 || (mapFile && flags.N)) throw context.usageError("too many files");
  if (!densityFile) requireTable(db);
  const { densities } = densityFile ? readDensityFile(densityFile, { strict: true }) : storedDensities(db);
  const aliases = mapFile ? parseMaterialMap(readSavedFile(mapFile, "map file"), densities) : undefined;
  const warnings = flags.N ? assignMaterialNames(db, densities) : assignMaterialIds(db, densities, aliases);
  return lines(warnings.map((warning) => `WARNING: ${warning}`));
}, {
  usage: "--ids-from-names [-d densityFile] [-m mapFile] [densityFile] [mapFile]\n--names-from-ids [densityFile]",
  spellings: { "--ids-from-names": "I", "--names-from-ids": "N", "--density-file": "d", "--map-file": "m" },
  anywhere: true,
});

const SUBCOMMANDS: Methods<Database> = {
  source: method("", (db) => db.has(DENSITIES) ? `${db.path ?? ""}\n` : findDensityFile(db)?.concat("\n")),
  clear: method("", (db) => clearDensities(db)),
  import: method("[-v] file", (db, [{ v: strict }, file], context) => {
    const { densities, faults } = importDensities(db, file, { strict });
    warnOfRows(context, densities, faults);
  }),
  export: method("file", (db, [file]) => writeOutput(file, requireTable(db), { createNew: true })),
  validate: method(
    "file",
    (_, [file], context) => warnOfRows(context, readDensityFile(file, { strict: true }).densities),
  ),
  audit: method("[file]", (db, [file]) => lines(auditMaterials(db, activeDensities(db, file).densities))),
  get,
  set,
  map,
};

/** The words after `mater -d`. */
export const densityForm: Form<Session> = subcommands(({ db }: Session) => db, SUBCOMMANDS);
