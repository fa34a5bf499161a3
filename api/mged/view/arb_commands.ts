import { BilletError } from "../../../ffi/billet_error.ts";
import { arbCorners } from "../../geometry/edit/arb.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { transformPoint } from "../../geometry/math/matrix.ts";
import {
  add,
  cross,
  directionOf,
  length,
  perpendicular,
  type Plane,
  planeAt,
  planeThrough,
  scale,
  unit,
} from "../../geometry/math/vector.ts";
import type { Arb8Object, Vec3 } from "../../geometry/objects/mod.ts";
import type { Unit } from "../../host/unit.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { parseInteger, parseNumber, parseNumbers, readVector } from "../../tcl/numbers.ts";
import { extrudeFace, faceNamed, mirrorFace, moveEdge, placeFace, renumber } from "../../view/edit/arb_edits.ts";
import { aimFace } from "../../view/edit/arb_menu.ts";
import type { Draft } from "../../view/edit/menu.ts";
import type { SolidEdit } from "../../view/edit/solid_edit.ts";
import { Answers } from "../answers.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

const FACEDEF_WAYS = "a (equation), b (3 points), c (rotation, fallback and a point), d (same plane, new point) or q";

function arbEdit(action: string, { editor }: ViewSession): { edit: SolidEdit; arb: Arb8Object } {
  const { edit } = editor.require(action, "SOL EDIT");
  if (edit.solid.type === "arb8") return { edit, arb: edit.solid };
  throw new BilletError("state", `${action} needs an arb, but ${edit.path.at(-1)} is of type ${edit.solid.type}`);
}

/** Sets the normal of the face that is being turned. */
export function aimTurningFace(action: string, viewing: ViewSession, normal: Vec3): void {
  const { edit } = arbEdit(action, viewing);
  const face = edit.mode?.kind === "turn" ? edit.mode.face : undefined;
  if (!face) throw new BilletError("state", `${action} needs a face that is being turned; press "Rotate Face …" first`);
  checkGeometry(length(normal) > 0, "the normal of a face cannot be zero");
  edit.change((draft) => aimFace(draft as Draft<Arb8Object>, face, normal));
}

function edgedir(words: string[], _context: CommandContext, viewing: ViewSession): void {
  const { edit, arb } = arbEdit("edgedir", viewing);
  const edge = edit.mode?.kind === "point" ? edit.mode.edge : undefined;
  if (!edge) throw new BilletError("state", 'edgedir needs an edge that is being moved; press "Move Edge …" first');
  const angles = words.length === 2 ? parseNumbers(words, "the rotation and fallback", 2) : undefined;
  const direction = angles ? directionOf(angles[0], angles[1]) : readVector(words, "the direction");
  edit.change((draft) => draft.solid = moveEdge(arb, edge, arbCorners(arb)[edge[0] - 1], direction));
}

/** A point in model space, typed as coordinates or as `v` and the number of a corner. */
async function fixedPoint(answers: Answers, edit: SolidEdit, arb: Arb8Object, unit: Unit): Promise<Vec3> {
  const [word, corners] = [
    await answers.word("X, Y, Z of the fixed point, or v and a corner's number"),
    arbCorners(arb),
  ];
  if (!word.startsWith("v")) {
    return [unit.toMm(parseNumber(word, "X")), await answers.length("Y"), await answers.length("Z")];
  }
  return transformPoint(edit.placement, corners[parseInteger(word.slice(1), "the corner", 1, corners.length) - 1]);
}

/** A plane of the model in the solid's own space. */
function planeToSolid(edit: SolidEdit, { normal, distance }: Plane): Plane {
  const [origin, across] = [scale(normal, distance), perpendicular(normal)];
  const [a, b, c] = [origin, add(origin, across), add(origin, cross(normal, across))].map((each) => edit.toSolid(each));
  return planeThrough(a, b, c)!;
}

async function facedef(words: string[], context: CommandContext, viewing: ViewSession): Promise<void> {
  const { edit, arb } = arbEdit("facedef", viewing);

  const answers = new Answers(words, context, viewing.unit);
  const face = faceNamed(arb, await answers.word("the corners of the face"));
  const point = (): Promise<Vec3> => fixedPoint(answers, edit, arb, viewing.unit);
  const way = await answers.word(FACEDEF_WAYS);
  let plane: Plane | undefined;
  if (way === "q") return;
  if (way === "a") {
    const normal = await answers.direction("the normal (A, B, C)");
    plane = { normal: unit(normal), distance: await answers.length("D, the distance from the origin") };
  } else if (way === "b") {
    const [a, b, c] = await answers.repeat(3, (index) => answers.vector(`point ${index + 1}`));
    plane = planeThrough(a, b, c);
  } else if (way === "c") {
    const normal = directionOf(await answers.number("the rotation angle"), await answers.number("the fallback angle"));
    plane = planeAt(await point(), normal);
  } else if (way !== "d") throw context.usageError(`the way must be ${FACEDEF_WAYS}, not "${way}"`);
  const own = way === "d"
    ? planeAt(edit.toSolid(await point()), face.plane.normal)
    : plane && length(plane.normal) > 0 && planeToSolid(edit, plane);
  checkGeometry(own, "those values do not make a plane");
  answers.finish();
  edit.change((draft) => draft.solid = placeFace(arb, face, own));
}

export const arbCommands: ViewCommand[] = [
  command("extrude face distance:length", {
    summary: "Makes the edited arb a prism on one of its faces, such as 1234. An arb4 becomes an arb6.",
    run([face, distance], _context, viewing) {
      const { edit, arb } = arbEdit("extrude", viewing);
      edit.replace(extrudeFace(arb, face, edit.lengthToSolid(distance)));
    },
  }),
  command("mirface face axis:x|y|z", {
    summary: "Replaces the opposite face of the edited arb by the mirror image of one of its faces.",
    run([face, axis], _, viewing) {
      const { edit, arb } = arbEdit("mirface", viewing);
      edit.change((draft) => draft.solid = mirrorFace(arb, face, axis));
    },
  }),
  command("permute corners", {
    summary: "Numbers the edited arb's corners anew, so that those named, such as 321, come first.",
    run([corners], _context, viewing) {
      const { edit, arb } = arbEdit("permute", viewing);
      edit.change((draft) => draft.solid = renumber(arb, corners));
    },
  }),
  {
    name: "facedef",
    usage: "face a A B C D\nface b x1 y1 z1 x2 y2 z2 x3 y3 z3\nface c rotation fallback x y z|vN\nface d x y z",
    summary: "Gives a face of the edited arb a new plane. It asks for what is missing.",
    run: facedef,
  },
  command("edgedir value…", {
    usage: "dx dy dz\nrotation fallback",
    summary: "Sets the direction of the arb's edge that is being moved.",
    run: edgedir,
  }),
  {
    name: "eqn",
    usage: "A B C",
    summary: "Sets the normal of the arb's face that is being turned.",
    async run(words, context, viewing) {
      arbEdit("eqn", viewing);
      aimTurningFace("eqn", viewing, await new Answers(words, context).direction("the normal (A, B, C)"));
    },
  },
];
