/** Boolean formulas over any kind of leaf. */
import type { Member, NamedMember } from "../geometry/database/objects.ts";

export type Rule<Leaf> = boolean | { leaf: Leaf } | { op: "or" | "and" | "xor"; of: Rule<Leaf>[] };

function not<Leaf>(rule: Rule<Leaf>): Rule<Leaf> {
  return { op: "xor", of: [rule, true] };
}

/** The formula of a combination's members, given that of each one that is named. */
export function ruleOf<Leaf>(
  members: readonly Member[],
  named: (member: NamedMember) => Rule<Leaf>,
): Rule<Leaf> {
  const terms: Rule<Leaf>[][] = [];
  for (const member of members) {
    const own = "name" in member ? named(member) : ruleOf(member.members, named);
    const rule = "members" in member && member.complement ? not(own) : own;
    const term = terms.at(-1);
    if (!term || member.op === "union") terms.push([rule]);
    else if (member.op === "xor") term.push({ op: "xor", of: [{ op: "and", of: term.splice(0) }, rule] });
    else term.push(member.op === "subtract" ? not(rule) : rule);
  }
  return { op: "or", of: terms.map((term) => ({ op: "and", of: term })) };
}

/** What is left of a formula once the leaves that `known` has a value for are put in. With all known, true or false. */
export function simplify<Leaf>(rule: Rule<Leaf>, known: (leaf: Leaf) => boolean | undefined): Rule<Leaf> {
  if (typeof rule === "boolean") return rule;
  if ("leaf" in rule) return known(rule.leaf) ?? rule;
  const { op } = rule;
  const open: Rule<Leaf>[] = [];
  let odd = false;
  for (const operand of rule.of) {
    const value = simplify(operand, known);
    if (typeof value !== "boolean") open.push(value);
    else if (op === "xor") odd = odd !== value;
    else if (value === (op === "or")) return value;
  }
  if (open.length === 0) return op === "and" || odd;
  if (odd) open.push(true);
  return open.length === 1 ? open[0] : { op, of: open };
}

export function leavesIn<Leaf>(rule: Rule<Leaf>): Leaf[] {
  return typeof rule === "boolean" ? [] : "leaf" in rule ? [rule.leaf] : rule.of.flatMap(leavesIn);
}
