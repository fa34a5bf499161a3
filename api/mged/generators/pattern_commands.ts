/** `pattern_rect`, `pattern_sph` and `pattern_cyl`. Their lengths are in the database's unit, up to `build`. */
import { invalid } from "../../../ffi/billet_error.ts";
import { multiply, rotation, rotationAbout, transformVector, translation } from "../../geometry/math/matrix.ts";
import { add, along, AXES, directionOf, dot, length, scale, unit } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { runSteps } from "../../support/run_steps.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { type Arguments, lastGiven } from "../../tcl/grammar.ts";
import { parseList } from "../../tcl/list.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { RegionDefaults } from "../database/region_defaults.ts";
import { MOST_PATTERN_OBJECTS, patternInSteps, type Place, tooManyObjects } from "./pattern.ts";

const COMMON = "[-top|-regions|-primitives] [-g group] [-s source replacement] [-i increment:0..]";
const SYNTAX = { ignores: "[-feed_name widget]", spellings: { "-region": "regions" } };
const ORIGIN: Vec3 = [0, 0, 0];

/** The flags that give the values along one axis: how many and how far apart, or a list. */
const series = <Axis extends string>(axis: Axis) =>
  `[-n${axis} count:0..] [-d${axis} step:number] [-l${axis} list]` as const;

/** The values along an axis, if any were asked for. `first` gives the first from the step. */
function valuesOf(flags: object, axis: string, first: (step: number) => number): number[] | undefined {
  const { [`n${axis}`]: count, [`d${axis}`]: step = 0, [`l${axis}`]: list } = flags as Record<
    string,
    number | undefined
  >;
  const listed = parseList(String(list ?? "")).map((word) => parseNumber(word, `each value of -l${axis}`));
  if (listed.length > 0) return listed;
  if (!count) return undefined;
  if (count > MOST_PATTERN_OBJECTS) throw tooManyObjects();
  if (count > 1 && step === 0) throw invalid(`-n${axis} ${count} needs -d${axis}, or the copies would coincide`);
  return Array.from({ length: count }, (_, index) => first(step) + index * step);
}

/** Every choice of one value from each series, the last changing fastest. `placeAt` may pass some over. */
function placesOf(
  given: (number[] | undefined)[],
  usual: number[],
  placeAt: (values: number[], numbers: number[]) => Place | undefined,
): Place[] {
  if (given.every((values) => !values)) throw invalid("there are no places; give a count and a step, or a list");
  const [first, second, third] = given.map((values, axis) => values ?? [usual[axis]]);
  if (first.length * second.length * third.length > MOST_PATTERN_OBJECTS) throw tooManyObjects();
  return first.flatMap((a, i) =>
    second.flatMap((b, j) => third.flatMap((c, k) => placeAt([a, b, c], [i + 1, j + 1, k + 1]) ?? []))
  );
}

function directionNamed(flag: string, vector: Vec3): Vec3 {
  if (length(vector) === 0) throw invalid(`${flag} must not be zero`);
  return unit(vector);
}

/** Turns an object about its centre, and then puts that at a point. */
function placement(center: Vec3, turn: Matrix | undefined, at: Vec3): Matrix {
  return multiply(translation(at), turn, translation(scale(center, -1)));
}

async function build(
  flags: Arguments<typeof COMMON>[0],
  objects: string[],
  places: Place[],
  { signal }: CommandContext,
  session: Session,
): Promise<string[]> {
  const defaults = session.state(RegionDefaults), before = defaults.codes;
  const inMm = places.map(({ numbers, matrix }) => (
    { numbers, matrix: matrix.map((value, at) => at % 4 === 3 && at < 12 ? session.unit.toMm(value) : value) }
  ));
  const steps = patternInSteps(session.db, objects, inMm, {
    depth: lastGiven(flags, "top", "regions", "primitives") ?? "top",
    group: flags.g || undefined,
    rename: flags.s,
    increment: flags.i,
    nextRegionId() {
      const { regionId } = defaults.codes;
      defaults.advance();
      return regionId;
    },
  });
  return await runSteps(steps, signal).catch((error) => {
    defaults.codes = before;
    throw error;
  });
}

