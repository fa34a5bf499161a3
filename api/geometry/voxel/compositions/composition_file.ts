/** Composition files: a material's id or name on each line, and then what it is made of. */
import { BilletError, invalid, messageOf } from "../../../../ffi/billet_error.ts";
import { readSavedFile, savedLines, splitCells } from "../../../support/saved_text.ts";
import type { LegendEntry } from "../types.ts";
import { type Nuclide, nuclidesOf } from "./nuclides.ts";

/** The nuclides of each material, by its id or its name in lower case. */
export type Compositions = Map<string, Nuclide[]>;

const MAX_BYTES = 2 ** 24;
const HEADER = /^\W*(material|mat\b|name|id\b).*(composition|constituent|element|nuclide|isotope|formula|fraction)/i;

/** Reads the file that `source` names, or takes the compositions that it holds. */
export function readCompositions(source: string | Readonly<Record<string, string>>): Compositions {
  if (typeof source !== "string") {
    return new Map(
      Object.entries(source).map(([name, text]) => [keyOf(name), parse(String(text), `the composition of ${name}`)]),
    );
  }
  const bytes = readSavedFile(source, "composition file");
  if (bytes.length > MAX_BYTES) throw new BilletError("limit", `${source}: a composition file has at most 16 MiB`);
  const lines = savedLines(bytes);
  const headerAt = lines.slice(0, 10).findIndex(({ text }) =>
    HEADER.test(text) && !/\d/.test(text.replace(/\(.*?\)/g, ""))
  );
  const byAtoms = /\b(atom|mole?\b|molar|ao\b|at\s*%)/i.test(lines[headerAt]?.text.replaceAll("_", " ") ?? "");
  // A material may go on over several lines in a row, as in a table with a row for each element.
  const entries: { name: string; text: string; line: number }[] = [];
  for (const { number, text } of lines.slice(headerAt + 1)) {
    const [name, rest] = splitName(text.replace(/(^|\s)#.*/, ""));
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

/** The material, and the rest. A name may have blanks, and also commas if it is quoted or a colon ends it. */
function splitName(line: string): [name: string, rest: string] {
  const outside = line.replace(/"[^"]*"/g, "");
  const named = /^("[^"]*"|[^"\t;|:=]*)\s*[:=](.*)/s.exec(line);
  if (named) return [named[1].replaceAll('"', "").trim(), named[2]];
  const separator = ["\t", ";", "|", ","].find((mark) => outside.includes(mark));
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
