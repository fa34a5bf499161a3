import { BilletError } from "../../../ffi/billet_error.ts";
import { multiply, rotation, rotationAbout, transformPoint } from "../../geometry/math/matrix.ts";
import { directionOf, length, scale } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { lastGiven } from "../../tcl/grammar.ts";
import type { TclValue } from "../../tcl/list.ts";
import { parseNumbers, readVector } from "../../tcl/numbers.ts";
import type { Menu } from "../../view/edit/menu.ts";
import { menuOf } from "../../view/edit/menus.ts";
import { ObjectEdit } from "../../view/edit/object_edit.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import { aimTurningFace } from "./arb_commands.ts";
import { motionOf, movingEdit, pivotOf, warnOfPivot } from "./motion.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** A typed point in model space. With the variable `context` off, it is typed in the solid's own. */
function inModel(point: Vec3, edit: SolidEdit, { pane }: ViewSession): Vec3 {
  return pane.resources.variables.context ? point : transformPoint(edit.placement, point);
}

function setParameter(words: string[], _context: CommandContext, viewing: ViewSession): void {
  const { edit } = viewing.editor.require("p", "SOL EDIT");
  const [{ mode }, { unit }] = [edit, viewing];
  if (!mode) {
    throw new BilletError("state", "p needs something to set; first press sxy, srot, sscale or an item of the menu");
  }
  switch (mode.kind) {
    case "words":
      return edit.change((draft) => mode.set(draft, words, edit.lengthToSolid(unit.mm)));
    case "translate":
    case "point":
      return edit.moveTo(inModel(readVector(words, "the point", unit.mm), edit, viewing));
    case "rotate":
    case "turn":
      if (mode.kind === "turn" && mode.face && words.length === 2) {
        const [angle, fallback] = parseNumbers(words, "the rotation and fallback", 2);
        return aimTurningFace("p", viewing, directionOf(angle, fallback));
      }
      if (mode.kind === "rotate") warnOfPivot(viewing, edit);
      return edit.turnTo(readVector(words, "the turn"), pivotOf(viewing, viewing.pane));
    default:
      edit.sizeTo(parseNumbers(words, mode.label ?? "the scale", 1)[0] * (mode.kind === "length" ? unit.mm : 1));
  }
}

function turnAbout([x, y, z, angle]: number[]): Matrix {
  if (length([x, y, z]) === 0) throw new BilletError("invalid-argument", "the axis cannot be zero");
  return rotationAbout([x, y, z], angle);
}

function turn(viewing: ViewSession, by: Matrix, coords?: string): void {
  warnOfPivot(viewing);
  motionOf(viewing, viewing.pane, { coords }).turn(by);
}

function scaleBy(words: string[], context: CommandContext, viewing: ViewSession): void {
  const factors = parseNumbers(words, "the scale", words.length === 3 ? 3 : 1);
  if (factors.some((factor) => factor <= 0)) throw context.usageError("a scale must be above zero");
  if (factors.length === 3) {
    const { edit } = viewing.editor.require("sca with three factors", "OBJ EDIT");
    return factors.forEach((factor, axis) => edit.scaleBy(factor, axis));
  }
  const edit = movingEdit(viewing, viewing.pane);
  if (edit) edit.scaleBy(factors[0]);
  else viewing.view.size *= factors[0];
}

function keypoint(
  words: string[],
  _context: CommandContext,
  { editor, unit }: ViewSession,
): string | void {
  const { edit } = editor.require("keypoint", "SOL EDIT", "OBJ EDIT");
  if (words.length === 0) {
    const point = unit.format(edit.keypoint).replaceAll(" ", ", ");
    return `${
      edit.fixedKeypoint ? "user-specified" : edit instanceof SolidEdit && edit.solid.type === "arb8" ? "V1" : "V"
    } (${point})`;
  }
  edit.fixedKeypoint = words.join() === "reset" ? undefined : readVector(words, "the keypoint", unit.mm);
}

