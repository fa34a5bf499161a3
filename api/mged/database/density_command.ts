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
import {
  assignMaterialIds,
  assignMaterialNames,
  auditMaterials,
  parseMaterialMap,
} from "../../geometry/materials/material_names.ts";
import { readSavedFile } from "../../support/saved_text.ts";
import type { CommandContext, CommandResult } from "../../tcl/command.ts";
import { matchesGlob } from "../../support/glob.ts";
import { general, parseNumber } from "../numbers.ts";
import { readOptions } from "../options.ts";
import { lines } from "./names.ts";

export const DENSITY_USAGE = [
  "-d source|clear",
  "-d import [-v] file",
  "-d export|validate file",
  "-d audit [file]",
  "-d get [--tol tolerance] [--id [<|>][=]id|pattern] [--density [<|>][=]value] [--name pattern] [pattern…]",
  "-d set id,density,name…",
  "-d map --ids-from-names [-d densityFile] [-m mapFile] [densityFile] [mapFile]",
  "-d map --names-from-ids [densityFile]",
].join("\n");

/** Osmium, in g/cm³. */
const DENSEST_ELEMENT = 22.59;
const MM3_PER_CM3 = 1000;
/** In g/mm³. */
const DEFAULT_TOLERANCE = 0.0005;

type Subcommand = (words: string[], context: CommandContext, db: Database) => CommandResult;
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
  for (const { name, density } of rows) warnOfDense(context, name, density);
}

function oneFile(words: string[], context: CommandContext): string {
  if (words.length !== 1) throw context.usageError("one file is needed");
  return words[0];
}

function demandTable(db: Database): Uint8Array {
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
    if (!side && /[*?[]/.test(text)) choices.push((row) => matchesGlob(text, String(valueOf(row))));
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

const get: Subcommand = (words, context, db) => {
  const given: Record<string, string[]> = { id: [], density: [], name: [], tol: [], any: [] };
  for (let at = 0; at < words.length; at++) {
    const [, option = "any", inline] = /^--(id|density|name|tol)(?:=(.*))?$/s.exec(words[at]) ?? [];
    const value = option === "any" ? words[at] : inline ?? words[++at];
    if (value === undefined || (option === "any" && value.startsWith("--"))) {
      throw context.usageError(`bad option ${words[at] ?? words[at - 1]}`);
    }
    given[option].push(value);
  }
  if (words.length === 0) throw context.usageError("a pattern is needed; * lists every material");
  demandTable(db);
  const tolerance = given.tol.length > 0 ? parseNumber(given.tol.at(-1)!, "the tolerance") : DEFAULT_TOLERANCE;
  const readDensity = (text: string): number => {
    const density = toCubicCentimetres(parseNumber(text, "the density"));
    warnOfDense(context, "the density asked for", density);
    return density;
  };
  const anyOf = (patterns: string[], ...texts: string[]): boolean =>
    patterns.length === 0 || patterns.some((pattern) => texts.some((text) => matchesGlob(pattern, text)));
  const { densities, faults } = storedDensities(db);
  const rows = densities.filter(numberTest(given.id, (row) => row.id, 0, (text) => parseNumber(text, "the id")))
    .filter(numberTest(given.density, (row) => row.density, toCubicCentimetres(tolerance), readDensity))
    .filter(({ id, name }) => anyOf(given.name, name) && anyOf(given.any, name, String(id)));
  warnOfRows(context, rows, faults);
  return lines(rows.map(({ id, density, name }) => `${id}\t${general(density / MM3_PER_CM3)}\t${name}`));
};

const set: Subcommand = (words, context, db) => {
  const specs = /^\d+,?$/.test(words[0]) ? [words.join(" ")] : words;
  if (specs.length === 0) throw context.usageError("an id, a density and a name are needed");
  const rows = specs.map((spec) => {
    const [, id, density, name] = /^\s*(\d+)[\s,]+([^\s,]+)[\s,]+(.*\S)\s*$/s.exec(spec) ?? [];
    if (name === undefined) throw context.usageError(`"${spec}" is not id,density,name`);
    return { id: Number(id), density: toCubicCentimetres(parseNumber(density, "the density")), name };
  });
  setDensities(db, rows);
  warnOfRows(context, rows);
};

const map: Subcommand = (words, context, db) => {
  const long = { "ids-from-names": "I", "names-from-ids": "N", "density-file": "d", "map-file": "m" };
  const { flags, operands } = readOptions(words, context, "INd:m:", { most: 2, long, anywhere: true });
  if (flags.has("I") === flags.has("N")) throw context.usageError("give --ids-from-names or --names-from-ids");
  // A lone file is a map unless it holds densities.
  const isTable = (file: string): boolean => parseDensities(readSavedFile(file, "file")).densities.length > 0;
  const takesFirst = operands.length === 2 ||
    (operands.length === 1 && (flags.has("N") || flags.has("m") || isTable(operands[0])));
  const densityFile = flags.get("d") ?? (takesFirst ? operands.shift() : undefined),
    mapFile = flags.get("m") ?? operands.shift();
  if (operands.length > 0 || (mapFile && flags.has("N"))) throw context.usageError("too many files");
  if (!densityFile) demandTable(db);
  const { densities } = densityFile ? readDensityFile(densityFile, { strict: true }) : storedDensities(db);
  const aliases = mapFile ? parseMaterialMap(readSavedFile(mapFile, "map file"), densities) : undefined;
  const warnings = flags.has("N") ? assignMaterialNames(db, densities) : assignMaterialIds(db, densities, aliases);
  return lines(warnings.map((warning) => `WARNING: ${warning}`));
};

const SUBCOMMANDS = new Map<string, Subcommand>([
  ["get", get],
  ["set", set],
  ["map", map],
  ["source", (_words, _context, db) => db.has(DENSITIES) ? `${db.path ?? ""}\n` : findDensityFile(db)?.concat("\n")],
  ["clear", (_words, _context, db) => clearDensities(db)],
  [
    "validate",
    (words, context) => warnOfRows(context, readDensityFile(oneFile(words, context), { strict: true }).densities),
  ],
  ["export", (words, context, db) => writeOutput(oneFile(words, context), demandTable(db), { createNew: true })],
  ["audit", ([file], _, db) => lines(auditMaterials(db, activeDensities(db, file).densities))],
  ["import", (words, context, db) => {
    const { flags, operands } = readOptions(words, context, "v");
    const { densities, faults } = importDensities(db, oneFile(operands, context), { strict: flags.has("v") });
    warnOfRows(context, densities, faults);
  }],
]);

/** Runs `mater -d` with the words after `-d`. */
export function runDensityCommand([name, ...words]: string[], context: CommandContext, db: Database): CommandResult {
  const subcommand = SUBCOMMANDS.get(name);
  if (!subcommand) throw context.usageError(name === undefined ? undefined : `unknown subcommand "${name}"`);
  return subcommand(words, context, db);
}
