import { BilletError } from "../../../ffi/billet_error.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatNumbers, parseNumber, parseNumbers } from "../../tcl/numbers.ts";
import { type CursorPart, followAnchors, newAngleCursor } from "../../view/angle_cursor.ts";
import { gridToView, viewToGrid } from "../../view/grid.ts";
import { ABSOLUTE_KNOBS, RATE_KNOBS } from "../../view/knobs.ts";
import { motionOf } from "./motion.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** A parameter of the cursor. `unit` is how much of `value` each 1 that the user types is. */
interface Parameter {
  value: number[];
  unit?: number;
  set(value: number[]): void;
}

/** The steps that `dh` and the like take, as a parameter and the index in it. */
const STEPS: Record<string, [string, number]> = {
  dh: ["hv", 0],
  dv: ["hv", 1],
  dx: ["xyz", 0],
  dy: ["xyz", 1],
  dz: ["xyz", 2],
};
/** The knobs of the cursor, which run from -2048 to 2047, as a parameter and its value for a setting. */
const CURSOR_KNOBS: Record<string, [string, (setting: number) => number]> = {
  xadc: ["x", (setting) => setting],
  yadc: ["y", (setting) => setting],
  ang1: ["a1", (setting) => 45 * (1 - setting / DISPLAY_UNITS)],
  ang2: ["a2", (setting) => 45 * (1 - setting / DISPLAY_UNITS)],
  distadc: ["odst", (setting) => setting],
};

function parametersOf(
  { view, pane: { resources: { cursor } }, unit: { mm: unit } }: ViewSession,
): Record<string, Parameter> {
  followAnchors(cursor, view);
  const { position, angles, anchored, anchors } = cursor;
  const place = (point: Vec3): void => void ([cursor.position, anchors.pos] = [point, view.toModel(point)]);
  const angle = (index: number): Parameter => ({ value: [angles[index]], set: ([value]) => angles[index] = value });
  const across = (axis: number): Parameter => (
    { value: [position[axis]], unit: 1 / DISPLAY_UNITS, set: ([value]) => place(position.with(axis, value) as Vec3) }
  );
  const parts = Object.keys(anchored) as CursorPart[];
  return {
    draw: { value: [Number(cursor.draw)], set: ([value]) => cursor.draw = value !== 0 },
    a1: angle(0),
    a2: angle(1),
    dst: { value: [cursor.distance], unit: 2 * unit / view.size, set: ([value]) => cursor.distance = value },
    odst: {
      value: [cursor.distance * Math.SQRT2 - 1],
      unit: 1 / DISPLAY_UNITS,
      set: ([value]) => cursor.distance = (value + 1) / Math.SQRT2,
    },
    hv: { value: viewToGrid(view, position), unit, set: (value) => place(gridToView(view, value as Vec2)) },
    xyz: { value: anchors.pos, unit, set: (value) => place(view.toView(value as Vec3)) },
    x: across(0),
    y: across(1),
    ...Object.fromEntries(parts.map((part): [string, Parameter] => [
      `anchor_${part}`,
      { value: [Number(anchored[part])], set: ([value]) => anchored[part] = value !== 0 },
    ])),
    ...Object.fromEntries(
      parts.slice(1).map((part): [string, Parameter] => [
        `anchorpoint_${part}`,
        { value: anchors[part], unit, set: (value) => anchors[part] = value as Vec3 },
      ]),
    ),
  };
}

const ADC = "[-i] [parameter value…]";

function adc(
  [flags, name, ...words]: Arguments<typeof ADC>,
  context: CommandContext,
  viewing: ViewSession,
): string | void {
  const [{ cursor }, parameters] = [viewing.pane.resources, parametersOf(viewing)];
  const shown = ({ value, unit }: Parameter): string => formatNumbers(value, unit);
  if (name === undefined) return void (cursor.draw = !cursor.draw);
  if (name === "reset") return void Object.assign(cursor, newAngleCursor(), { draw: cursor.draw });
  if (name === "vars") return Object.entries(parameters).map(([key, each]) => `${key} = ${shown(each)}`).join("\n");
  if (Object.hasOwn(STEPS, name)) {
    const [{ value, unit = 1, set }, index] = [parameters[STEPS[name][0]], STEPS[name][1]];
    return void set(value.with(index, value[index] + unit * parseNumbers(words, name, 1)[0]));
  }
  if (!Object.hasOwn(parameters, name)) {
    throw context.usageError(`the cursor has no parameter ${name}; it has ${Object.keys(parameters).join(" ")}`);
  }
  const { value, unit = 1, set } = parameters[name];
  if (words.length === 0) return shown(parameters[name]);
  set(parseNumbers(words, name, value.length).map((part, index) => part * unit + (flags.i ? value[index] : 0)));
}

const KNOB = "[-e|-v] [-m] [-i] [-o v|m|e|k] [id value]…";

function knob([flags, ...words]: Arguments<typeof KNOB>, context: CommandContext, viewing: ViewSession): string | void {
  const { pane, view, unit } = viewing;
  const { knobs } = pane.resources.views;
  const unitOf = (id: string): number => /^a[XYZ]$/.test(id) ? unit.mm : 1;
  const ids = [...RATE_KNOBS, ...ABSOLUTE_KNOBS];
  if (words.length === 0) return ids.map((id) => `${id} = ${formatNumbers([knobs.value(id)], unitOf(id))}`).join("\n");
  const target = motionOf(viewing, pane, {
    coords: flags.m ? "m" : undefined,
    about: flags.o,
    edit: flags.e || (flags.v ? false : undefined),
  });
  while (words.length > 0) {
    const id = words.shift()!;
    if (id === "zap" || id === "zero") {
      knobs.stop();
      knobs.rebase();
      continue;
    }
    if (!ids.includes(id) && !Object.hasOwn(CURSOR_KNOBS, id)) {
      const known = [...ids, ...Object.keys(CURSOR_KNOBS)].join(" ");
      throw new BilletError("not-found", `there is no knob ${id}; there are ${known}`);
    }
    const value = parseNumber(words.shift() ?? "", `the value of knob ${id}`) * unitOf(id);
    if (ids.includes(id)) knobs.set(id, value + (flags.i ? knobs.value(id) : 0), target, view.size);
    else {
      const [name, convert] = CURSOR_KNOBS[id];
      adc([flags, name, String(convert(value) - (flags.i ? convert(0) : 0))], context, viewing);
    }
  }
}

export const cursorCommands: ViewCommand[] = [
  command(`adc ${ADC}`, {
    usage:
      "[vars|reset]\n[-i] draw|a1|a2|dst|odst|hv|xyz|x|y|anchor_PART|anchorpoint_PART [value…]\ndh|dv|dx|dy|dz step",
    summary: "Shows or hides the angle-distance cursor, or gives or sets its parameters; `-i` adds to one.",
    run: adc,
  }),
  command(`knob ${KNOB}`, {
    usage: "[-e|-v] [-m] [-i] [-o v|m|e|k] [id value]…\nzero",
    summary:
      "Twists knobs: x y z keep turning, X Y keep slewing and Z or S zooming until set to 0; ax to aS are absolute.",
    differences: "As in the manual, only the sign of a rate counts and Z zooms. Rates go by the clock, not by frames.",
    run: knob,
  }),
];
