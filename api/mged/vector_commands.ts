/** The arithmetic on vectors and matrices that MGED gives to scripts. */
import { BilletError } from "../../ffi/billet_error.ts";
import {
  about,
  IDENTITY,
  invert,
  multiply,
  rotation,
  rotationAbout,
  scaling,
  transformPoint,
  transformVector,
} from "../geometry/math/matrix.ts";
import {
  add,
  along,
  anglesOf,
  cross,
  DEGREE,
  directionOf,
  distance,
  dot,
  length,
  perpendicular,
  scale,
  subtract,
  unit,
} from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/vectors.ts";
import { parseUnit } from "../geometry/units.ts";
import type { CommandGroup, SessionCommand } from "../host/session.ts";
import { command } from "../tcl/declare.ts";
import { parseList } from "../tcl/list.ts";
import { formatNumbers, parseNumbers } from "../tcl/numbers.ts";

/** An argument's name gives its kind: these are vectors or matrices, and any other is a number. */
const SIZES: Record<string, number> = { u: 3, v: 3, w: 3, point: 3, plane: 4, m: 16, n: 16 };

/**
 * Tcl divides whole numbers without a remainder, so results are written as reals, unless `whole` says that sums and
 * products of whole numbers stay whole, as they do in MGED.
 */
function operation<Args extends (number | Vec3 | Matrix)[]>(
  form: string,
  summary: string,
  compute: (...args: Args) => number | boolean | number[],
  whole = false,
): SessionCommand {
  const [names, ...parameters] = form.split(" ");
  const [name, ...aliases] = names.split("|");
  const repeats = form.endsWith("…");
  return command(`${name} ${parameters.join(" ").replace("point", "place")}` as "name word…", {
    aliases,
    usage: parameters.join(" "),
    summary,

    run(words) {
      const args = words.map((word, index) => {
        const parameter = repeats ? "v" : parameters[index],
          numbers = parseNumbers(word, parameter, SIZES[parameter] ?? 1);
        return numbers.length > 1 ? numbers : numbers[0];
      });
      const result = compute(...args as Args);
      if (typeof result === "boolean") return result;
      const staysWhole = whole && !words.some((word) => /[.e]/i.test(word));
      return [result].flat().map((part) => staysWhole ? part : String(part).replace(/^-?\d+$/, "$&.0"));
    },
  });
}

const each = (combine: (a: number, b: number) => number) => (u: Vec3, v: Vec3): number[] =>
  u.map((part, axis) => combine(part, v[axis]));

