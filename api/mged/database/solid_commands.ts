/** The commands that make solids. */
import type { Database } from "../../geometry/database.ts";
import type { DatabaseObject } from "../../geometry/database/objects.ts";
import { putTclForm } from "../../geometry/database/tcl_form.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { inside, wallsOf } from "../../geometry/edit/inside.ts";
import { create, firstFree, requireFreeName } from "../../geometry/edit/names.ts";
import { prototype } from "../../geometry/edit/prototype.ts";
import { type PartialPoint, plateFacing, plateThrough, standardPlate } from "../../geometry/edit/shapes.ts";
import { addTrack, type TrackLayout, type TrackNames, type Wheel } from "../../geometry/edit/track.ts";
import { copyPlaced, mirror, solidNamed } from "../../geometry/edit/transform.ts";
import { add, along, AXES, type Axis, length, planeAt, unit } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { MADE_AS } from "../../geometry/objects/words.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { lastGiven } from "../../tcl/grammar.ts";
import { formatList } from "../../tcl/list.ts";
import { Answers } from "../answers.ts";
import { type Viewer, ViewLink } from "../view_link.ts";
import { cylinderNamed, fittingCommands } from "./fitting_commands.ts";
import { readTyped, TYPED } from "./typed_solids.ts";
import { voxelizeCommand } from "./voxelize_command.ts";

const AXIS_NAMES: Record<string, Axis> = { x: "x", y: "y", z: "z" };

/** Stores a new solid and displays it. */
function createShown(session: Session, name: string, object: DatabaseObject, keepView = false): void {
  const { db } = session;
  if (object.type !== "datum") create(db, name, object);
  else {
    requireFreeName(db, name);
    db.put(name, object, { attributes: { color: "255/255/0" } });
  }
  session.state(ViewLink).made.push({ name, keepView });
}

async function newName(ask: Answers, db: Database, what: string): Promise<string> {
  const name = await ask.word(`the name of the ${what}`);
  requireFreeName(db, name);
  return name;
}

async function partialPoint(ask: Answers, number: number): Promise<PartialPoint> {
  const solve = await ask.choice(`the coordinate of point ${number} to solve for`, AXIS_NAMES);
  const [first, second] = "XYZ".replace(solve.toUpperCase(), "");
  const known = await ask.length(`${first} of point ${number}`, `${first}, ${second} of point ${number}`);
  return { solve, known: [known, await ask.length(`${second} of point ${number}`)] };
}

async function trackLayout(ask: Answers): Promise<TrackLayout> {
  const wheel = async (name: string, x?: number): Promise<Wheel> => ({
    x: x ?? await ask.length(`X of the ${name}`),
    z: await ask.length(`Z of the ${name}`),
    radius: await ask.length(`the radius of the ${name}`),
  });
  const first = await ask.length("X of the first road wheel");
  const lastRoadWheel = await wheel("road wheels", await ask.length("X of the last road wheel"));
  return {
    firstRoadWheel: { ...lastRoadWheel, x: first },
    lastRoadWheel,
    drive: await wheel("drive (rear) wheel"),
    idler: await wheel("idler (front) wheel"),
    sides: [await ask.length("Y-MIN of the track"), await ask.length("Y-MAX of the track")],
    thickness: await ask.length("the thickness of the track"),
  };
}

/** MGED's own names: the first track is `track1`, with parts numbered from 1, the second `track2` from 11. */
function nextTrackNames(db: Database): TrackNames {
  const parts = (count: number): string[] =>
    [...Array(10).keys()].flatMap((at) => ["s", "r"].map((kind) => `track.${kind}.${10 * count + at + 1}`));
  let count = 0;
  while ([`track${count + 1}`, ...parts(count)].some((name) => db.has(name))) count++;
  return { group: `track${count + 1}`, stem: "track", first: 10 * count + 1 };
}

/** The first solid to be displayed moves the view, which only the view commands can work out. */
async function currentView(
  session: Session,
  context: CommandContext,
): Promise<ReturnType<Viewer["view"]> | undefined> {
  const link = session.state(ViewLink);
  if (!link.viewer && link.made[0] && !link.made[0].keepView) await context.evaluate("who");
  return link.viewer?.view();
}

