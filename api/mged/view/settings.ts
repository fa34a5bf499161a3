/** The settings that `rset` reads and writes, under MGED's names and with its defaults. Lengths are in local units. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { general, parseInteger, parseNumber } from "../../tcl/numbers.ts";

export type Settings = Record<string, number | string | number[]>;

const point = (...parts: Vec3): Vec3 => parts;
const pair = (...parts: Vec2): Vec2 => parts;
const [WHITE, YELLOW, RED] = [point(255, 255, 255), point(255, 255, 0), point(255, 0, 0)];

/** Sizes and `view_pos` are in display units, of which the display is 4096 across. */
const AXES = {
  model_draw: 0,
  model_size: 500,
  model_linewidth: 1,
  model_pos: point(0, 0, 0),
  view_draw: 0,
  view_size: 500,
  view_linewidth: 1,
  view_pos: pair(0, 0),
  edit_draw: 0,
  edit_size1: 500,
  edit_size2: 500,
  edit_linewidth1: 1,
  edit_linewidth2: 1,
};

const COLORS = {
  bg: point(0, 0, 0),
  adc_line: YELLOW,
  adc_tick: WHITE,
  geo_def: RED,
  geo_hl: WHITE,
  geo_label: YELLOW,
  model_axes: point(100, 255, 100),
  model_axes_label: YELLOW,
  view_axes: point(100, 100, 255),
  view_axes_label: YELLOW,
  edit_axes1: WHITE,
  edit_axes_label1: YELLOW,
  edit_axes2: WHITE,
  edit_axes_label2: YELLOW,
  rubber_band: WHITE,
  grid: WHITE,
  status_text1: WHITE,
  menu_text1: WHITE,
  menu_text2: YELLOW,
  menu_title: RED,
  center_dot: YELLOW,
};

const GRID = { draw: 0, snap: 0, anchor: point(0, 0, 0), rh: 1, rv: 1, mrh: 5, mrv: 5 };

/** In pixels from the bottom left. */
const RUBBER_BAND = { draw: 0, linewidth: 0, linestyle: "s", pos: pair(0, 0), dim: pair(0, 0) };

const VARIABLES = {
  autosize: 1,
  faceplate: 1,
  orig_gui: 1,
  linewidth: 1,
  linestyle: "s",
  context: 1,
  use_air: 0,
  fb: 0,
  rateknobs: 0,
  coords: "v",
  rotate_about: "v",
  transform: "v",
  perspective: -1,
};

export const DEFAULT_SETTINGS = {
  axes: AXES,
  colors: COLORS,
  grid: GRID,
  rubberBand: RUBBER_BAND,
  variables: VARIABLES,
};

const LETTERS: Record<string, string> = { linestyle: "sd", coords: "mvo", rotate_about: "vemk", transform: "vae" };

export function formatSetting(value: Settings[string], separator: string): string {
  return typeof value === "string" ? value : [value].flat().map((part) => general(part)).join(separator);
}

/** Throws, and lists the names, unless there is such a setting. */
export function settingNamed(settings: Settings, name: string): Settings[string] {
  if (Object.hasOwn(settings, name)) return settings[name];
  throw new BilletError("not-found", `there is no setting ${name}; there are ${Object.keys(settings).join(" ")}`);
}

/** Checks a value as typed, and sets it. */
export function changeSetting(settings: Settings, name: string, text: string): void {
  const former = settingNamed(settings, name);
  const words = text.split(/[\s,/]+/).filter(Boolean);
  const count = Array.isArray(former) ? former.length : 1;
  if (words.length !== count) {
    throw new BilletError("invalid-argument", `${name} takes ${count} value${count > 1 ? "s" : ""}, not "${text}"`);
  }
  if (typeof former === "string") {
    const letters = [...LETTERS[name]];
    if (!letters.includes(words[0])) {
      throw new BilletError("invalid-argument", `${name} is one of ${letters.join(", ")}, not "${text}"`);
    }
    settings[name] = words[0];
  } else {
    const numbers = words.map((word) => parsePart(name, word));
    settings[name] = count > 1 ? numbers : numbers[0];
  }
}

function parsePart(name: string, word: string): number {
  if (Object.hasOwn(COLORS, name) || name.includes("linewidth")) return parseInteger(word, name, 0, 255);
  if (/^mr[hv]$/.test(name)) return parseInteger(word, name, 1);
  if (!/pos|anchor|dim|perspective|^r[hv]$/.test(name)) return parseInteger(word, name, 0);
  const value = parseNumber(word, name);
  if (/^r[hv]$/.test(name) && value <= 0) throw new BilletError("invalid-argument", `${name} must be above zero`);
  if (name === "perspective" && value >= 180) throw new BilletError("invalid-argument", `${name} must be below 180`);
  return value;
}
