import { BilletError } from "../../../ffi/billet_error.ts";
import { multiply, rotation, rotationAbout, transformPoint } from "../../geometry/math/matrix.ts";
import { directionOf, length, scale } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { ObjectEdit } from "../../view/edit/object_edit.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import { formatNumbers, parseNumbers, readVector } from "../numbers.ts";
import { readOptions } from "../options.ts";
import { aimTurningFace } from "./arb_commands.ts";
import { motionOf, movingEdit, pivotOf } from "./motion.ts";
import type { Studio } from "./studio.ts";
import type { ViewCommand } from "./view_command.ts";

/** A typed point in model space. With the variable `context` off, it is typed in the solid's own. */
function readPoint(words: string[], edit: SolidEdit, { pane, session }: Studio): Vec3 {
  const point = readVector(words, "the point", session.mmPerUnit);
  return pane.resources.variables.context ? point : transformPoint(edit.placement, point);
}

function setParameter(words: string[], _context: CommandContext, studio: Studio): void {
  const { edit } = studio.editor.require("p", "SOL EDIT");
  const [{ mode }, { mmPerUnit }] = [edit, studio.session];
  if (!mode) {
    throw new BilletError("state", "p needs something to set; first press sxy, srot, sscale or an item of the menu");
  }
  switch (mode.kind) {
    case "words":
      return edit.change((draft) => mode.set(draft, words, edit.lengthToSolid(mmPerUnit)));
    case "translate":
    case "point":
      return edit.moveTo(readPoint(words, edit, studio));
    case "rotate":
    case "turn":
      if (mode.kind === "turn" && mode.face && words.length === 2) {
        const [angle, fallback] = parseNumbers(words, "the rotation and fallback", 2);
        return aimTurningFace("p", studio, directionOf(angle, fallback));
      }
      return edit.turnTo(readVector(words, "the turn"), pivotOf(studio, studio.pane));
    default:
      edit.sizeTo(parseNumbers(words, mode.label ?? "the scale", 1)[0] * (mode.kind === "length" ? mmPerUnit : 1));
  }
}

function readTurn(words: string[]): Matrix {
  const [x, y, z, angle] = parseNumbers(words, "an axis and an angle", 4);
  if (length([x, y, z]) === 0) throw new BilletError("invalid-argument", "the axis cannot be zero");
  return rotationAbout([x, y, z], angle);
}

function readCoordinates(args: string[], context: CommandContext): { coords?: string; words: string[] } {
  const { flags, operands } = readOptions(args, context, "mv", { least: 1 });
  return { coords: [...flags.keys()].at(-1), words: operands };
}

function scaleBy(words: string[], context: CommandContext, studio: Studio): void {
  const factors = parseNumbers(words, "the scale", words.length === 3 ? 3 : 1);
  if (factors.some((factor) => factor <= 0)) throw context.usageError("a scale must be above zero");
  if (factors.length === 3) {
    const { edit } = studio.editor.require("sca with three factors", "OBJ EDIT");
    return factors.forEach((factor, axis) => edit.scaleBy(factor, axis));
  }
  const edit = movingEdit(studio, studio.pane);
  if (edit) edit.scaleBy(factors[0]);
  else studio.view.size *= factors[0];
}

function keypoint(
  words: string[],
  _context: CommandContext,
  { editor, session: { mmPerUnit } }: Studio,
): string | void {
  const { edit } = editor.require("keypoint", "SOL EDIT", "OBJ EDIT");
  if (words.length === 0) {
    const point = formatNumbers(edit.keypoint, mmPerUnit).replaceAll(" ", ", ");
    return `${
      edit.fixedKeypoint ? "user-specified" : edit instanceof SolidEdit && edit.solid.type === "arb8" ? "V1" : "V"
    } (${point})`;
  }
  edit.fixedKeypoint = words.join() === "reset" ? undefined : readVector(words, "the keypoint", mmPerUnit);
}

