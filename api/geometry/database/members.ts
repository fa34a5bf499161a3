/** Turns member lists into the postfix form that is stored, and back. Nothing here recurses: trees may be deep. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Member, MemberGroup, MemberOperator, NamedMember } from "./objects.ts";

const LEAF = 1;
const UNION = 2;
const NOT = 6;
/** The operators in the order of their tokens, from `UNION` on. */
const OPERATORS: readonly MemberOperator[] = ["union", "intersect", "subtract", "xor"];

/** The stored token of an operator. */
export function tokenOf(op: MemberOperator = "union"): number {
  const index = OPERATORS.indexOf(op);
  if (index < 0) throw new BilletError("invalid-argument", `${op} is not one of ${OPERATORS.join(", ")}`);
  return UNION + index;
}

/** Throws if an object has a field that is not `known`, which would otherwise be lost. */
export function checkFields(object: object, known: readonly string[]): void {
  for (const name in object) {
    if (known.includes(name) || object[name as keyof object] === undefined) continue;
    throw new BilletError("invalid-argument", `unknown field \`${name}\`, expected one of \`${known.join("`, `")}\``);
  }
}

/** Throws unless a member has only the fields of its kind. */
export function checkMember(member: Member): void {
  checkFields(member, "members" in member ? ["op", "members", "complement"] : ["op", "name", "matrix"]);
}

/** A part of a tree as a list, and whether that list has more than one term. */
interface Operand {
  list: Member[];
  terms: boolean;
}

/** The list that stands for a tree. No tokens means the union of all leaves. */
export function membersOf(leaves: NamedMember[], tokens: Uint8Array): Member[] {
  if (tokens.length === 0) return leaves;
  const group = (members: Member[]): MemberGroup => ({ op: "union", members });
  const asTerm = ({ list, terms }: Operand): Member[] => (terms ? [group(list)] : list);
  const stack: Operand[] = [];
  let next = 0;
  for (const token of tokens) {
    if (token === LEAF) {
      stack.push({ list: [leaves[next++]], terms: false });
      continue;
    }
    const right = stack.pop()!;
    if (token === NOT) {
      stack.push({ list: [{ ...group(right.list), complement: true }], terms: false });
    } else if (token === UNION) {
      const left = stack[stack.length - 1];
      for (const member of asTerm(right)) left.list.push(member);
      left.terms = true;
    } else {
      const list = asTerm(stack.pop()!);
      list.push({ ...(right.list.length === 1 ? right.list[0] : group(right.list)), op: OPERATORS[token - UNION] });
      stack.push({ list, terms: false });
    }
  }
  return stack[0].list;
}

/** The leaves and postfix tokens of a list. */
export function postfixOf(members: readonly Member[]): { leaves: NamedMember[]; tokens: Uint8Array } {
  const leaves: NamedMember[] = [];
  const tokens: number[] = [];
  // A list is on the stack twice: as itself, and as a mark that it has ended.
  const entered = new Set<readonly Member[]>();
  const work: (Member | number | { ended: readonly Member[] })[] = [];
  const enter = (list: readonly Member[]): void => {
    if (entered.has(list)) throw new BilletError("invalid-argument", "a group of members holds itself");
    entered.add(list);
    work.push({ ended: list });
    for (const step of stepsOf(list).reverse()) work.push(step);
  };
  enter(members);
  for (let step = work.pop(); step !== undefined; step = work.pop()) {
    if (typeof step === "number") tokens.push(step);
    else if ("ended" in step) entered.delete(step.ended);
    else if ("members" in step) {
      if (step.members.length === 0) throw new BilletError("invalid-argument", "a group of members is empty");
      if (step.complement) work.push(NOT);
      enter(step.members);
    } else {
      leaves.push(step);
      tokens.push(LEAF);
    }
  }
  return { leaves, tokens: Uint8Array.from(tokens) };
}

/** One list in postfix order, with its groups left whole. */
function stepsOf(members: readonly Member[]): (Member | number)[] {
  if (!Array.isArray(members)) throw new BilletError("invalid-argument", "members must be an array");
  const steps: (Member | number)[] = [];
  let terms = 0;
  for (const member of members) {
    if (typeof member !== "object" || member === null) {
      throw new BilletError("invalid-argument", `a member is an object such as { name: "${member}" }`);
    }
    checkMember(member);
    const token = tokenOf(member.op);
    if (terms > 0 && token !== UNION) steps.push(member, token);
    else if (++terms > 2) steps.push(UNION, member);
    else steps.push(member);
  }
  if (terms > 1) steps.push(UNION);
  return steps;
}
