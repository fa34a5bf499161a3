/** Chooses the columns of a density table by what its header says they mean, and refuses to guess. */
import { splitCells } from "../../support/saved_text.ts";
import { densityUnit, findDensityUnit } from "./density_units.ts";

/** Where things stand in the rows below a header. */
export interface Columns {
  /** A blank stands for any run of blanks. */
  separator: string;
  count: number;
  id: number;
  name: number;
  /** The column that counts, and then any that give the same density in other units. */
  densities: { place: number; factor: number | undefined }[];
  /** The column that gives each row's unit. */
  unit: number | undefined;
}

const DENSITY = /dens(?!e)|dichte|\brho\b|ρ|masse volumique|specific gravity|^sg\b/;
const NOT_OF_MASS =
  /atom|numb|electron|molar|\bmol\b|barn|area|linear|surface|energy|power|current|flux|charge|optical|particle/;
const ABOUT_DENSITY = /\b(units?|err|error|uncertainty|sigma|std|tol|tolerance|source|ref|reference|notes?|id|name)\b/;
const PLAIN_DENSITY = /^((mass|material|mat) )?(dens|density|dichte|rho|ρ)?( in)?( rho| ρ)?$/;
/** Remarks on a density that are no unit. */
const REMARKS = /(\bat |@ ?)?-?[\d.]+ ?°? ?[cfk]\b|\b(approx|nominal|typical|avg|average|mean|dry|rho)\b|ρ/g;
const UNIT_COLUMN = /^((dens|density|rho) )?(units?|uom|einheit)( of (density|measure))?$/;

const NUMBER = "(id|ident|identifier|no|nr|num|number|nummer|index|code|key|#)";
/** The headings of the id, from the surest down. */
const IDS = [
  new RegExp(`^((material|mat|matl|mater|werkstoff) ?${NUMBER}|mid|gift ?mater(ial)?)$`),
  /^(id|ident|identifier)$/,
  new RegExp(`(^| )${NUMBER}$`),
];
const NOT_OF_MATERIAL = /\b(region|part|row|item|line|serial|cas|atomic|mass|cell|air)\b/;
const MATERIAL = /^(material|mat|werkstoff)$/;
const NAMES = [/^((material|mat) ?)?name$/, /name/, /material|werkstoff/, /description|bezeichnung|label/];

/** The cells of a row, or of a header. */
export function cellsOf(text: string, separator: string): string[] {
  return separator === " "
    ? (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replaceAll('"', ""))
    : splitCells(text, separator);
}

/** The columns that `text` names, what is wrong with them, or nothing if it is no header. `below` are the next lines. */
export function readHeader(text: string, below: readonly string[]): Columns | string | undefined {
  for (const separator of ["\t", ";", "|", ",", " "]) {
    const cells = (separator === " " ? spacedHeadings(text) : splitCells(text, separator)).map((cell) => cell.trim());
    if (cells.filter(Boolean).length < 3) continue;
    const columns = chooseColumns(cells, separator, below.map((line) => cellsOf(line, separator)));
    if (columns !== undefined) return columns;
  }
}