function editSolid(context: CommandContext, name: string): Promise<string> {
  return context.evaluate(formatList(["sed", name]));
}

const commands: SessionCommand[] = [
  command("in [-f] [-s] [word…]", {
    usage: "[-f] [-s] name type parameter…",
    summary: `Makes a solid from typed parameters, asking for any that are missing; -f does not display it, and -s ` +
      `edits it. Types: ${TYPED.join(", ")}.`,
    differences:
      "A word that is not a number is an error, where MGED reads 0. `cline` can be typed in. A `hyp` has the " +
      "A that is typed, which MGED 7.38 multiplies by the lengths of H and B.",
    async run([flags, ...operands], context, session) {
      const { db } = session;
      const ask = new Answers(operands, context, session.unit);
      const name = await newName(ask, db, "object"), type = await ask.word("the type of object");
      const object = await readTyped([name, type], ask, context, session);
      ask.finish();
      createShown(session, name, object);
      if (flags.f) session.state(ViewLink).made.pop();
      else if (flags.s) await editSolid(context, name);
      return name;
    },
  }),
  command("make [-o vector] [-s size:number] [-t] [name] [type]", {
    usage: "[-o {x y z}] [-s size] name type\n-t",
    summary: "Makes a solid to edit, filling the view or at an origin and size in millimetres. -t lists the types.",
    differences: "A `brep` is not made, and an `nmg` starts empty.",
    async run([flags, name, type], context, session) {
      if (flags.t) return [...MADE_AS, "nmg"];
      if (name === undefined || type === undefined) throw context.usageError();
      const { db } = session;
      const { center, size } = (flags.o ?? flags.s) === undefined ? await currentView(session, context) ?? {} : {
        center: flags.o ?? [0, 0, 0] as Vec3,
        size: flags.s ?? 1,
      };
      if (type === "nmg") return void putTclForm(db, name, type, ["V", formatList([center ?? [0, 0, 0]])]);
      const solid = prototype(type, center, size);
      db.transaction(() => {
        if (solid.type === "extrude") {
          solid.sketch = `skt_${firstFree((each) => db.has(each), (count) => `skt_${count}`)}`;
          create(db, solid.sketch, prototype("sketch", center));
        }
        createShown(session, name, solid, true);
      });
    },
  }),
  command("arb name rotation:angle fallback:angle", {
    summary: "Makes a plate whose normal has these angles in degrees.",
    run: ([name, rotation, fallback], _, { db }) => create(db, name, standardPlate(rotation, fallback)),
  }),
  {
    name: "3ptarb",
    usage: "name x1 y1 z1 x2 y2 z2 x3 y3 z3 x|y|z c1 c2 thickness",
    summary: "Makes a plate from three corners and two coordinates of the fourth, asking for what is missing.",
    arity: [0, 14],
    async run(args, context, session) {
      const ask = new Answers(args, context, session.unit), name = await newName(ask, session.db, "arb");
      const [a, b, c] = await ask.repeat(3, (at) => ask.vector(`point ${at + 1}`));
      createShown(
        session,
        name,
        plateThrough([a, b, c], await partialPoint(ask, 4), await ask.length("the thickness")),
      );
    },
  },
  {
    name: "rfarb",
    usage: "name x y z rotation fallback x|y|z c1 c2 x|y|z c1 c2 x|y|z c1 c2 thickness",
    summary:
      "Makes a plate from a corner, its normal's angles and part of each other corner, asking for what is missing.",
    arity: [0, 16],
    async run(args, context, session) {
      const ask = new Answers(args, context, session.unit), name = await newName(ask, session.db, "arb");
      const corner = await ask.vector("point 1");
      const angles = {
        rotation: await ask.number("the rotation angle"),
        fallback: await ask.number("the fallback angle"),
      };
      const [b, c, d] = await ask.repeat(3, (at) => partialPoint(ask, at + 2));
      createShown(session, name, plateFacing(corner, angles, [b, c, d], await ask.length("the thickness")));
    },
  },
  {
    name: "inside",
    usage: "outside name thickness…",
    summary: "Makes the solid that leaves walls of given thicknesses inside another, asking for what is missing. " +
      "During an edit, leave out `outside`.",
    differences: "Every face of an arb4 or arb6 moves inward, where MGED 7.38 moves some outward. An " +
      "arb7 gives an arb or an arbn. An nmg is refused.",
    async run(args, context, session) {
      const ask = new Answers(args, context, session.unit), { db } = session;
      const outside = session.state(ViewLink).viewer?.edited()?.solid ??
        solidNamed(db, await ask.word("the name of the outside solid"));
      const walls = wallsOf(outside), name = await newName(ask, db, "inside solid");
      const thicknesses = await ask.repeat(walls.length, (at) => ask.length(`the thickness of the ${walls[at]}`));
      ask.finish();
      createShown(session, name, inside(outside, thicknesses));
      return name;
    },
  },
  {
    name: "track",
    usage:
      "[name] firstX lastX roadZ roadRadius driveX driveZ driveRadius idlerX idlerZ idlerRadius minY maxY thickness",
    summary: "Makes a vehicle's track around its wheels, asking for what is missing.",
    arity: [0, 14],
    async run(args, context, session) {
      const named = args.length === 14 || Number.isNaN(Number(args[0] ?? 0));
      const layout = await trackLayout(new Answers(args.slice(Number(named)), context, session.unit));
      const names = named ? { group: args[0] } : nextTrackNames(session.db);
      addTrack(session.db, layout, names);
      session.state(ViewLink).made.push({ name: names.group });
      return `The track regions are in group ${names.group}\n`;
    },
  },
  command("cpi cylinder:object name", {
    summary: "Copies a cylinder onto its own end, and starts editing the copy.",
    async run([from, to], context, session) {
      const solid = cylinderNamed(session.db, from), link = session.state(ViewLink);
      createShown(session, to, { ...solid, base: add(solid.base, solid.height) });
      if (!link.viewer?.edited()) await editSolid(context, to);
    },
  }),
  command("mirror [-x|-y|-z] [-d vector] [-p point] [-o offset:length] old:object new [axis]", {
    usage: "old new [x|y|z]\n[-x|-y|-z] [-d {direction}] [-p {point}] [-o offset] old new",
    spellings: { "-X": "x", "-Y": "y", "-Z": "z" },
    summary: "Makes the mirror image of a solid or combination, in a plane square to an axis or a direction. " +
      "-o shifts the image along that direction.",
    differences:
      "The plane passes through the point of -p, which is in the database's units; MGED 7.38 puts it half way there, and misplaces a combination if the plane is oblique.",
    run([flags, from, to, axis = lastGiven(flags, "x", "y", "z")], context, session) {
      if (axis !== undefined && !/^[xyz]$/i.test(axis)) throw context.usageError("the axis must be x, y or z");
      const normal = axis ? AXES[axis.toLowerCase() as Axis] : flags.d ?? AXES.x;
      checkGeometry(length(normal) > 0, "the direction must not be zero");
      const point = along(flags.p ?? [0, 0, 0], unit(normal), (flags.o ?? 0) / 2);
      mirror(session.db, from, to, planeAt(point, normal));
      session.state(ViewLink).made.push({ name: to, keepView: true });
    },
  }),
  {
    name: "copyeval",
    usage: "path name\nname top member… solid",
    summary: "Copies the solid at the end of a path, placed as the path places it.",
    async run(args, context, session) {
      const ask = new Answers(args, context), { db } = session;
      // Older MGEDs took the new name first, and then the path a word at a time.
      if (args.length > 2 || (args.length === 2 && args[1].includes("/") && !args[0].includes("/"))) {
        return copyPlaced(db, args.slice(1).join("/"), args[0]);
      }
      const path = args.length > 0 ? await ask.word("the path") : (await ask.rest("the path")).join("/");
      copyPlaced(db, path, await ask.word("the name of the copy"));
    },
  },
  ...fittingCommands,
  voxelizeCommand,
];

export const solidGroup: CommandGroup = { commands };