export const motionCommands: ViewCommand[] = [{
  name: "p",
  usage: "value…",
  summary: "Gives the chosen solid edit its exact value: a point, three angles, a length or a scale.",
  differences: "A value that would break the solid's rules is an error. A hyp's lengths are set, not multiplied.",
  arity: [1],
  run: setParameter,
}, {
  name: "translate",
  usage: "x y z",
  summary: "Moves the edit's keypoint to a point.",
  run(words, _context, studio) {
    const { edit } = studio.editor.require("translate", "OBJ EDIT", "SOL EDIT");
    if (edit instanceof ObjectEdit) {
      edit.moveTo(readVector(words, "the point", studio.session.mmPerUnit));
      if (edit.mode !== "ox" && edit.mode !== "oy") edit.mode = "oxy";
    } else {
      edit.setMode({ kind: "translate" });
      edit.moveTo(readPoint(words, edit, studio));
    }
  },
}, {
  name: "rotobj",
  aliases: ["orot"],
  usage: "[-i] xdeg ydeg zdeg",
  summary: "Sets the whole turn of an object edit about its keypoint; `-i` adds to it.",
  run(args, context, { editor }) {
    const { edit } = editor.require(context.name, "OBJ EDIT");
    const { flags, operands } = readOptions(args, context, "i");
    edit.turnTo(multiply(flags.has("i") ? edit.turned : undefined, rotation(readVector(operands, "the turn"))));
    edit.mode = "orot";
  },
}, {
  name: "qorot",
  usage: "x y z dx dy dz degrees",
  summary: "Turns an object edit about a line through a point.",
  arity: [7, 7],
  run(words, _context, { editor, session }) {
    const { edit } = editor.require("qorot", "OBJ EDIT");
    edit.turnBy(readTurn(words.slice(3)), readVector(words.slice(0, 3), "the point", session.mmPerUnit));
  },
}, {
  name: "scale",
  aliases: ["oscale"],
  usage: "factor",
  summary:
    "Sets the whole scale of an object edit about its keypoint, along one axis after `press oxscale` or the like.",
  run(words, context, { editor }) {
    const { edit } = editor.require(context.name, "OBJ EDIT");
    edit.sizeTo(parseNumbers(words, "the scale", 1)[0]);
    if (!edit.mode?.endsWith("scale")) edit.mode = "oscale";
  },
}, {
  name: "tra",
  usage: "[-m|-v] dx dy dz",
  summary:
    "Moves the edit, or else the view's centre, along the axes that the variable `coords` names: the view's at first.",
  run(args, context, studio) {
    const { coords, words } = readCoordinates(args, context);
    const offset = readVector(words, "the move", studio.session.mmPerUnit);
    motionOf(studio, studio.pane, { coords }).move(movingEdit(studio, studio.pane) ? offset : scale(offset, -1));
  },
}, {
  name: "rot",
  usage: "[-m|-v] xdeg ydeg zdeg",
  summary: "Turns the edit, or else the picture, clockwise about the point that the variable `rotate_about` names.",
  run(args, context, studio) {
    const { coords, words } = readCoordinates(args, context);
    motionOf(studio, studio.pane, { coords }).turn(rotation(readVector(words, "the turn", -1)));
  },
}, {
  name: "mrot",
  usage: "xdeg ydeg zdeg",
  summary: "Turns the edit, or else the picture, counter-clockwise about the model's axes.",
  run: (words, _context, studio) =>
    motionOf(studio, studio.pane, { coords: "m" }).turn(rotation(readVector(words, "the turn"))),
}, {
  name: "arot",
  usage: "x y z degrees",
  summary: "Turns the edit, or else the picture, counter-clockwise about an axis.",
  run: (words, _context, studio) => motionOf(studio, studio.pane).turn(readTurn(words)),
}, {
  name: "sca",
  usage: "factor\nxfactor yfactor zfactor",
  summary: "Scales the edit about its keypoint, or else the size of the view.",
  arity: [1, 3],
  run: scaleBy,
}, {
  name: "keypoint",
  usage: "[x y z|reset]",
  summary: "Gives or sets the point that the edit is moved by and scaled about.",
  run: keypoint,
}, {
  name: "get_solid_keypoint",
  summary: "Gives the keypoint of the edit as three numbers.",
  arity: [0, 0],
  run: (_args, { name }, { editor, session }) =>
    formatNumbers(editor.require(name, "SOL EDIT", "OBJ EDIT").edit.keypoint, session.mmPerUnit),
}];
