/** Parsers for the numbers in flags. Each throws `InvalidValue`. */
import { parseUnit, type Vec3 } from "../../api/geometry/mod.ts";
import { InvalidValue } from "./command.ts";

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i;

/** The value of a finite decimal number, or NaN for any other text. */
export function decimal(text: string): number {
  return DECIMAL.exec(text)?.[0] === text && Number.isFinite(Number(text)) ? Number(text) : NaN;
}

export function number(text: string): number {
  const value = decimal(text.trim());
  if (Number.isNaN(value)) throw new InvalidValue("It must be a number.");
  return value;
}

/** Millimetres, or a number with a unit such as `0.5in`. */
export function length(text: string): number {
  const digits = DECIMAL.exec(text.trim())?.[0] ?? "";
  const value = decimal(digits) * millimetresIn(text.trim().slice(digits.length).trim() || "mm");
  if (Number.isNaN(value)) {
    throw new InvalidValue("It must be a length: a number in mm, or with a unit such as um, cm, m, in or ft.");
  }
  return value;
}

function millimetresIn(unit: string): number {
  try {
    return /^\p{L}/u.test(unit) ? parseUnit(unit.toLowerCase()) : NaN;
  } catch {
    return NaN;
  }
}

/** Makes a parser of three values, split by commas or blanks. */
export function three(parse: (text: string) => number): (text: string) => Vec3 {
  return (text) => {
    const parts = text.trim().split(text.includes(",") ? "," : /\s+/);
    if (parts.length !== 3) throw new InvalidValue("It must be three numbers, as in 1,2,3.");
    return [parse(parts[0]), parse(parts[1]), parse(parts[2])];
  };
}

/** One length, or three. */
export function lengths(text: string): number | Vec3 {
  return /,|\s[\d.]/.test(text.trim()) ? three(length)(text) : length(text);
}

/** A number, or a percentage such as `0.1%`. */
export function fraction(text: string): number {
  return text.endsWith("%") ? number(text.slice(0, -1)) / 100 : number(text);
}
