/** MGED's `build_region`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { combine } from "../../geometry/edit/combinations.ts";
import { type Leaf, operatorOf } from "../../geometry/edit/members.ts";
import { firstFree } from "../../geometry/edit/names.ts";
import type { SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { RegionDefaults } from "./region_defaults.ts";

/** The solids `TAG.sN` in a range of N, each followed by the `TAG.sN+M` and `TAG.sN-M` that cut it. */
function membersTagged(db: Database, tag: string, first: number, last: number): Leaf[] {
  const parts = db.list().filter((name) => name.startsWith(`${tag}.s`)).flatMap((name) => {
    const [, digits, sign = "u", order = "0"] = /^(\d+)(?:([-+])(\d*).*)?$/s.exec(name.slice(tag.length + 2)) ?? [];
    const number = Number(digits);
    return number >= first && number <= last ? [{ name, number, sign, order: Number(order) }] : [];
  });
  if (parts.length === 0) {
    throw new BilletError("not-found", `there is no solid from ${tag}.s${first} to ${tag}.s${last}`);
  }
  parts.sort((a, b) => a.number - b.number || "u+-".indexOf(a.sign) - "u+-".indexOf(b.sign) || a.order - b.order);
  const loose = parts.find(({ number, sign }, at) => sign !== "u" && parts[at - 1]?.number !== number);
  if (loose) throw new BilletError("not-found", `there is no ${tag}.s${loose.number} for ${loose.name} to cut`);
  return parts.map(({ name, sign }) => ({ op: operatorOf(sign), name }));
}

export const buildRegionCommand: SessionCommand = command("build_region [-a N] tag first:integer last:integer", {
  summary: "Makes the region TAG.rN of the solids TAG.sFIRST to TAG.sLAST, each cut by those named like TAG.s1-1 and " +
    "TAG.s1+1. -a gives N, and adds to that region if it exists.",
  run([flags, tag, first, last], context, session) {
    const { db } = session, defaults = session.state(RegionDefaults);
    const name = `${tag}.r${flags.a ?? firstFree((each) => db.has(each), (count) => `${tag}.r${count}`, 1)}`;
    const made = combine(db, name, membersTagged(db, tag, first, last), defaults.codes);
    if (made) defaults.advance();
    context.print(`${made ? "Created" : "Appended to"} region ${name}`);
  },
});
