/** Any object, as MGED's `l` lists it. */
import { solidCalls } from "../../../ffi/solid_calls.ts";
import type { Database } from "../../geometry/database.ts";
import { handleOf } from "../../geometry/database/handle.ts";
import type { Combination, Member } from "../../geometry/database/objects.ts";
import { codesOf } from "../../geometry/edit/combinations.ts";
import { flatMembers, type Leaf } from "../../geometry/edit/members.ts";
import { entryOf } from "../../geometry/edit/paths.ts";
import { anglesOf } from "../../geometry/math/vector.ts";
import type { Matrix } from "../../geometry/objects/mod.ts";
import { unitName } from "../../geometry/units.ts";
import type { Unit } from "../../host/unit.ts";
import { general } from "../../tcl/numbers.ts";
import { lines, SIGNS } from "./names.ts";

/** How much to say: 0 is terse, 1 is usual, and 2 lists every face or point. */
export type Detail = 0 | 1 | 2;

/** What follows the name of an object in a listing. A `matrix` places a solid. */
export function describe(db: Database, name: string, unit: Unit, detail: Detail, matrix?: Matrix): string {
  const { type, major } = entryOf(db, name);
  if (major === 1 && type !== "comb") {
    return solidCalls.call("solid.describe", [handleOf(db), name, matrix ?? null, unit.mm, detail]);
  }
  const object = db.get(name);
  if (object.type === "comb") return describeCombination(object, unit, detail);
  if (object.type === "binunif") {
    return `uniform-array binary object (BINUNIF)\n${object.data.length} ${
      elementName(object.data.constructor.name)
    }\n`;
  }
  if (object.type !== "attributes") return "unknown object\n";
  const pairs = Object.entries(db.attributes(name));
  return lines([
    "global attributes object",
    ...pairs.map(([key, value]) => `\t${key}: ${key === "units" ? unitName(Number(value)) : value}`),
  ]);
}

function elementName(array: string): string {
  if (array.startsWith("Float")) return array.includes("32") ? "floats" : "doubles";
  return `${array.includes("Uint") ? "unsigned " : ""}${/\d+/.exec(array)}-bit ints`;
}

function describeCombination(combination: Combination, unit: Unit, detail: Detail): string {
  const { region, shader, color, inherit, members } = combination;
  const { regionId, airCode, los, materialId } = codesOf(combination);
  const flat = detail > 0 ? flatMembers(members) : undefined;
  return lines([
    `${region ? `REGION id=${regionId}  (air=${airCode}, los=${los}, GIFTmater=${materialId}) ` : ""}--`,
    ...shader ? [`Shader '${shader}'`] : [],
    ...color ? [`Color ${color.join(" ")}`] : [],
    ...inherit && (shader || color) ? ["(These material properties override all lower ones in the tree)"] : [],
    ...members.length === 0 ? ["(empty tree)"] : flat?.map((leaf) => memberLine(leaf, unit)) ?? [expression(members)],
  ]);
}

function memberLine({ op = "union", name, matrix: m }: Leaf, unit: Unit): string {
  const line = `   ${SIGNS[op]} ${name}`;
  if (!m) return line;
  const { rotation, fallback } = anglesOf([m[0], m[1], m[2]]), shift = [m[3], m[7], m[11]];
  return line + (m[0] !== 1 || m[5] !== 1 || m[10] !== 1 ? ` az=${general(rotation)}, el=${general(fallback)}, ` : "") +
    (shift.some(Boolean) ? ` [${shift.map((part) => general(unit.fromMm(part))).join(", ")}]` : "") +
    ` scale ${general(1 / m[15])}`;
}

/** The members on one line, to be read as `r` reads them. */
function expression(members: readonly Member[]): string {
  const joined = (list: readonly Member[]): (Member | string)[] =>
    list.flatMap((member, at) => at === 0 ? [member] : [` ${SIGNS[member.op ?? "union"]} `, member]).reverse();
  const pending = joined(members);
  let text = "";
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (typeof item === "string" || "name" in item) text += typeof item === "string" ? item : item.name;
    else {
      text += item.complement ? "!(" : "(";
      pending.push(")");
      for (const inner of joined(item.members)) pending.push(inner);
    }
  }
  return text;
}
