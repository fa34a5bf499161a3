/** C's `printf`, for the reports whose formats users write. */
import { invalid } from "../../ffi/billet_error.ts";
import { general } from "../tcl/numbers.ts";

const CONVERSION = /%([-+ #0]*)(\d*)(?:\.(\d*))?[hlL]*([^]?)/g;
/** Of a width and of a precision. It is also the most that JavaScript rounds to. */
const [MOST_WIDTH, MOST_DIGITS] = [4096, 100];

/** What each conversion of a format takes. Throws at one that is not offered. */
export function conversionsOf(format: string): ("text" | "integer" | "real")[] {
  return [...format.matchAll(CONVERSION)].filter(([whole]) => whole !== "%%").map(
    ([whole, , width, digits = "", letter]) => {
      if (!/^[sdiuoxXfFeEgG]$/.test(letter)) throw invalid(`"${whole}" is not a conversion, such as %s, %d or %8.2f`);
      if (Number(width) > MOST_WIDTH || Number(digits) > (letter === "s" ? MOST_WIDTH : MOST_DIGITS - 1)) {
        throw invalid(`"${whole}" is over ${MOST_WIDTH} wide, or has over ${MOST_DIGITS - 1} digits`);
      }
      return letter === "s" ? "text" : /[feg]/i.test(letter) ? "real" : "integer";
    },
  );
}

/** A half that is exact goes to the even digit in C, and away from zero in JavaScript. */
function fixed(value: number, digits: number): string {
  if (value >= 1e21) return `${BigInt(value)}${digits > 0 ? "." : ""}${"0".repeat(digits)}`;
  const exact = value.toFixed(MOST_DIGITS), cut = exact.length - MOST_DIGITS + digits;
  const down = exact.slice(0, cut).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(down) ? down : value.toFixed(digits);
}

/** A number without its sign. */
function digitsOf(size: number, letter: string, digits: number | undefined): string {
  if (!Number.isFinite(size)) return general(size);
  if (letter === "f") return fixed(size, digits ?? 6);
  if (letter === "e") return size.toExponential(digits ?? 6).replace(/(?<=e[-+])\d$/, "0$&");
  if (letter === "g") return general(size, digits === 0 ? 1 : digits);
  return Math.trunc(size).toString(letter === "o" ? 8 : letter === "x" ? 16 : 10).padStart(digits ?? 1, "0");
}

/** Fills a format whose conversions {@linkcode conversionsOf} accepts. What shows as zero has no minus sign. */
export function printf(format: string, values: readonly (string | number)[]): string {
  let next = 0;
  return format.replace(CONVERSION, (whole, flags: string, width: string, places: string | undefined, letter) => {
    if (whole === "%%") return "%";
    const value = values[next++], digits = places === undefined ? undefined : Number(places);
    let text = String(value).slice(0, digits);
    if (letter !== "s") {
      const number = Number(value), body = digitsOf(Math.abs(number), letter.toLowerCase(), digits);
      const sign = number < 0 && !/^[0.]*$/.test(body)
        ? "-"
        : flags.includes("+")
        ? "+"
        : flags.includes(" ")
        ? " "
        : "";
      const zeros = flags.includes("0") && !flags.includes("-") && Number.isFinite(number);
      text = sign + body.padStart(zeros ? Number(width) - sign.length : 0, "0");
      if (/[A-Z]/.test(letter)) text = text.toUpperCase();
    }
    return flags.includes("-") ? text.padEnd(Number(width)) : text.padStart(Number(width));
  });
}
