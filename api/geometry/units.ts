/** The names of units of length. */
import { BilletError } from "../../ffi/billet_error.ts";

/** Millimetres in each unit, and its names; the first is the one that is printed. */
const UNITS: [number, ...string[]][] = [
  [1e-9, "pm", "picometer"],
  [1e-7, "angstrom"],
  [1e-6, "nm", "nanometer"],
  [1e-3, "um", "µm", "micrometer", "micron"],
  [1, "mm", "millimeter"],
  [10, "cm", "centimeter"],
  [100, "dm", "decimeter"],
  [1e3, "m", "meter"],
  [1e4, "Dm", "decameter"],
  [1e5, "hm", "hectometer"],
  [1e6, "km", "kilometer"],
  [1e9, "Mm", "megameter"],
  [1e12, "Gm", "gigameter"],
  [0.0254, "mil", "thou"],
  [25.4, "in", "inch", "inches"],
  [101.6, "hand"],
  [304.8, "ft", "foot", "feet"],
  [914.4, "yd", "yard"],
  [5029.2, "rd", "rod"],
  [20116.8, "chain"],
  [201168, "furlong"],
  [1609344, "mi", "mile"],
  [1852000, "nmile"],
];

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

/** The name of a unit of so many millimetres. */
export function unitName(size: number): string {
  return UNITS.find(([known]) => Math.abs(known - size) <= 1e-7 * known)?.[1] ?? `${size}mm`;
}
