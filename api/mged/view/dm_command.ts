/** `dm`: the current display's size and modes, and the drags that MGED's mouse bindings start. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { rotation } from "../../geometry/math/matrix.ts";
import { DEGREE } from "../../geometry/math/vector.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { command, method, type Methods, subcommands } from "../../tcl/declare.ts";
import { choose } from "../../tcl/grammar.ts";
import { parseBoolean } from "../../tcl/numbers.ts";
import { press } from "./buttons.ts";
import { motionOf } from "./motion.ts";
import { clickAt, DEGREES_ACROSS, type Follow, placeOf } from "./mouse.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const TYPES = ["X", "ogl", "wgl", "tk", "window", "offscreen", "swrast", "plot", "null", "nu"];
/** MGED's names of a display's modes. */
const MODES = { zbuffer: "zbuffer", zclip: "zclip", lighting: "light", antialias: "antialias" } as const;
const VARIABLES = [...Object.keys(MODES), "perspective"] as (keyof typeof MODES | "perspective")[];
/** The angle across the view that `dm set perspective 1` gives. */
const FIRST_PERSPECTIVE = 90;

function displayOf({ pane }: ViewSession): DisplayManager {
  if (pane.display) return pane.display;
  throw new BilletError("state", "no display is attached; use `attach`");
}

function variable(viewing: ViewSession, name: typeof VARIABLES[number], on?: boolean): boolean {
  const { variables } = viewing.pane.resources;
  if (name !== "perspective") return displayOf(viewing)[MODES[name]] = on ?? displayOf(viewing)[MODES[name]];
  if (on !== undefined && on !== variables.perspective > 0) variables.perspective = on ? FIRST_PERSPECTIVE : -1;
  return variables.perspective > 0;
}

function drag(viewing: ViewSession, [x, y]: Vec2, follow: Follow): void {
  const display = displayOf(viewing);
  viewing.pane.drag = { at: placeOf(display, x, y), follow };
}

/** Turns (`r`), moves (`t`) or scales (`s`): freely, or about or along one axis by the pointer's larger step. */
function moving(viewing: ViewSession, kind: "r" | "t" | "s", axis?: string): Follow {
  const { pane } = viewing, { knobs } = pane.resources.views, sums: Vec3 = [0, 0, 0];
  const motion = motionOf(viewing, pane, axis ? {} : { coords: "v" });
  return ([across, up]) => {
    const larger = Math.abs(across) > Math.abs(up) ? across : up;
    const free: Vec3 = kind === "r" ? [-up, across, 0] : [across, up, 0];
    const steps = axis || kind === "s" ? [0, 0, 0].with("xyz".indexOf(axis ?? "x"), larger) as Vec3 : free;
    if (pane.resources.variables.rateknobs) {
      const ids = { r: "xyz", t: "XYZ", s: "SSS" }[kind];
      steps.forEach((step, at) => step && knobs.set(ids[at], sums[at] += step, motion, pane.view.size));
    } else if (kind === "s") motion.enlarge(4 ** larger);
    else if (kind === "r") motion.turn(rotation(steps.map((step) => step * DEGREES_ACROSS) as Vec3));
    else motion.move(steps.map((step) => step * pane.view.size) as Vec3);
  };
}

/** Makes a part of the angle-distance cursor follow the pointer. */
function cursorPart({ pane }: ViewSession, part: string): Follow {
  return (_step, [x, y]) => {
    const { cursor } = pane.resources, [nowX, nowY, depth] = cursor.position;
    if (part === "d") cursor.distance = Math.hypot(x - nowX, y - nowY);
    else if (part === "1" || part === "2") cursor.angles[Number(part) - 1] = Math.atan2(y - nowY, x - nowX) / DEGREE;
    else cursor.position = [part === "y" ? nowX : x, part === "x" ? nowY : y, depth];
  };
}

const METHODS: Methods<ViewSession> = {
  size: method("[width:1.. height:1..]", (viewing, [width, height], context) => {
    if (width === undefined) return [viewing.pane.display?.width ?? 0, viewing.pane.display?.height ?? 0];
    if (height === undefined) throw context.usageError();
    displayOf(viewing).resize(width, height);
  }),
  type: method("", ({ pane }) => pane.display?.type ?? "nu"),
  valid: method("type", (_viewing, [type]) => TYPES.includes(type) ? type : ""),
  bg: method("[rgb]", ({ pane: { resources: { colors } } }, [color]) => color ? void (colors.bg = color) : colors.bg),
  set: method("[name [0|1]]", (viewing, [word, value]) => {
    if (word === undefined) return VARIABLES.map((name) => `${name}=${Number(variable(viewing, name))}`).join("\n");
    const name = choose(word, VARIABLES, "variable");
    return value === undefined ? variable(viewing, name) : void variable(viewing, name, parseBoolean(value, name));
  }),
  m: method("[button:integer] x:number y:number", (viewing, [, x, y]) => {
    clickAt(viewing, viewing.pane, placeOf(displayOf(viewing), x, y));
  }),
  am: method("kind:r|t|s x,y:number", (viewing, [kind, at]) => drag(viewing, at, moving(viewing, kind))),
  adc: method("part:1|2|t|d x,y:number", (viewing, [part, at]) => {
    drag(viewing, at, cursorPart(viewing, part));
    viewing.pane.drag!.follow([0, 0], viewing.pane.drag!.at);
  }),
  con: method("kind:r|t|s|a axis x,y:number", (viewing, [kind, axis, at]) => {
    if (kind === "a") drag(viewing, at, cursorPart(viewing, choose(axis, [..."xy12d"], "part")));
    else drag(viewing, at, moving(viewing, kind, choose(axis, [..."xyz"], "axis")));
  }),
  idle: method("", ({ pane }) => pane.drag = undefined),
};

export const dmCommands: ViewCommand[] = [
  {
    name: "dm",
    summary: "Gives or sets the current display's size and modes; clicks at a pixel; or starts a drag, which lasts " +
      "until `dm idle` or a button's release.",
    differences: "A scale is the same along every axis.",
    ...subcommands((viewing: ViewSession) => viewing, METHODS),
  },
  command("rate", {
    summary: "Toggles `rateknobs`, with which the drags of `dm` set the rate knobs, and so keep things moving.",
    run: (_args, _context, viewing) => press(viewing, viewing.pane, "rate"),
  }),
];
