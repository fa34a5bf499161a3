/** Composition files: a material's id or name on each line, and then what it is made of. */
import { BilletError, invalid, messageOf } from "../../../../ffi/billet_error.ts";
import { readSavedFile, savedLines, SMALL_MIB, splitCells } from "../../../support/saved_text.ts";
import type { LegendEntry } from "../types.ts";
import { type Nuclide, nuclidesOf } from "./nuclides.ts";

/** The nuclides of each material, by its id or its name in lower case. */
export type Compositions = Map<string, Nuclide[]>;

const SEPARATORS = ["\t", ";", "|", ","];
/** The headings of the columns for the material, the constituent and its amount. */
const HEADINGS = [
  /^\W*(material|mat\b|name|id\b)/i,
  /composition|constituent|element|nuclide|isotope|formula/i,
  /fraction|share|amount|percent|%|ratio/i,
];

/** Reads the file that `source` names, or takes the compositions that it holds. */
export function readCompositions(source: string | Readonly<Record<string, string>>): Compositions {
  if (typeof source !== "string") {
    return new Map(
      Object.entries(source).map(([name, text]) => [keyOf(name), parse(String(text), `the composition of ${name}`)]),
    );
  }
  const bytes = readSavedFile(source, "composition file", SMALL_MIB);
  const lines = savedLines(bytes);
  const headerAt = lines.slice(0, 10).findIndex(({ text }) => columnsOf(text));
  const columns = columnsOf(lines[headerAt]?.text ?? "");
  const byAtoms = /\b(atom|mole?\b|molar|ao\b|at\s*%)/i.test(lines[headerAt]?.text.replaceAll("_", " ") ?? "");
  // A material may go on over several lines in a row, as in a table with a row for each element.
  const entries: { name: string; text: string; line: number }[] = [];
  for (const { number, text } of lines.slice(headerAt + 1)) {
    const content = text.replace(/(^|\s)#.*/, "");
    const [name, rest] = columns?.amountsApart ? namedCells(content, columns) : splitName(content);
    const last = entries.at(-1);
    if (last && (name === "" || keyOf(name) === keyOf(last.name))) last.text += ` ${rest}`;
    else entries.push({ name, text: rest, line: number });
  }
  const compositions: Compositions = new Map();
  for (const { name, text, line } of entries) {
    const place = `${source}, line ${line}`;
    if (name === "") throw invalid(`${place}: the material's id or name is missing`);
    if (compositions.has(keyOf(name))) throw invalid(`${place}: ${name} has a composition already`);
    compositions.set(keyOf(name), parse(text, `${place} (${name})`, byAtoms));
  }
  if (compositions.size === 0) throw invalid(`${source} has no compositions`);
  return compositions;
}

/** The composition for a material's id, or else for its name. */
export function compositionOf(
  compositions: Compositions,
  { value, name }: Pick<LegendEntry, "value" | "name">,
): Nuclide[] | undefined {
  return compositions.get(String(value)) ?? compositions.get(keyOf(name));
}

function parse(text: string, place: string, byAtoms?: boolean): Nuclide[] {
  try {
    return nuclidesOf(text, byAtoms);
  } catch (cause) {
    throw new BilletError("invalid-argument", `${place}: ${messageOf(cause)}`, { cause });
  }
}

/** Where the material, the constituent and the amount stand, in a table whose header row names its columns. */
interface Columns {
  separator: string;
  places: number[];
  count: number;
  /** Whether there is one column of constituents and one of amounts, so that any other can be left out. */
  amountsApart: boolean;
}

function columnsOf(line: string): Columns | undefined {
  if (/\d/.test(line.replace(/\(.*?\)/g, ""))) return undefined;
  const separator = SEPARATORS.find((mark) => line.includes(mark)) ?? " ";
  const cells = splitCells(line, separator);
  const [names, constituents, amounts] = HEADINGS.map((heading) =>
    cells.flatMap((cell, at) => heading.test(cell) ? [at] : [])
  );
  if (names.length === 0 || constituents.length === 0) return undefined;
  const places = [names[0], constituents[0], amounts[0]];
  const amountsApart = separator !== " " && constituents.length === 1 && amounts.length === 1 &&
    new Set(places).size === 3;
  return { separator, places, amountsApart, count: cells.length };
}

function namedCells(line: string, { separator, places, count }: Columns): [name: string, rest: string] {
  const cells = splitCells(line, separator);
  // Cells past the header's are kept, so that a decimal comma without quotes is not cut off in silence.
  const [name = "", ...rest] = [...places.map((place) => cells[place]), ...cells.slice(count)];
  return [name.trim(), rest.join(" ")];
}

/** The material, and the rest. A name may have blanks, and also commas if it is quoted or a colon ends it. */
function splitName(line: string): [name: string, rest: string] {
  const outside = line.replace(/"[^"]*"/g, "");
  const named = /^("[^"]*"|[^"\t;|:=]*)\s*[:=](.*)/s.exec(line);
  if (named) return [named[1].replaceAll('"', "").trim(), named[2]];
  const separator = SEPARATORS.find((mark) => outside.includes(mark));
  if (separator) {
    const [name, ...cells] = splitCells(line, separator);
    return [name.trim(), cells.join(" ")];
  }
  const [, quoted, bare, rest] = /^(?:"([^"]*)"|(\S*))(.*)/s.exec(line)!;
  return [quoted ?? bare, rest];
}

function keyOf(name: string): string {
  const key = name.trim().toLowerCase().replace(/\s+/g, " ").normalize();
  return /^\d+([.,]0+)?$/.test(key) ? String(parseInt(key)) : key;
}
