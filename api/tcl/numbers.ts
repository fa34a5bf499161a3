/** Numbers as MGED reads and prints them. */
import { BilletError } from "../../ffi/billet_error.ts";
import { truthOf } from "../support/truth.ts";

/** Reads a finite number. `what` names it in the error. */
export function parseNumber(word: string, what: string): number {
  const value = word.trim() === "" ? NaN : Number(word);
  if (!Number.isFinite(value)) throw new BilletError("invalid-argument", `${what} must be a number, not "${word}"`);
  return value;
}

/** Reads a whole number, within limits if they are given. */
export function parseInteger(word: string, what: string, least = -Infinity, most = Infinity): number {
  const value = word.trim() === "" ? NaN : Number(word);
  if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
  const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of ${least} or more` : "";
  throw new BilletError("invalid-argument", `${what} must be a whole number${range}, not "${word}"`);
}

/** Reads exactly `count` numbers, given as separate words or as one list. */
export function parseNumbers(words: string | readonly string[], what: string, count: number): number[] {
  const each = [words].flat().join(" ").split(/[\s,{}]+/).filter(Boolean);
  if (each.length !== count) {
    throw new BilletError("invalid-argument", `${what} takes ${count} numbers, not ${each.length}`);
  }
  return each.map((word) => parseNumber(word, `each part of ${what}`));
}

/** Reads red, green and blue, each from 0 to 255, given as three words or as one. As in MGED, fractions are dropped. */
export function parseColor(words: string | readonly string[]): [number, number, number] {
  const text = [words].flat().join(" ").trim(), parts = text.split(/[\s,/]+/);
  if (parts.length !== 3) throw new BilletError("invalid-argument", `a colour is red, green and blue, not "${text}"`);
  const [red, green, blue] = parts.map((part) =>
    parseInteger(part.replace(/(?<=\d)\.\d*$/, ""), "each part of a colour", 0, 255)
  );
  return [red, green, blue];
}

/** Reads yes or no as {@linkcode truthOf} does. As in MGED, nothing at all is no. */
export function parseBoolean(word: string, what: string): boolean {
  const truth = truthOf(word.trim() || "no");
  if (truth !== undefined) return truth;
  throw new BilletError("invalid-argument", `${what} must be yes or no (1 or 0), not "${word}"`);
}

/** C's `%g`. */
export function general(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const [mantissa, power] = value.toExponential(digits - 1).split("e").map(Number);
  if (power >= -4 && power < digits) return String(Number(value.toPrecision(digits)));
  return `${mantissa}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

/** C's `%g`, but showing as whole a number that is only a rounding error from being so. */
export function tidy(value: number): string {
  return general(Math.abs(value - Math.round(value)) < 1e-12 ? Math.round(value) : value);
}

/** Three numbers, as three words or one list, times `unit`. */
export function readVector(words: string | readonly string[], what: string, unit = 1): [number, number, number] {
  const [x, y, z] = parseNumbers(words, what, 3);
  return [x * unit, y * unit, z * unit];
}

/** Numbers over `unit` as a list, to fourteen digits. What is only a rounding error away from zero is zero. */
export function formatNumbers(values: readonly number[], unit = 1): string {
  const noise = 1e-14 * Math.max(1, ...values.map(Math.abs));
  return values.map((value) => general(Math.abs(value) < noise ? 0 : value / unit, 14)).join(" ");
}
