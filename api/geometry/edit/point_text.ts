/** Point clouds as text: a row of numbers for each point. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { DECIMAL } from "../../support/decimal.ts";
import { savedLines } from "../../support/saved_text.ts";
import type { CloudPoint, Vec3 } from "../objects/mod.ts";

/** The most points that are read or generated. */
export const MOST_POINTS = 2_000_000;

/** The columns that a row of so many numbers is taken to have. */
const USUAL: Record<number, string> = {
  3: "xyz",
  4: "xyzs",
  6: "xyzijk",
  7: "xyzijks",
  9: "xyzijkrgb",
  10: "xyzijksrgb",
};

const HEADINGS = new Map(Object.entries({ nx: "i", ny: "j", nz: "k", red: "r", green: "g", blue: "b", size: "s" }));

/** How {@linkcode parsePoints} reads. */
export interface PointFormat {
  /**
   * A letter for each number of a row: `xyz` the place, `ijk` the normal, `s` the size, `rgb` the colour from 0 to 255,
   * and `?` one to skip. The default is what a heading names, or else the first of `xyz[ijk][s][rgb]` that has as many.
   */
  columns?: string;
  /** The millimetres in one unit of places and sizes. */
  mmPerUnit?: number;
}

/** Whether there are x, y and z, no letter twice, and the whole of any other set. */
function areColumns(columns: string): boolean {
  const counts = ["xyz", "ijk", "rgb", "s"].map((set) => [...set].map((letter) => columns.split(letter).length - 1));
  return /^[xyzijkrgbs?]*$/.test(columns) && counts[0][0] === 1 &&
    counts.every((set) => set.every((n) => n < 2 && n === set[0]));
}

/**
 * The numbers of a row. Labels are passed over. Where something else parts the cells, a comma is the decimal mark.
 * A lone number in brackets may be negative, so it counts as none.
 */
function numbersIn(row: string): number[] {
  const text = row.replace(/\s#.*/, "").replaceAll("−", "-").replace(/\([\d.]+\)/g, "?");
  const cells = text.split(/[;|\t]|(?<![,\s]) +(?![,\s])|","/).filter((cell) => /\d/.test(cell));
  const plain = cells.length >= 3 ? cells.map((cell) => cell.replace(/(?<=\d),(?=\d)/g, ".")).join(" ") : text;
  return plain.split(/[\s,;|"'()[\]{}=:]+/).filter((word) => DECIMAL.test(word)).map(Number);
}

/** The columns of a heading that names x, y and z, such as `id,Z,Y,X,red,green,blue`. */
function columnsNamedIn(heading: string): string | undefined {
  const names = heading.toLowerCase().replace(/[([][^()[\]]*[)\]]/g, "").split(/[\s,;|"/]+/).filter(Boolean);
  const columns = names.map((name) => HEADINGS.get(name) ?? (/^[xyzijkrgbs]$/.test(name) ? name : "?")).join("");
  return areColumns(columns) ? columns : undefined;
}

/** Reads points. Comments, and headings with no number in them, are passed over. Also gives the columns that it took. */
export function parsePoints(
  input: string | Uint8Array,
  format: PointFormat = {},
): { points: CloudPoint[]; columns: string } {
  const { mmPerUnit = 1 } = format, points: CloudPoint[] = [];
  let columns = format.columns;
  if (columns !== undefined && !areColumns(columns)) {
    throw new BilletError("invalid-argument", `"${columns}" must have x, y and z, and may have ijk, rgb, s and any ?`);
  }
  const rows = savedLines(input);
  if (rows.length > MOST_POINTS) throw new BilletError("limit", `a point cloud may have ${MOST_POINTS} points`);
  for (const { number, text } of rows) {
    const values = numbersIn(text);
    if (values.length === 0 && points.length === 0) {
      columns = format.columns ?? columnsNamedIn(text) ?? columns;
      continue;
    }
    const letters = columns ??= USUAL[values.length] ?? "xyz";
    const fail = (problem: string): never => {
      throw new BilletError("format", `line ${number} ${problem}`);
    };
    if (values.length !== letters.length) {
      fail(`has ${values.length} numbers, and not the ${letters.length} of "${letters}"`);
    }
    const pick = (set: string): Vec3 | undefined =>
      letters.includes(set[0]) ? [...set].map((letter) => values[letters.indexOf(letter)]) as Vec3 : undefined;
    const position = pick("xyz")!.map((value) => value * mmPerUnit) as Vec3,
      [normal, color, size] = ["ijk", "rgb", "s"].map(pick);
    if (![...position, ...values].every(Number.isFinite)) fail("has a number that is too large");
    if (color?.some((level) => level < 0 || level > 255)) fail("has a colour outside 0 to 255");
    points.push({
      position,
      ...normal && { normal },
      ...size && { size: size[0] * mmPerUnit },
      ...color && { color: color.map((level) => level / 255) as Vec3 },
    });
  }
  if (points.length === 0) throw new BilletError("format", "there are no points");
  return { points, columns: columns! };
}

/** Writes points in millimetres, as `xyz[ijk][s][rgb]`, or as a PLY file, which has no sizes. */
export function formatPoints(
  points: readonly CloudPoint[],
  { decimals, ply }: { decimals?: number; ply?: boolean } = {},
): string {
  const has = (field: keyof CloudPoint): boolean => points.some((point) => point[field] !== undefined);
  const [normals, sizes, colors] = [has("normal"), has("size") && !ply, has("color")];
  const rows = points.map(({ position, normal = [0, 0, 0], size = 0, color = [0, 0, 0] }) =>
    [
      ...[...position, ...normals ? normal : [], ...sizes ? [size] : []].map((value) =>
        decimals === undefined ? value : value.toFixed(decimals)
      ),
      ...colors ? color.map((level) => Math.round(255 * level)) : [],
    ].join(" ")
  );
  const header = !ply ? [] : [
    "ply",
    "format ascii 1.0",
    `element vertex ${points.length}`,
    ...["x", "y", "z", ...normals ? ["nx", "ny", "nz"] : []].map((name) => `property double ${name}`),
    ...colors ? ["red", "green", "blue"].map((name) => `property uchar ${name}`) : [],
    "end_header",
  ];
  return [...header, ...rows, ""].join("\n");
}
