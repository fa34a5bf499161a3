import { BilletError } from "../../../ffi/billet_error.ts";
import { invert, multiply, rotation } from "../../geometry/math/matrix.ts";
import type { Quaternion } from "../../geometry/math/quaternion.ts";
import { add, anglesOf, length } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { ObjectEdit } from "../../view/edit/object_edit.ts";
import { formatNumbers, parseInteger, parseNumber, parseNumbers, readVector } from "../numbers.ts";
import { readOptions } from "../options.ts";
import { motionOf } from "./motion.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { Studio } from "./studio.ts";
import type { ViewCommand } from "./view_command.ts";

/** How many numbers each parameter of a view has, and whether they are lengths. */
const PARAMETERS = { aet: 3, center: 3, size: 1, eye: 3, ypr: 3, quat: 4 } as const;
const LENGTHS = ["center", "size", "eye"];
type Parameter = keyof typeof PARAMETERS;

function parameterNamed(word: string): Parameter {
  const name = word === "ae" ? "aet" : word;
  if (Object.hasOwn(PARAMETERS, name)) return name as Parameter;
  const names = Object.keys(PARAMETERS).join(", ");
  throw new BilletError("invalid-argument", `a view has no parameter "${word}"; it has ${names}`);
}

function get({ view }: Studio, name: Parameter, unit: number): string {
  return formatNumbers([view[name === "quat" ? "quaternion" : name]].flat(), LENGTHS.includes(name) ? unit : 1);
}

function read(name: Parameter, words: string[], unit: number): number[] {
  const noTwist = name === "aet" && words.join(" ").trim().split(/\s+/).length === 2;
  const values = parseNumbers(noTwist ? [...words, "0"] : words, name, PARAMETERS[name]);
  return LENGTHS.includes(name) ? values.map((value) => value * unit) : values;
}

function set({ view }: Studio, name: Parameter, values: number[]): void {
  if (name === "size") view.size = values[0];
  else if (name === "quat") view.quaternion = values as Quaternion;
  else view[name] = values as Vec3;
}

function getOrSet(studio: Studio, name: Parameter, words: string[]): string | void {
  const unit = studio.session.mmPerUnit;
  return words.length === 0 ? get(studio, name, unit) : set(studio, name, read(name, words, unit));
}

function viewset(words: string[], context: CommandContext, studio: Studio): void {
  const starts = words.flatMap((word, index) => /^[a-z]/i.test(word) ? [index] : []);
  if (starts[0] !== 0) throw context.usageError();
  const changes = starts.map((start, index) => {
    const name = parameterNamed(words[start]);
    return { name, values: read(name, words.slice(start + 1, starts[index + 1]), 1) };
  });
  for (const { name, values } of changes) set(studio, name, values);
}

function status([wanted]: string[], context: CommandContext, { view, editor, session }: Studio): string {
  const { edit } = editor;
  const rows = (matrix: Matrix): string =>
    [0, 4, 8, 12].map((at) => formatNumbers(matrix.slice(at, at + 4))).join("\n");
  const objectToView = multiply(view.modelToView, edit instanceof ObjectEdit ? edit.change : undefined);
  const facts: Record<string, string> = {
    state: editor.state.name,
    Viewscale: formatNumbers([view.size / 2], session.mmPerUnit),
    base2local: formatNumbers([1], session.mmPerUnit),
    local2base: formatNumbers([session.mmPerUnit]),
    toViewcenter: rows([1, 0, 0, -view.center[0], 0, 1, 0, -view.center[1], 0, 0, 1, -view.center[2], 0, 0, 0, 1]),
    Viewrot: rows(view.rotation),
    model2view: rows(view.modelToView),
    view2model: rows(view.viewToModel),
    model2objview: rows(objectToView),
    objview2model: rows(invert(objectToView)),
  };
  if (wanted !== undefined && !Object.hasOwn(facts, wanted)) throw context.usageError();
  const listed = ([name, text]: [string, string]): string =>
    text.includes("\n") ? `MATRIX ${name}:\n${text.replace(/^/gm, "  ")}` : `${name.replace("state", "STATE")}=${text}`;
  return wanted === undefined
    ? Object.entries(facts).map(listed).join("\n")
    : facts[wanted].includes("\n")
    ? listed([wanted, facts[wanted]])
    : facts[wanted];
}

function viewRing([action, word]: string[], context: CommandContext, { pane }: Studio): number | number[] | void {
  const { ring, knobs } = pane.resources.views;
  if (action === "get" && (word ?? "-a") === "-a") return word ? ring.ids : ring.id;
  if (word !== undefined && (action === "goto" || action === "delete")) ring[action](parseInteger(word, "a view's id"));
  else if (word === undefined && (action === "add" || action === "toggle")) ring[action]();
  else if (word === undefined && (action === "next" || action === "prev")) ring.step(action === "next" ? 1 : -1);
  else throw context.usageError();
  knobs.rebase();
}

