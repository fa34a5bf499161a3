/** What `in` asks for. A type reads its own fields; here are the forms that give a solid by its usual dimensions. */
import { solidCalls } from "../../../ffi/solid_calls.ts";
import type { DatabaseObject } from "../../geometry/database/objects.ts";
import { unpackSolids } from "../../geometry/database/wire.ts";
import { BINARY_TYPES, readBinaryFile } from "../../geometry/edit/binary.ts";
import {
  box,
  cone,
  ellipticalCone,
  parallelepiped,
  requirePositive,
  sphere,
  spheroid,
  spheroidByFoci,
  wedge,
} from "../../geometry/edit/shapes.ts";
import { length } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import { TYPED_AS } from "../../geometry/objects/words.ts";
import type { Session } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { Answers } from "../answers.ts";

type Form = (ask: Answers) => Promise<DatabaseObject>;

/** The vertex, and then a vector for each letter. */
async function frame(ask: Answers, letters: string): Promise<Vec3[]> {
  const vectors = [await ask.vector("the vertex")];
  for (const letter of letters) vectors.push(await ask.vector(`vector ${letter}`));
  return vectors;
}

function boxOf(make: typeof wedge): Form {
  return async (ask) => {
    const [corner, height, width, depth] = await frame(ask, "HWD");
    return make(corner, height, width, depth);
  };
}

const FORMS: Readonly<Record<string, Form>> = {
  box: boxOf(parallelepiped),
  raw: boxOf(wedge),
  async rpp(ask) {
    const names = ["XMIN", "XMAX", "YMIN", "YMAX", "ZMIN", "ZMAX"];
    const [x0, x1, y0, y1, z0, z1] = await ask.repeat(6, (at) => ask.length(names[at], names.slice(at).join(", ")));
    return box([x0, y0, z0], [x1, y1, z1]);
  },
  orpp: async (ask) => box([0, 0, 0], await ask.vector("the far corner")),
  sph: async (ask) => sphere(await ask.vector("the vertex"), await ask.length("the radius")),
  async ell1(ask) {
    const [center, axis] = await frame(ask, "A");
    return spheroid(center, axis, await ask.length("the radius of revolution"));
  },
  ellg: async (ask) =>
    spheroidByFoci(await ask.vector("focus 1"), await ask.vector("focus 2"), await ask.length("the axis length, L")),
  async rcc(ask) {
    const [base, height] = await frame(ask, "H");
    return cone(base, height, await ask.length("the radius"));
  },
  async trc(ask) {
    const [base, height] = await frame(ask, "H");
    return cone(base, height, await ask.length("the radius of the base"), await ask.length("the radius of the top"));
  },
  async rec(ask) {
    const [base, height, a, b] = await frame(ask, "HAB");
    return ellipticalCone(base, height, a, b);
  },
  async tec(ask) {
    const [base, height, a, b] = await frame(ask, "HAB"), ratio = await ask.number("the ratio of base to top");
    requirePositive({ ratio });
    return ellipticalCone(base, height, a, b, [length(a) / ratio, length(b) / ratio]);
  },
  async tgc(ask) {
    const [base, height, a, b] = await frame(ask, "HAB");
    return ellipticalCone(base, height, a, b, [await ask.length("scalar c"), await ask.length("scalar d")]);
  },
  async binunif(ask) {
    const kind = await ask.choice("the type of element", BINARY_TYPES), file = await ask.word("the name of the file");
    return readBinaryFile(file, kind, await ask.integer("the number of values (-1 for all)", -1));
  },
};

/** The types that `in` knows. */
export const TYPED: readonly string[] = [...new Set([...TYPED_AS, ...Object.keys(FORMS)])].sort();

/** Reads an object from the rest of the words, and warns of what is doubtful in it. */
export async function readTyped(
  [name, type]: [string, string],
  ask: Answers,
  context: CommandContext,
  { db, unit }: Session,
): Promise<DatabaseObject> {
  if (Object.hasOwn(FORMS, type)) return await FORMS[type](ask);
  if (!TYPED.includes(type)) throw context.usageError(`cannot type in a "${type}"; the types are ${TYPED.join(" ")}`);
  let words = ask.remaining > 0 ? await ask.rest("the parameters") : [];
  while (true) {
    const { value, buffers } = solidCalls.exchange("solid.typed", [name, type, words, unit.mm]);
    const { question, unread, warnings } = value, [solid] = unpackSolids(value.solids, buffers);
    if (!question) {
      if ("sketch" in solid) db.get(solid.sketch, "sketch");
      warnings.forEach((text) => context.warn(text));
      new Answers(unread, context).finish();
      return solid;
    }
    words = words.concat(await ask.rest(question));
  }
}