export const motionCommands: ViewCommand[] = [
  command("p value…", {
    summary: "Gives the chosen solid edit its exact value: a point, three angles, a length or a scale.",
    differences: "A value that would break the solid's rules is an error. A hyp's lengths are set, not multiplied.",
    run: setParameter,
  }),
  command("translate point", {
    summary: "Moves the edit's keypoint to a point.",
    run([point], _context, viewing) {
      const { edit } = viewing.editor.require("translate", "OBJ EDIT", "SOL EDIT");
      if (edit instanceof ObjectEdit) {
        edit.moveTo(point);
        if (edit.mode !== "ox" && edit.mode !== "oy") edit.mode = "oxy";
      } else {
        edit.setMode({ kind: "translate" });
        edit.moveTo(inModel(point, edit, viewing));
      }
    },
  }),
  command("rotobj [-i] angles", {
    aliases: ["orot"],
    summary: "Sets the whole turn of an object edit about its keypoint; `-i` adds to it.",
    run([flags, angles], context, { editor }) {
      const { edit } = editor.require(context.name, "OBJ EDIT");
      edit.turnTo(multiply(flags.i ? edit.turned : undefined, rotation(angles)));
      edit.mode = "orot";
    },
  }),
  command("qorot point dx,dy,dz,degrees:number", {
    summary: "Turns an object edit about a line through a point.",
    run: ([pivot, turn], _context, { editor }) =>
      editor.require("qorot", "OBJ EDIT").edit.turnBy(turnAbout(turn), pivot),
  }),
  command("scale factor:number", {
    aliases: ["oscale"],
    summary:
      "Sets the whole scale of an object edit about its keypoint, along one axis after `press oxscale` or the like.",
    run([factor], context, { editor }) {
      const { edit } = editor.require(context.name, "OBJ EDIT");
      edit.sizeTo(factor);
      if (!edit.mode?.endsWith("scale")) edit.mode = "oscale";
    },
  }),
  command("tra [-m|-v] dx,dy,dz:length", {
    summary:
      "Moves the edit, or else the view's centre, along the axes that the variable `coords` names: the view's at first.",
    run([flags, offset], _, viewing) {
      const coords = lastGiven(flags, "m", "v");
      motionOf(viewing, viewing.pane, { coords }).move(movingEdit(viewing, viewing.pane) ? offset : scale(offset, -1));
    },
  }),
  command("rot [-m|-v] angles", {
    summary: "Turns the edit, or else the picture, clockwise about the point that the variable `rotate_about` names.",
    differences:
      "As in `mged -c` that is the view's centre at first. MGED's GUI takes the keypoint, so the first such turn of an edit warns.",
    run: ([flags, angles], _context, viewing) => turn(viewing, rotation(scale(angles, -1)), lastGiven(flags, "m", "v")),
  }),
  command("mrot angles", {
    summary: "Turns the edit, or else the picture, counter-clockwise about the model's axes.",
    run: ([angles], _context, viewing) => turn(viewing, rotation(angles), "m"),
  }),
  command("arot x,y,z,degrees:number", {
    summary: "Turns the edit, or else the picture, counter-clockwise about an axis.",
    run: ([numbers], _context, viewing) => turn(viewing, turnAbout(numbers)),
  }),
  command("sca factor…", {
    usage: "factor\nxfactor yfactor zfactor",
    summary: "Scales the edit about its keypoint, or else the size of the view.",
    run: scaleBy,
  }),
  {
    name: "keypoint",
    usage: "[x y z|reset]",
    summary: "Gives or sets the point that the edit is moved by and scaled about.",
    run: keypoint,
  },
  command("get_sed_menus", {
    summary: "Gives the edited solid's menu: its title and each label, each with the list of its submenu.",
    run(_args, { name }, { editor }) {
      const listed = ({ title, items }: Menu, isTop: boolean): TclValue[] => [
        [title, []],
        ...items.map((item) => [item.label, isTop && item.kind === "menu" ? listed(item.menu, false) : []]),
      ];
      return listed(menuOf(editor.require(name, "SOL EDIT").edit.solid), true);
    },
  }),
  command("get_solid_keypoint", {
    summary: "Gives the keypoint of the edit as three numbers.",
    run: (_args, { name }, { editor, unit }) => unit.format(editor.require(name, "SOL EDIT", "OBJ EDIT").edit.keypoint),
  }),
];
