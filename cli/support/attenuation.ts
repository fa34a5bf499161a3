/** Attenuation coefficients, in flags and in files. Their unit is never guessed. */
import { readSavedFile, savedLines, SMALL_MIB, splitCells } from "../../api/files/mod.ts";
import type { Attenuation } from "../../api/geometry/mod.ts";
import { BilletError } from "../../api/mod.ts";
import { InvalidValue } from "./command.ts";
import { decimal } from "./numbers.ts";

/** Each unit, without blanks, with the key and the factor that give 1/cm or cm²/g. */
const UNITS: [RegExp, "linear" | "mass", number][] = [
  [/^cm\^?[2²](\/g|g\^?-1)$/, "mass", 1],
  [/^m\^?[2²](\/kg|kg\^?-1)$/, "mass", 10],
  [/^(1?\/cm|cm\^?-1)$/, "linear", 1],
  [/^(1?\/mm|mm\^?-1)$/, "linear", 10],
  [/^(1?\/m|m\^?-1)$/, "linear", 0.01],
];

function unitOf(text: string): (typeof UNITS)[number] | undefined {
  return UNITS.find(([pattern]) => pattern.test(text.replace(/\s/g, "").toLowerCase()));
}

/** A material's coefficient, from a number and any unit after it. `heading` is the unit of a number that has none. */
function attenuationOf(name: string, text: string, heading = ""): Attenuation | undefined {
  const [, digits = "", rest = ""] = /^([\d.,]+(?:e[+-]?\d+)?)(.*)$/i.exec(text.trim()) ?? [];
  const [value, [, key, factor = NaN] = []] = [decimal(digits.replace(",", ".")), unitOf(rest || heading)];
  if (!key || Number.isNaN(value)) return undefined;
  const material = name === "" || name === "*" ? undefined : /^\d+$/.test(name) ? Number(name) : name;
  return { material, [key]: value * factor };
}

function fromAssignment(text: string): Attenuation | undefined {
  const at = text.lastIndexOf("=");
  return attenuationOf(text.slice(0, Math.max(at, 0)).trim().replace(/^"(.*)"$/, "$1"), text.slice(at + 1));
}

/** The value parser of `--attenuation`. */
export function attenuation(text: string, earlier: Attenuation[] = []): Attenuation[] {
  const row = fromAssignment(text);
  if (row) return [...earlier, row];
  throw new InvalidValue("It must be a material and a number with its unit, as in Steel=2.9/cm or Steel=0.37cm2/g.");
}

/** Where a table has its materials and its coefficients, and the unit of those if its header says. */
interface Columns {
  material: number;
  value: number;
  unit?: string;
  /** How many the header has. */
  count?: number;
}

function columnsOf(headings: string[]): Columns | undefined {
  const units = headings.map((heading) => /[([]([^()[\]]*)[)\]]$/.exec(heading)?.[1] ?? "");
  const values = [...units.keys()].filter((column) => unitOf(units[column]));
  if (values.length !== 1) return undefined;
  const [value] = values, named = headings.findIndex((heading, at) => at !== value && /material|name/i.test(heading));
  const material = named >= 0 ? named : headings.findIndex((heading, at) => heading && at !== value);
  return { material, value, unit: units[value], count: headings.length };
}

/** Reads lines as the flag takes them, or a table of materials and coefficients, whose header may give the unit. */
export function readAttenuations(path: string): Attenuation[] {
  const rows: Attenuation[] = [];
  let columns: Columns = { material: 0, value: 1 };
  for (const { number, text } of savedLines(readSavedFile(path, "file of attenuation coefficients", SMALL_MIB))) {
    if (/^sep=.?$/i.test(text)) continue;
    const cells = splitCells(text, ["\t", ";", ","].find((each) => text.includes(each)) ?? ",").map((it) => it.trim());
    const { material, value, unit } = columns, header = columnsOf(cells);
    // A cell after the coefficient may be its unit; but digits there may be its decimals, after a comma.
    const after = cells[value + 1] ?? "", spills = cells.length > (columns.count ?? 0) || unitOf(after);
    const inCells = cells[material] &&
      attenuationOf(cells[material], `${cells[value]} ${spills ? after : ""}`.trim(), unit);
    const row = text.includes("=") && fromAssignment(text) || inCells;
    if (row) rows.push(row);
    else if (header) columns = header;
    else if (rows.length > 0 || unit || /[=,;\t]\s*"?\d/.test(text)) {
      const wanted = 'a material and a coefficient with its unit, or under a header such as "material,mu (1/cm)"';
      throw new BilletError("format", `${path}, line ${number}: want ${wanted}, not "${text.slice(0, 80)}"`);
    }
  }
  if (rows.length === 0) throw new BilletError("format", `${path} has no line such as "Steel = 2.9/cm"`);
  return rows;
}