const RECT = `[-xdir vector] [-ydir vector] [-zdir vector] ${series("x")} ${series("y")} ${series("z")}` as const;
const SPH =
  `[-center_pat vector] [-center_obj vector] [-rotaz] [-rotel] [-start_az degrees:angle] [-start_el degrees:angle] [-start_r length:number] ${
    series("az")
  } ${series("el")} ${series("r")}` as const;
const CYL =
  `[-center_base vector] [-center_obj vector] [-rot] [-height_dir vector] [-start_az_dir vector] [-sr length:number] [-sh length:number] ${
    series("az")
  } ${series("r")} ${series("h")}` as const;

function rectangular([flags]: Arguments<typeof RECT>): Place[] {
  const axes = (["x", "y", "z"] as const).map((axis) =>
    directionNamed(`-${axis}dir`, flags[`${axis}dir`] ?? AXES[axis])
  );
  return placesOf([..."xyz"].map((axis) => valuesOf(flags, axis, (step) => step)), ORIGIN, (values, numbers) => (
    { numbers, matrix: translation(values.map((value, axis) => scale(axes[axis], value)).reduce(add)) }
  ));
}

function spherical([flags]: Arguments<typeof SPH>): Place[] {
  const starts = [flags.start_r ?? 0, flags.start_el ?? -90, flags.start_az ?? 0];
  const given = ["r", "el", "az"].map((axis, at) => valuesOf(flags, axis, () => starts[at]));
  return placesOf(given, starts.with(1, flags.start_el ?? 0), ([radius, elevation, azimuth], numbers) => {
    // At a pole, every azimuth is the same place.
    if (Math.abs(Math.abs(elevation) - 90) < 1e-3 && numbers[2] > 1) return undefined;
    const turn = multiply(flags.rotaz && rotation([0, 0, azimuth]), flags.rotel && rotation([0, -elevation, 0]));
    const at = along(flags.center_pat ?? ORIGIN, directionOf(azimuth, elevation), radius);
    return { numbers: numbers.toReversed(), matrix: placement(flags.center_obj ?? ORIGIN, turn, at) };
  });
}

function cylindrical([flags]: Arguments<typeof CYL>): Place[] {
  const up = directionNamed("-height_dir", flags.height_dir ?? AXES.z);
  const out = directionNamed("-start_az_dir", flags.start_az_dir ?? AXES.x), starts = [flags.sr ?? 0, flags.sh ?? 0, 0];
  if (Math.abs(dot(up, out)) > 1e-3) throw invalid("-start_az_dir must be square to -height_dir");
  const given = ["r", "h", "az"].map((axis, at) => valuesOf(flags, axis, () => starts[at]));
  return placesOf(given, starts, ([radius, height, azimuth], numbers) => {
    const turn = rotationAbout(up, azimuth);
    const at = along(along(flags.center_base ?? ORIGIN, up, height), transformVector(turn, out), radius);
    return { numbers, matrix: placement(flags.center_obj ?? ORIGIN, flags.rot && turn, at) };
  });
}

const differences = "It gives the names of the copies, and needs no GUI. With `-regions`, a solid that is above the " +
  "regions is moved too.";

export const patternCommands: SessionCommand[] = [
  command(`pattern_rect ${COMMON} ${RECT} object…`, {
    ...SYNTAX,
    summary: "Copies objects to the places of [a rectangular pattern](generators.md#patterns).",
    differences,
    run: ([flags, ...objects], context, session) => build(flags, objects, rectangular([flags]), context, session),
  }),
  command(`pattern_sph ${COMMON} ${SPH} object…`, {
    ...SYNTAX,
    spellings: { ...SYNTAX.spellings, "-raz": "rotaz", "-rel": "rotel" },
    summary: "Copies objects to azimuths, elevations and radii about a point.",
    differences,
    run: ([flags, ...objects], context, session) => build(flags, objects, spherical([flags]), context, session),
  }),
  command(`pattern_cyl ${COMMON} ${CYL} object…`, {
    ...SYNTAX,
    summary: "Copies objects to radii, heights and azimuths about an axis.",
    differences,
    run: ([flags, ...objects], context, session) => build(flags, objects, cylindrical([flags]), context, session),
  }),
];
