/** nirt's output statements, and the sets of them that are built in. */
import { invalid } from "../../../ffi/billet_error.ts";
import { conversionsOf, printf } from "../printf.ts";
import { ITEMS, type Items } from "./items.ts";
import { quoteWord } from "./script.ts";

/** Ray, head, partition, foot, miss, overlap and gap. */
export const STATEMENT_TYPES = ["r", "h", "p", "f", "m", "o", "g"] as const;
export type StatementType = typeof STATEMENT_TYPES[number];

/** A format of C's `printf`, and then the items that fill it. */
export type Statement = readonly [format: string, ...items: string[]];
export type Formats = Record<StatementType, Statement>;

/** Checks that the items exist, and fit the format. */
export function statementOf([format = "", ...items]: readonly string[]): Statement {
  const conversions = conversionsOf(format);
  if (conversions.length !== items.length) {
    throw invalid(`the format has ${conversions.length} conversions, and ${items.length} items follow it`);
  }
  for (const [index, item] of items.entries()) {
    const [kind] = Object.entries(ITEMS).find(([, names]) => names.includes(item)) ?? [];
    if (kind === undefined) {
      throw invalid(`there is no item ${item}; there are ${Object.values(ITEMS).flat().join(" ")}`);
    }
    if (kind === conversions[index]) continue;
    throw invalid(`${item} needs a conversion such as ${kind === "text" ? "%s" : kind === "integer" ? "%d" : "%f"}`);
  }
  return [format, ...items];
}

/** A statement as `fmt` takes it. */
export function spell([format, ...items]: Statement): string {
  return [quoteWord(format), ...items].join(" ");
}

/** A text that the format puts between double quotes has its own quotes doubled, as in CSV. */
export function fill([format, ...items]: Statement, values: Items): string {
  const quoted = Array.from(format.replaceAll("%%", "").matchAll(/(?<=")(%s)(?=")|%/g), ([, inside]) => inside);
  return printf(
    format,
    items.map((item, at) => quoted[at] ? String(values[item]).replaceAll('"', '""') : values[item]),
  );
}

const say = (format: string, items = ""): Statement => [format, ...items.split(" ").filter(Boolean)];
const times = (conversion: string, count: number, between = " "): string => Array(count).fill(conversion).join(between);
const [NOTHING, MISS] = [say(""), say("You missed the target\n")];
const [ORIGIN, DIRECTION, IN, OUT] = ["orig", "dir", "in", "out"].map((end) => `x_${end} y_${end} z_${end}`);
const [OVERLAP_IN, OVERLAP_OUT] = ["in", "out"].map((end) => `ov_x_${end} ov_y_${end} ov_z_${end}`);
const [PAIR, GAP_IN] = ["ov_reg1_name ov_reg2_name", "x_gap_in y_gap_in z_gap_in"];
const RAY = `${ORIGIN} h v d_orig ${DIRECTION} a e`;
const HIT = `reg_name path_name reg_id ${IN} d_in ${OUT} d_out los scaled_los obliq_in obliq_out`;
const POINT = `(${times("%9.4f", 3)})`;

/** What `nirt` prints when it is given no script. */
export const BRIEF: Formats = {
  r: say(
    `Origin (x y z) = (${times("%.4f", 3)})\nDirection (x y z) = (${times("%.4f", 3)})  (az el) = (%.4f %.4f)\n`,
    `${ORIGIN} ${DIRECTION} a e`,
  ),
  h: say("Region Name          Entry (x y z)  LOS  Obliq_in\n"),
  p: say(`%-20s (${times("%.4f", 3)}) %.4f %.4f\n`, `reg_name ${IN} los obliq_in`),
  f: NOTHING,
  m: MISS,
  o: NOTHING,
  g: NOTHING,
};

