/** The commands that make a solid to fit another. */
import type { Database } from "../../geometry/database.ts";
import { createCombination } from "../../geometry/edit/combinations.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import {
  archOn,
  capOn,
  filletOn,
  particleBetween,
  plugOf,
  pointOn,
  rimOf,
  roofOn,
} from "../../geometry/edit/fittings.ts";
import { create, requireFreeName } from "../../geometry/edit/names.ts";
import type { EllObject, SolidObject, TgcObject } from "../../geometry/objects/mod.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { type ArgumentsOf, command } from "../../tcl/declare.ts";
import { parseNumber } from "../../tcl/numbers.ts";
import { ViewLink } from "../view_link.ts";
import { NameCounter } from "./name_counter.ts";
import { RegionDefaults } from "./region_defaults.ts";

export function cylinderNamed(db: Database, name: string): TgcObject {
  const solid = db.get(name);
  checkGeometry(solid.type === "tgc" || solid.type === "rec", `${name} is not a cylinder`);
  return solid;
}

function sphereNamed(db: Database, name: string): EllObject {
  const solid = db.get(name);
  checkGeometry(solid.type === "ell" || solid.type === "sph", `${name} is not a sphere`);
  return solid;
}

const END = { b: "base", t: "top" } as const;

/** A command that makes and displays one solid, whose name is the argument that `synopsis` calls `name`. */
function fitting<const Synopsis extends string>(
  synopsis: Synopsis,
  summary: string,
  make: (args: ArgumentsOf<Synopsis>, session: Session, context: CommandContext) => SolidObject,
): SessionCommand {
  return command(synopsis, {
    summary,
    run(args, context, session: Session) {
      const made = args[synopsis.split(" ").indexOf("name") - 1] as string;
      create(session.db, made, make(args, session, context));
      session.state(ViewLink).made.push({ name: made });
      return made;
    },
  });
}

export const fittingCommands: SessionCommand[] = [
  fitting(
    "rcc-cap cylinder:object name [height] [end:b|t]",
    "Makes an ellipsoid that rounds the base or the top of a cylinder.",
    ([from, , height, end], { db, unit }) => {
      if (end === undefined && (height === "b" || height === "t")) return capOn(cylinderNamed(db, from), END[height]);
      const rise = height === undefined ? undefined : unit.toMm(parseNumber(height, "height"));
      return capOn(cylinderNamed(db, from), END[end ?? "b"], rise);
    },
  ),
  fitting(
    "rcc-tgc cylinder:object name point [end:b|t]",
    "Makes a cone from the base or the top of a cylinder to a point.",
    ([from, , apex, end = "b"], { db }) => pointOn(cylinderNamed(db, from), END[end], apex),
  ),
  fitting(
    "rcc-tor cylinder:object name",
    "Makes a torus that rounds the rim of a disc.",
    ([from], { db }) => rimOf(cylinderNamed(db, from)),
  ),
  fitting(
    "tor-rcc torus:object name",
    "Makes a cylinder that fills the hole of a torus.",
    ([from], { db }) => plugOf(db.get(from, "tor")),
  ),
  fitting(
    "sph-part sphere:object sphere:object name",
    "Makes the particle whose ends are two spheres.",
    ([first, second], { db }) => particleBetween(sphereNamed(db, first), sphereNamed(db, second)),
  ),
  fitting(
    "rpp-arch box:object name face",
    "Makes a cylinder that rounds a face of a box, such as 1234.",
    ([from, , face], { db }) => archOn(db.get(from, "arb8"), face),
  ),
  fitting(
    "rpp-cap box:object name face height:length [0|1:boolean]",
    "Makes a roof on a face of a box. With 1 its ridge runs the other way.",
    ([from, , face, height, turned = false], { db }) => roofOn(db.get(from, "arb8"), face, height, turned),
  ),
  command("rcc-blend cylinder:object name thickness:length [end:b|t]", {
    summary: "Makes a region that is a fillet around the base or the top of a cylinder.",
    run([from, name, radius, end = "b"], _, session) {
      const { db } = session, defaults = session.state(RegionDefaults);
      const { collar, groove } = filletOn(cylinderNamed(db, from), END[end], radius);
      requireFreeName(db, name);
      db.transaction(() => {
        const [cut, kept] = [groove, collar].map((solid) => {
          const part = session.state(NameCounter).take(name, "");
          create(db, part, solid);
          return part;
        });
        const members = [{ name: kept }, ...[cut, from].map((each) => ({ op: "subtract" as const, name: each }))];
        createCombination(db, name, members, defaults.codes);
      });
      defaults.advance();
      session.state(ViewLink).made.push({ name });
      return name;
    },
  }),
];
