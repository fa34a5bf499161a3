import { BilletError } from "../../../ffi/billet_error.ts";
import { invert, multiply, rotation } from "../../geometry/math/matrix.ts";
import type { Quaternion } from "../../geometry/math/quaternion.ts";
import { add, anglesOf, length, scale } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import { MILLIMETRE, type Unit } from "../../host/unit.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command, type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatNumbers, parseNumbers } from "../../tcl/numbers.ts";
import { ObjectEdit } from "../../view/edit/object_edit.ts";
import { motionOf } from "./motion.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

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

function get({ view }: ViewSession, name: Parameter, { mm }: Unit): string {
  return formatNumbers([view[name === "quat" ? "quaternion" : name]].flat(), LENGTHS.includes(name) ? mm : 1);
}

function read(name: Parameter, words: string[], unit = MILLIMETRE): number[] {
  const noTwist = name === "aet" && words.join(" ").trim().split(/\s+/).length === 2;
  const values = parseNumbers(noTwist ? [...words, "0"] : words, name, PARAMETERS[name]);
  return LENGTHS.includes(name) ? values.map((value) => unit.toMm(value)) : values;
}

function set({ view }: ViewSession, name: Parameter, values: number[]): void {
  if (name === "size") view.size = values[0];
  else if (name === "quat") view.quaternion = values as Quaternion;
  else view[name] = values as Vec3;
}

function getOrSet(viewing: ViewSession, name: Parameter, words: string[]): string | void {
  const { unit } = viewing;
  return words.length === 0 ? get(viewing, name, unit) : set(viewing, name, read(name, words, unit));
}

function viewset(words: string[], context: CommandContext, viewing: ViewSession): void {
  const starts = words.flatMap((word, index) => /^[a-z]/i.test(word) ? [index] : []);
  if (starts[0] !== 0) throw context.usageError();
  const changes = starts.map((start, index) => {
    const name = parameterNamed(words[start]);
    return { name, values: read(name, words.slice(start + 1, starts[index + 1])) };
  });
  for (const { name, values } of changes) set(viewing, name, values);
}

function status([wanted]: [string | undefined], context: CommandContext, { view, editor, unit }: ViewSession): string {
  const { edit } = editor;
  const rows = (matrix: Matrix): string =>
    [0, 4, 8, 12].map((at) => formatNumbers(matrix.slice(at, at + 4))).join("\n");
  const objectToView = multiply(view.modelToView, edit instanceof ObjectEdit ? edit.change : undefined);
  const facts: Record<string, string> = {
    state: editor.state.name,
    Viewscale: unit.format(view.size / 2),
    base2local: unit.format(1),
    local2base: formatNumbers([unit.mm]),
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

type Views = ViewSession["pane"]["resources"]["views"];

/** A subcommand of `view_ring` that moves to another view, which is then the zero of the absolute knobs. */
function moving<const Takes extends string>(
  takes: Takes,
  move: (ring: Views["ring"], args: Arguments<Takes>) => void,
): Form<Views> {
  return method(takes, ({ ring, knobs }, args) => {
    move(ring, args);
    knobs.rebase();
  });
}

const VIEW_RING: Methods<Views> = {
  add: moving("", (ring) => ring.add()),
  next: moving("", (ring) => ring.step(1)),
  prev: moving("", (ring) => ring.step(-1)),
  toggle: moving("", (ring) => ring.toggle()),
  delete: moving("id:integer", (ring, [id]) => ring.delete(id)),
  goto: moving("id:integer", (ring, [id]) => ring.goto(id)),
  get: method("[-a]", ({ ring }, [{ a }]) => a ? ring.ids : ring.id),
};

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
      run: (args, _context, viewing) => getOrSet(viewing, parameter, args),
    }
  )),
  command("ae [-i] [value…]", {
    usage: "[[-i] azimuth elevation [twist]]",
    summary: "Gives or sets the direction that the model is seen from; `-i` adds to it.",
    run([flags, ...operands], _, viewing) {
      if (!flags.i) return getOrSet(viewing, "aet", operands);
      viewing.view.aet = add(viewing.view.aet, read("aet", operands) as Vec3);
    },
  }),
  command("view parameter [value…]", {
    usage: "aet|center|size|eye|ypr|quat [value…]",
    summary: "Gives or sets a parameter of the view, in the database's units.",
    differences: "The subcommands of today's MGED for view objects and the faceplate are missing.",
    run: ([name, ...words], _context, viewing) => getOrSet(viewing, parameterNamed(name), words),
  }),
  command("viewget aet|center|size|eye|ypr|quat", {
    summary: "Gives a parameter of the view, in millimetres.",
    run: ([name], _context, viewing) => get(viewing, parameterNamed(name), MILLIMETRE),
  }),
  {
    name: "viewset",
    usage: "parameter value… […]",
    summary: "Sets parameters of the view, in millimetres.",
    run: viewset,
  },
  command("zoom factor:number", {
    summary: "Makes things look larger by a factor.",
    run: ([factor], _context, { view }) => void (view.size /= factor),
  }),
  command("vrot angles", {
    summary: "Turns the view about the axes of the screen, even during an edit.",
    run: ([angles], _context, viewing) =>
      motionOf(viewing, viewing.pane, { edit: false, coords: "v" }).turn(rotation(angles)),
  }),
  command("setview angles", {
    summary: "Sets the view's rotation, as turns from the top view.",
    run: ([angles], _context, { view }) => void (view.rotation = rotation(angles)),
  }),
  command("qvrot dx,dy,dz,degrees:number", {
    summary: "Sets the view from the direction of the eye and a twist.",
    run([[x, y, z, twist]], context, { view }) {
      if (length([x, y, z]) === 0) throw context.usageError("the direction cannot be zero");
      const { rotation: azimuth, fallback: elevation } = anglesOf([x, y, z]);
      view.aet = [azimuth, elevation, -twist];
    },
  }),
  command("viewdir [-i]", {
    summary: "Gives the direction from the view's centre to the eye, or with `-i` the reverse.",
    run: ([{ i }], _, { view }) => formatNumbers(view.axes[2], i ? -1 : 1),
  }),
  command("lookat point", {
    summary: "Faces a point from the same eye.",
    run: ([point], _context, { view }) => view.lookAt(point),
  }),
  command("sv x:number y:number [z:number]", {
    summary: "Centres the view on a place on the screen, from -2048 to 2047.",
    run: ([x, y, z = 0], _context, { view }) => void (view.center = view.toModel(scale([x, y, z], 1 / DISPLAY_UNITS))),
  }),
  command("svb", {
    summary: "Makes the present view the zero of the absolute knobs.",
    run: (_args, _context, { pane }) => pane.resources.views.knobs.rebase(),
  }),
  {
    name: "view_ring",
    summary: "Keeps several views of the current display, and moves among them.",
    ...subcommands(({ pane }: ViewSession) => pane.resources.views, VIEW_RING),
  },
  command(
    "status [state|Viewscale|base2local|local2base|toViewcenter|Viewrot|model2view|view2model|model2objview|objview2model]",
    {
      summary: "Gives the state and the matrices of the view and the edit, or one of them.",
      run: status,
    },
  ),
];
