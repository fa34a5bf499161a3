/** The commands that make a solid to fit another. */
import type { Database } from "../../geometry/database.ts";
import { createCombination } from "../../geometry/edit/combinations.ts";
import { demand } from "../../geometry/edit/errors.ts";
import {
  archOn,
  capOn,
  type End,
  filletOn,
  particleBetween,
  plugOf,
  pointOn,
  rimOf,
  roofOn,
} from "../../geometry/edit/fittings.ts";
import { create, demandFreeName } from "../../geometry/edit/names.ts";
import type { EllObject, SolidObject, TgcObject } from "../../geometry/objects/mod.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { parseBoolean, parseNumber, readVector } from "../numbers.ts";
import type { MgedCommand, MgedSession } from "../session.ts";
import { Stage } from "../stage.ts";
import { NameCounter } from "./name_counter.ts";
import { RegionDefaults } from "./region_defaults.ts";

export function cylinderNamed(db: Database, name: string): TgcObject {
  const solid = db.get(name);
  demand(solid.type === "tgc" || solid.type === "rec", `${name} is not a cylinder`);
  return solid;
}

function sphereNamed(db: Database, name: string): EllObject {
  const solid = db.get(name);
  demand(solid.type === "ell" || solid.type === "sph", `${name} is not a sphere`);
  return solid;
}

function endNamed(word: string | undefined, context: CommandContext): End {
  if (word !== undefined && word !== "b" && word !== "t") throw context.usageError(`the end is b or t, not "${word}"`);
  return word === "t" ? "top" : "base";
}

/** A command that makes and displays one solid, whose name is the argument that `usage` calls `name`. */
function fitting(
  form: string,
  summary: string,
  make: (words: string[], session: MgedSession, context: CommandContext) => SolidObject,
): MgedCommand {
  const [name, ...parameters] = form.split(" "), place = parameters.indexOf("name");
  return {
    name,
    usage: parameters.join(" "),
    summary,
    arity: [parameters.filter((parameter) => !parameter.startsWith("[")).length, parameters.length],
    run(words, context, session) {
      create(session.db, words[place], make(words.toSpliced(place, 1), session, context));
      session.state(Stage).made.push({ name: words[place] });
      return words[place];
    },
  };
}

export const fittingCommands: MgedCommand[] = [
  fitting(
    "rcc-cap cylinder name [height] [b|t]",
    "Makes an ellipsoid that rounds the base or the top of a cylinder.",
    ([from, ...words], { db, mmPerUnit }, context) => {
      const end = endNamed(words.length === 2 || /^[a-z]/i.test(words[0] ?? "") ? words.pop() : undefined, context);
      const height = words.length > 0 ? parseNumber(words[0], "the height") * mmPerUnit : undefined;
      return capOn(cylinderNamed(db, from), end, height);
    },
  ),
  fitting(
    "rcc-tgc cylinder name x y z [b|t]",
    "Makes a cone from the base or the top of a cylinder to a point.",
    ([from, x, y, z, end], { db, mmPerUnit }, context) => {
      const apex = readVector([x, y, z], "the point", mmPerUnit);
      return pointOn(cylinderNamed(db, from), endNamed(end, context), apex);
    },
  ),
  fitting(
    "rcc-tor cylinder name",
    "Makes a torus that rounds the rim of a disc.",
    ([from], { db }) => rimOf(cylinderNamed(db, from)),
  ),
  fitting(
    "tor-rcc torus name",
    "Makes a cylinder that fills the hole of a torus.",
    ([from], { db }) => plugOf(db.get(from, "tor")),
  ),
  fitting(
    "sph-part sphere sphere name",
    "Makes the particle whose ends are two spheres.",
    ([first, second], { db }) => particleBetween(sphereNamed(db, first), sphereNamed(db, second)),
  ),
  fitting(
    "rpp-arch box name face",
    "Makes a cylinder that rounds a face of a box, such as 1234.",
    ([from, face], { db }) => archOn(db.get(from, "arb8"), face),
  ),
  fitting(
    "rpp-cap box name face height [0|1]",
    "Makes a roof on a face of a box. With 1 its ridge runs the other way.",
    ([from, face, height, turned = "0"], { db, mmPerUnit }) =>
      roofOn(
        db.get(from, "arb8"),
        face,
        parseNumber(height, "the height") * mmPerUnit,
        parseBoolean(turned, "the way"),
      ),
  ),
  {
    name: "rcc-blend",
    usage: "cylinder name thickness [b|t]",
    summary: "Makes a region that is a fillet around the base or the top of a cylinder.",
    arity: [3, 4],
    run([from, name, thickness, end], context, session) {
      const { db, mmPerUnit } = session, defaults = session.state(RegionDefaults);
      const radius = parseNumber(thickness, "the thickness") * mmPerUnit;
      const { collar, groove } = filletOn(cylinderNamed(db, from), endNamed(end, context), radius);
      demandFreeName(db, name);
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
      session.state(Stage).made.push({ name });
      return name;
    },
  },
];