export const vectorGroup: CommandGroup = {
  commands: [
    operation("vadd2 u v", "Adds two vectors.", add, true),
    operation("vadd|vadd3|vadd4 v…", "Adds vectors.", (...all: Vec3[]) => all.reduce(add), true),
    operation(
      "vsub|vsub3|vsub4 v…",
      "Subtracts the others from the first.",
      (...all: Vec3[]) => all.reduce(subtract),
      true,
    ),
    operation("vsub2 u v", "Subtracts v from u.", subtract, true),
    operation("vscale v factor", "Multiplies a vector by a number.", scale, true),
    operation("vreverse v", "Reverses a vector.", (v: Vec3) => scale(v, -1)),
    operation("vjoin1 point factor v", "Gives point + factor × v.", (p: Vec3, k: number, v: Vec3) => along(p, v, k)),
    operation(
      "vadd2scale u v factor",
      "Gives (u + v) × factor.",
      (u: Vec3, v: Vec3, k: number) => scale(add(u, v), k),
      true,
    ),
    operation(
      "vblend2|vcomb2 a u b v",
      "Gives a × u + b × v.",
      (a: number, u: Vec3, b: number, v: Vec3) => along(scale(u, a), v, b),
      true,
    ),
    operation(
      "vsub2scale u v factor",
      "Gives (u − v) × factor.",
      (u: Vec3, v: Vec3, k: number) => scale(subtract(u, v), k),
      true,
    ),
    operation(
      "vjoin2 point a u b v",
      "Gives point + a × u + b × v.",
      (p: Vec3, a: number, u: Vec3, b: number, v: Vec3) => along(along(p, u, a), v, b),
      true,
    ),
    operation(
      "vcomb3 a u b v c w",
      "Gives a × u + b × v + c × w.",
      (a: number, u: Vec3, b: number, v: Vec3, c: number, w: Vec3) => along(along(scale(u, a), v, b), w, c),
      true,
    ),
    operation("vdot u v", "Gives the dot product.", dot, true),
    operation("vcross u v", "Gives the cross product.", cross, true),
    operation("velmul u v", "Multiplies part by part.", each((a, b) => a * b), true),
    operation("veldiv u v", "Divides part by part.", each((a, b) => a / b)),
    operation("vmin u v", "Gives the lesser of each part.", each(Math.min), true),
    operation("vmax u v", "Gives the greater of each part.", each(Math.max), true),
    operation("vequal u v", "Says whether two vectors are equal.", (u: Vec3, v: Vec3) => distance(u, v) === 0),
    operation(
      "vapproxequal u v tolerance",
      "Says whether two vectors are nearly equal.",
      (u: Vec3, v: Vec3, k: number) => isSmall(subtract(u, v), k),
    ),
    operation("vnear_zero|near_zero v tolerance", "Says whether each part is nearly zero.", isSmall),
    operation("magnitude|vmagnitude v", "Gives the length of a vector.", length),
    operation("magsq|vmagsq v", "Gives the square of the length.", (v: Vec3) => dot(v, v), true),
    operation("vunitize v", "Gives the vector of length 1 in the same direction.", unit),
    operation("dist_pt_pt u v", "Gives the distance between two points.", distance),
    operation(
      "mat_ae_vec v",
      "Gives the azimuth and elevation of a direction.",
      (v: Vec3) => Object.values(anglesOf(v)),
    ),
    operation(
      "dist_pt_plane point plane",
      "Gives the height of a point above a plane of four numbers.",
      (p: Vec3, plane: number[]) => dot(p, plane as Vec3) - plane[3],
    ),
    operation("mat_vec_ortho v", "Gives a unit vector square to another.", perpendicular),
    operation("mat_fromto u v", "Gives the least turn that takes one direction to another.", turnBetween),
    operation("mat_idn", "Gives the identity matrix.", () => IDENTITY),
    operation("mat_mul m n", "Multiplies two matrices.", (m: Matrix, n: Matrix) => multiply(m, n)),
    operation("mat_inv m", "Inverts a matrix that has no perspective.", invert),
    operation("mat_trn m", "Transposes a matrix.", (m: Matrix) => m.map((_, at) => m[4 * (at % 4) + (at >> 2)])),
    operation("mat_angles x y z", "Gives the turn by three angles in degrees.", (...angles: Vec3) => rotation(angles)),
    operation(
      "mat_ae azimuth elevation",
      "Gives the turn that takes the x axis to this direction.",
      (a: number, e: number) => multiply(rotation([0, 0, a]), rotation([0, -e, 0])),
    ),
    operation(
      "mat_arb_rot point v radians",
      "Gives the turn about a line.",
      (p: Vec3, v: Vec3, angle: number) => about(p, rotationAbout(v, angle / DEGREE)),
    ),
    operation(
      "mat_scale_about_pnt|mat_scale_about_pt point factor",
      "Gives the scale about a point.",
      (p: Vec3, k: number) => about(p, scaling(k)),
    ),
    operation(
      "mat_xform_about_pnt|mat_xform_about_pt m point",
      "Gives a turn or scale about a point.",
      (m: Matrix, p: Vec3) => about(p, m),
    ),
    operation("mat_deltas_get m", "Gives a matrix's translation.", (m: Matrix) => [m[3], m[7], m[11]], true),
    operation("mat_deltas_vec m v", "Gives a matrix with another translation.", withTranslation, true),
    operation(
      "mat_deltas m x y z",
      "Gives a matrix with another translation.",
      (m: Matrix, ...v: Vec3) => withTranslation(m, v),
      true,
    ),
    operation("mat4x3pnt m point", "Applies a matrix to a point.", transformPoint),
    operation("mat4x3vec m v", "Applies a matrix to a vector.", transformVector),
    command("ae2dir [-i] azimuth,elevation:angle", {
      summary: "Gives the direction with two angles, or with -i its reverse.",
      run: ([{ i }, angles]) => formatNumbers(directionOf(...angles), i ? -1 : 1),
    }),
    command("dir2ae [-i] vector", {
      summary: "Gives the azimuth and elevation of a direction, or with -i of its reverse.",
      run: ([{ i }, direction]) =>
        Object.values(anglesOf(scale(direction, i ? -1 : 1))).map((angle) => angle.toFixed(6)),
    }),
    command("bu_get_value_by_keyword key list…", {
      usage: "key list",
      summary: "Gives the value after a key in a list such as `get` gives. The key `type` gives its first word.",
      run([key, ...rest]) {
        const words = rest.length === 1 ? parseList(rest[0]) : rest;
        const pairs = words.length % 2 === 1 ? ["type", ...words] : words;
        const at = pairs.findIndex((word, place) => place % 2 === 0 && word.toLowerCase() === key.toLowerCase());
        if (at < 0) throw new BilletError("not-found", `the list has no key ${key}`);
        return pairs[at + 1];
      },
    }),
    command("bu_units_conversion unit", {
      summary: "Gives the millimetres in a unit.",
      run: ([name]) => parseUnit(name).toExponential(),
    }),
  ],
};

function withTranslation(m: Matrix, [x, y, z]: Vec3): Matrix {
  return m.with(3, x).with(7, y).with(11, z);
}

function isSmall(v: Vec3, tolerance: number): boolean {
  return v.every((part) => Math.abs(part) < tolerance);
}

function turnBetween(from: Vec3, to: Vec3): Matrix {
  const axis = cross(from, to), degrees = Math.atan2(length(axis), dot(from, to)) / DEGREE;
  return rotationAbout(length(axis) > 0 ? axis : perpendicular(from), degrees);
}