const SIMPLE: [command: string, parameter: Parameter, usage: string, what: string][] = [
  ["center", "center", "[x y z]", "the model point in the middle of the view"],
  ["size", "size", "[size]", "the width of the view"],
  ["eye_pt", "eye", "[x y z]", "the place of the eye"],
  ["orientation", "quat", "[x y z w]", "the view's rotation as a quaternion"],
];

export const cameraCommands: ViewCommand[] = [
  ...SIMPLE.map(([name, parameter, usage, what]): ViewCommand => (
    {
      name,
      aliases: name === "size" ? ["viewsize"] : [],
      usage,
      summary: `Gives or sets ${what}.`,
      run: (args, _context, studio) => getOrSet(studio, parameter, args),
    }
  )),
  {
    name: "ae",
    usage: "[[-i] azimuth elevation [twist]]",
    summary: "Gives or sets the direction that the model is seen from; `-i` adds to it.",
    run(args, context, studio) {
      const { flags, operands } = readOptions(args, context, "i");
      if (!flags.has("i")) return getOrSet(studio, "aet", operands);
      studio.view.aet = add(studio.view.aet, read("aet", operands, 1) as Vec3);
    },
  },
  {
    name: "view",
    usage: "aet|center|size|eye|ypr|quat [value…]",
    summary: "Gives or sets a parameter of the view, in the database's units.",
    differences: "The subcommands of today's MGED for view objects and the faceplate are missing.",
    arity: [1],
    run: ([name, ...words], _context, studio) => getOrSet(studio, parameterNamed(name), words),
  },
  {
    name: "viewget",
    usage: "aet|center|size|eye|ypr|quat",
    summary: "Gives a parameter of the view, in millimetres.",
    arity: [1, 1],
    run: ([name], _context, studio) => get(studio, parameterNamed(name), 1),
  },
  {
    name: "viewset",
    usage: "parameter value… […]",
    summary: "Sets parameters of the view, in millimetres.",
    run: viewset,
  },
  {
    name: "zoom",
    usage: "factor",
    summary: "Makes things look larger by a factor.",
    arity: [1, 1],
    run: ([factor], _context, { view }) => void (view.size /= parseNumber(factor, "the factor")),
  },
  {
    name: "vrot",
    usage: "xdeg ydeg zdeg",
    summary: "Turns the view about the axes of the screen, even during an edit.",
    run: (args, _context, studio) =>
      motionOf(studio, studio.pane, { edit: false, coords: "v" }).turn(rotation(readVector(args, "vrot"))),
  },
  {
    name: "setview",
    usage: "xdeg ydeg zdeg",
    summary: "Sets the view's rotation, as turns from the top view.",
    run: (args, _context, { view }) => void (view.rotation = rotation(readVector(args, "setview"))),
  },
  {
    name: "qvrot",
    usage: "dx dy dz degrees",
    summary: "Sets the view from the direction of the eye and a twist.",
    run(args, context, { view }) {
      const [x, y, z, twist] = parseNumbers(args, "a direction and an angle", 4);
      if (length([x, y, z]) === 0) throw context.usageError("the direction cannot be zero");
      const { rotation: azimuth, fallback: elevation } = anglesOf([x, y, z]);
      view.aet = [azimuth, elevation, -twist];
    },
  },
  {
    name: "viewdir",
    usage: "[-i]",
    summary: "Gives the direction from the view's centre to the eye, or with `-i` the reverse.",
    run: (args, context, { view }) =>
      formatNumbers(view.axes[2], readOptions(args, context, "i", { most: 0 }).flags.has("i") ? -1 : 1),
  },
  {
    name: "lookat",
    usage: "x y z",
    summary: "Faces a point from the same eye.",
    run: (args, _context, { view, session }) => view.lookAt(readVector(args, "the point", session.mmPerUnit)),
  },
  {
    name: "sv",
    usage: "x y [z]",
    summary: "Centres the view on a place on the screen, from -2048 to 2047.",
    arity: [2, 3],
    run: ([x, y, z = "0"], _context, { view }) =>
      void (view.center = view.toModel(readVector([x, y, z], "the place", 1 / DISPLAY_UNITS))),
  },
  {
    name: "svb",
    summary: "Makes the present view the zero of the absolute knobs.",
    arity: [0, 0],
    run: (_args, _context, { pane }) => pane.resources.views.knobs.rebase(),
  },
  {
    name: "view_ring",
    usage: "add|next|prev|toggle\ndelete|goto id\nget [-a]",
    summary: "Keeps several views of the current display, and moves among them.",
    arity: [1, 2],
    run: viewRing,
  },
  {
    name: "status",
    usage:
      "[state|Viewscale|base2local|local2base|toViewcenter|Viewrot|model2view|view2model|model2objview|objview2model]",
    summary: "Gives the state and the matrices of the view and the edit, or one of them.",
    arity: [0, 1],
    run: status,
  },
];