export const DEFAULT: Formats = {
  ...BRIEF,
  r: say(
    `Origin (x y z) = (${times("%.8f", 3)})  (h v d) = (${times("%.4f", 3)})\n` +
      `Direction (x y z) = (${times("%.8f", 3)})  (az el) = (%.8f %.8f)\n`,
    RAY,
  ),
  h: say("    Region Name               Entry (x y z)              LOS  Obliq_in Attrib\n"),
  p: say(`%-20s ${POINT} %8.4f %8.4f %s\n`, `reg_name ${IN} los obliq_in attributes`),
  o: say("OVERLAP: '%s' and '%s' xyz_in=(%g %g %g) los=%g\n", `${PAIR} ${OVERLAP_IN} ov_los`),
};

const commas = (items: string): string => items.replaceAll(" ", ",");

const CSV: Formats = {
  r: say(`Ray:\n${commas(`${ORIGIN} h v d_orig ${DIRECTION}`)},az,el\n${times("%.8f", 11, ",")} \n\n`, RAY),
  h: say(`Results:\n${commas(HIT)},surf_num_in,surf_num_out\n`),
  p: say(`"%s","%s",%d,${times("%8f", 12, ",")},%d,%d\n`, `${HIT} surf_num_in surf_num_out`),
  f: say("\n"),
  m: say(`${MISS[0]}\n`),
  o: say(
    `\nOVERLAP:,over_reg1_name,over_reg2_name,${commas(OVERLAP_IN)},ov_los\n ,"%s","%s",${times("%.8f", 4, ",")}\n\n`,
    `${PAIR} ${OVERLAP_IN} ov_los`,
  ),
  g: NOTHING,
};

/** The formats that `-f` names. Their layouts are those that programs which read BRL-CAD's nirt expect. */
export const BUILT_IN: ReadonlyMap<string, { about: string; formats: Formats; unit?: string }> = new Map([
  ["brief", { about: "what nirt prints with no script", formats: BRIEF }],
  ["default", { about: "the entry, length, obliquity and attributes of each region, and overlaps", formats: DEFAULT }],
  ["entryexit", {
    about: "the same, with the exit in place of the length",
    formats: {
      ...DEFAULT,
      h: say(
        "    Region Name               Entry (x y z)                   Exit (x y z)             Obliq_in Attrib\n",
      ),
      p: say(`%-20s ${POINT} ${POINT} %8.4f %s\n`, `reg_name ${IN} ${OUT} obliq_in attributes`),
      o: say("OVERLAP: '%s' and '%s' xyz_in=(%g %g %g) xyz_out=(%g %g %g)\n", `${PAIR} ${OVERLAP_IN} ${OVERLAP_OUT}`),
    },
  }],
  ["gap1", {
    about: "default, with the start and length of each gap",
    formats: { ...DEFAULT, g: say("GAP: xyz_in=(%g %g %g) los=%g\n", `${GAP_IN} gap_los`) },
  }],
  ["gap2", {
    about: "default, with both ends and the length of each gap",
    formats: { ...DEFAULT, g: say("GAP: xyz_in=(%g %g %g) xyz_out=(%g %g %g) los=%g\n", `${GAP_IN} ${IN} gap_los`) },
  }],
  ["csv", { about: "comma-separated values", formats: CSV }],
  ["csv-gap", {
    about: "comma-separated values, with gaps",
    formats: {
      ...CSV,
      g: say(
        `\nGAP:,${commas(GAP_IN)},x_gap_out,y_gap_out,z_gap_out,gap_los\n ,%.8f,%.8f,%.8f,%8f,%8f,%8f,%.8f\n\n`,
        `${GAP_IN} ${IN} gap_los`,
      ),
    },
  }],
  ["diff", {
    about: "every digit, in millimetres, for comparing two runs",
    unit: "mm",
    formats: {
      ...BRIEF,
      r: say(`%s\nRAY,1,${times("%.17f", 6, ",")}\n`, `nirt_cmd ${ORIGIN} ${DIRECTION}`),
      h: NOTHING,
      p: say(`HIT,1,"%s","%s",%d,${times("%.17f", 12, ",")}\n`, HIT),
      m: NOTHING,
      o: say(
        `OVERLAP,1,"%s","%s",%d,%d,${times("%.17f", 7, ",")}\n`,
        `${PAIR} ov_reg1_id ov_reg2_id ${OVERLAP_IN} ${OVERLAP_OUT} ov_los`,
      ),
    },
  }],
]);