/** Headings that only blanks divide. Some words belong to their neighbours. */
function spacedHeadings(text: string): string[] {
  const glued = text.replace(/\s+(?=[([]|\S+\/\S|pc[fi]\b)|(?<=\b(?:atom|atomic|mass))\s+/gi, "\0")
    .replace(/(?<=\bmat(?:erial)?)\s+(?=(id|no|number|name)\b)/gi, "\0").replace(
      /\([^)]*\)/g,
      (all) => all.replaceAll(" ", "\0"),
    );
  return cellsOf(glued, " ").map((cell) => cell.replaceAll("\0", " "));
}

function wordsOf(text: string): string {
  return text.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase().replace(/[^\p{L}\d#]+/gu, " ").trim();
}

function chooseColumns(cells: string[], separator: string, rows: string[][]): Columns | string | undefined {
  const words = cells.map(wordsOf), places = [...cells.keys()];
  const where = (pattern: RegExp, among = places): number[] => among.filter((place) => pattern.test(words[place]));
  const quoted = (among: number[]): string => among.map((place) => `"${cells[place]}"`).join(" and ");
  const isWhole = (place: number): boolean =>
    rows.length > 0 && rows.every((row) => /^\s*\d+\s*$/.test(row[place] ?? ""));

  const mentions = places.filter((place) => DENSITY.test(words[place]) || densityUnit(cells[place]) !== undefined);
  const others = places.filter((place) => !mentions.includes(place) || /\b(id|name)\b/.test(words[place]));
  const numbers = others.filter((place) => !NOT_OF_MATERIAL.test(words[place]));
  const ranked = IDS.map((pattern) => where(pattern, numbers));
  // A column called Material holds ids if it holds numbers and another has the names.
  if (where(/name/).length > 0) ranked[1].push(...where(MATERIAL).filter(isWhole));
  const ids = ranked.find((found) => found.length > 0) ?? [];
  const names = NAMES.flatMap((pattern) => where(pattern, others)).filter((place) => !ranked.flat().includes(place));
  // A title may speak of densities too.
  if (mentions.length === 0 || separator === " " && cells.length > 8) return undefined;
  if (ids.length === 0 && names.length === 0 && mentions[0] !== 1) return undefined;
  if (separator === " " && (ids.length === 0 || names.length === 0)) return undefined;

  if (ids.length > 1) return `${quoted(ids)} could each be the material id; call the right one "Material ID"`;
  const [id = mentions[0] === 1 && numbers[0] === 0 && !names.includes(0) ? 0 : undefined] = ids;
  if (id === undefined) return 'no column holds the material id; call it "Material ID"';

  const ofMass = mentions.filter((place) => !NOT_OF_MASS.test(words[place]) && !ABOUT_DENSITY.test(words[place]));
  if (ofMass.length === 0) return `no column holds a mass density, only ${quoted(mentions)}`;
  const headings = ofMass.map((place) => ({ place, ...readDensityHeading(cells[place]) }));
  const plain = headings.filter(({ isPlain }) => isPlain), chosen = plain.length > 0 ? plain : headings;
  if (plain.length === 0 && chosen.length > 1) {
    return `${quoted(ofMass)} could each be the density; call the right one "Density"`;
  }
  const densities = chosen.filter(({ known }) => known).sort((a, b) => Number(b.factor === 1) - Number(a.factor === 1));
  if (densities.length === 0) {
    return `the unit of ${quoted([chosen[0].place])} is not known; use one such as g/cm3, kg/m3 or lb/in3`;
  }

  const units = where(UNIT_COLUMN), { place } = densities[0];
  const unit = where(DENSITY, units)[0] ?? (units.length === 1 ? units[0] : units.find((at) => at === place + 1)) ??
    others.find((at) => rows.length > 0 && rows.every((row) => densityUnit(row[at] ?? "") !== undefined));
  if (unit === undefined && units.length > 1) return 'several columns hold units; call the right one "Density unit"';
  const name = names[0] ??
    others.find((at) => at !== id && at !== unit && cells[at] !== "" && !ranked.flat().includes(at));
  if (name === undefined) return 'no column holds the name of the material; call it "Name"';
  return { separator, count: cells.length, id, name, densities, unit };
}

/** The unit that a heading names. It is not `known` if anything else in it looks like a unit or a multiplier. */
function readDensityHeading(cell: string): { factor: number | undefined; known: boolean; isPlain: boolean } {
  const { factor, rest = cell.toLowerCase() } = findDensityUnit(cell) ?? {};
  const left = rest.replace(REMARKS, " ").replace(/\/\s*$/, "");
  const strange = /[\d/%]|\b(per|kg|g|lbs?|lbm|oz|t|tons?|tonnes?|slugs?|n|kn|si|imperial)\b/.test(
    left.replaceAll("_", " "),
  );
  const known = !strange && (factor !== undefined || !/[([][^)\]]*\p{L}/u.test(left));
  return { factor, known, isPlain: PLAIN_DENSITY.test(wordsOf(left)) };
}
