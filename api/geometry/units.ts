/** The names of units of length. */
import { BilletError } from "../../ffi/billet_error.ts";
import { UNITS } from "../../ffi/unit_table.ts";

export const UNIT_NAMES: readonly string[] = UNITS.map(([, name]) => name);

/** The millimetres in a unit such as `in` or `feet`, which may have a count before it, as `2.5in` has. */
export function parseUnit(text: string): number {
  const [, count, name] = /^([\d.]+(?:e[+-]?\d+)?)?\s*(.*)$/is.exec(text.trim())!;
  const plain = name.toLowerCase().replace(/metres?$/, "meter").replace(/(?<=\w{3}[^e])s$/, "");
  const unit = UNITS.find((row) => row.includes(name)) ??
    UNITS.find((row) => row.includes(count && !name ? "mm" : plain));
  const size = Number(count ?? 1) * (unit?.[0] ?? NaN);
  if (size > 0 && size < Infinity) return size;
  throw new BilletError("invalid-argument", `"${text}" is not a unit; the units are ${UNIT_NAMES.join(" ")}`);
}

/** The name of a unit of so many millimetres, if it has one. */
export function knownUnitName(size: number): string | undefined {
  return UNITS.find(([known]) => Math.abs(known - size) <= 1e-7 * known)?.[1];
}

/** The name of a unit of so many millimetres. */
export function unitName(size: number): string {
  return knownUnitName(size) ?? `${size}mm`;
}
