// `deno task calls` writes this file from core-rs/libs. Change the Rust, and run that.

/** Millimetres in each unit, and its names; the first is the one that is printed. */
export const UNITS: readonly [number, ...string[]][] = [
  [1e-9, "pm", "picometer"],
  [1e-7, "angstrom"],
  [0.000001, "nm", "nanometer"],
  [0.001, "um", "µm", "micrometer", "micron"],
  [1, "mm", "millimeter"],
  [10, "cm", "centimeter"],
  [100, "dm", "decimeter"],
  [1000, "m", "meter"],
  [10000, "Dm", "decameter"],
  [100000, "hm", "hectometer"],
  [1000000, "km", "kilometer"],
  [1000000000, "Mm", "megameter"],
  [1000000000000, "Gm", "gigameter"],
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
