/** Units of density, as tables spell them. */

/** Grams in each unit of mass. `t` and `Mg` are tonnes; a bare "ton" could be any of three. */
const GRAMS: Record<string, number> = {
  "g|gm|gr|grams?": 1,
  "kg|kilograms?": 1e3,
  "milligrams?": 1e-3,
  "t|tonnes?": 1e6,
  "lbs?|lbm|pounds?": 453.59237,
  "oz|ounces?": 453.59237 / 16,
  "slugs?": 453.59237 * 9.80665 / 0.3048,
};
/** Centimetres in each unit of length. */
const CENTIMETRES: Record<string, number> = {
  "mm|millimet(?:er|re)s?": 0.1,
  "cm|centimet(?:er|re)s?": 1,
  "dm": 10,
  "m|met(?:er|re)s?": 100,
  "in|inch(?:es)?": 2.54,
  "ft|foot|feet": 30.48,
  "yd|yards?": 91.44,
};
const CUBIC_CENTIMETRES: Record<string, number> = { "cc|ccm|ml": 1, "l|lit(?:er|re)s?": 1e3 };

const any = (table: Record<string, number>): string => Object.keys(table).join("|");
const LENGTH = any(CENTIMETRES);
const UNIT = new RegExp(
  `(?<![a-zµμ])(?:(?<short>pcf|pci)|(?<mass>${any(GRAMS)})(?:[ _]*/[ _]*|[ _-]?per[ _-]?|[ _.·*-]*)` +
    `(?:(?<cubed>${LENGTH})(?:\\^|\\*\\*|_)?[({]?-?3[)}]?|cu(?:bic|\\.)?[ _.]*(?<cubic>${LENGTH})|` +
    `(?<volume>${any(CUBIC_CENTIMETRES)})))(?![a-z\\d])`,
);

/** A unit of density within a text. */
export interface DensityUnit {
  /** Its size in g/cm³. */
  factor: number;
  /** What else the text says, in lower case. */
  rest: string;
}

/** The first unit of density in `text`, such as `kg/m³`, `kg m-3`, `lb_per_in3` or `pcf`. */
export function findDensityUnit(text: string): DensityUnit | undefined {
  // Only its capital tells a megagram from a milligram, and a heading in capitals may be either.
  const plain = text.normalize("NFKC").replaceAll("−", "-").replace(/(?<![A-Za-z])Mg(?![a-z])/g, "t")
    .replace(/(?<![A-Za-z])mg(?![a-z])/g, "milligram").replace(/(?<=ensity)(?=[A-Z])/g, " ").toLowerCase();
  const match = UNIT.exec(plain);
  if (!match) return undefined;
  const { short, mass = "lb", cubed, cubic, volume } = match.groups!;
  const length = short ? (short === "pcf" ? "ft" : "in") : cubed ?? cubic;
  const size = length ? sizeOf(length, CENTIMETRES) ** 3 : sizeOf(volume, CUBIC_CENTIMETRES);
  return { factor: sizeOf(mass, GRAMS) / size, rest: plain.replace(UNIT, " ") };
}

/** The size in g/cm³ of a text that is a unit and nothing else. */
export function densityUnit(text: string): number | undefined {
  const unit = findDensityUnit(text);
  return unit && /^[\s()[\]".]*$/.test(unit.rest) ? unit.factor : undefined;
}

/** A density in g/cm³, without the last digits that converting it would add. */
export function converted(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(12));
}

/** Osmium, in g/cm³. */
export const DENSEST_ELEMENT = 22.59;
/** Any metal is denser than this many g/cm³, and no metal's figure in g/mm³, t/mm³ or lb/in³ is. */
const LIGHTEST_METAL = 0.5;
const METAL = /steel|alumin|copper|brass|bronze|\blead\b|\biron\b|titanium|nickel|zinc/i;
const POROUS = /foam|wool|honeycomb|mesh|sponge|powder|vapou?r|smear|homogeni[sz]|equiv|effective|%/i;

/** Why a density in g/cm³ is probably a figure in another unit, if it is. */
export function unitDoubt({ name, density }: { name: string; density: number }): string | undefined {
  const advice = "if it is in another unit, name that in a header, as in id,density (kg/m3),name";
  if (density > DENSEST_ELEMENT) return `${name}, at ${density} g/cm³, is denser than any element; ${advice}`;
  if (density > 0 && density < LIGHTEST_METAL && METAL.test(name) && !POROUS.test(name)) {
    return `${name}, at ${density} g/cm³, is lighter than any metal; ${advice}`;
  }
}

function sizeOf(word: string, table: Record<string, number>): number {
  return Object.entries(table).find(([names]) => new RegExp(`^(${names})$`).test(word))![1];
}
