/** The member lists of combinations. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Member, MemberGroup, MemberOperator as Operator, NamedMember as Leaf } from "../database/objects.ts";

export type { Leaf, Operator };

/** The most members that taking out parentheses may give. */
const MOST_FLAT_MEMBERS = 100_000;

/** The named members in order. The first inside a parenthesis takes its operator. */
export function leavesOf(members: readonly Member[]): Leaf[] {
  const leaves: Leaf[] = [];
  const pending = members.toReversed();
  for (let member = pending.pop(); member; member = pending.pop()) {
    if ("name" in member) leaves.push(member);
    else {
      const { op, members: inner } = member;
      for (let at = inner.length - 1; at >= 0; at--) pending.push(at === 0 ? { ...inner[0], op } : inner[at]);
    }
  }
  return leaves;
}

/**
 * Replaces each named member, or drops it where `change` gives nothing. As in MGED, dropping the first of a term makes
 * the next one the first.
 */
export function mapLeaves(members: readonly Member[], change: (leaf: Leaf) => Member | undefined): Member[] {
  const listOf = (group: MemberGroup): { group: MemberGroup; kept: Member[]; at: number; startsTerm: boolean } => (
    { group, kept: [], at: 0, startsTerm: true }
  );
  const stack = [listOf({ members: [...members] })];
  while (true) {
    let list = stack.at(-1)!, next: Member | undefined;
    const member = list.group.members[list.at++];
    if (member) {
      list.startsTerm ||= (member.op ?? "union") === "union";
      if ("members" in member) stack.push(listOf(member));
      else next = change(member);
    } else {
      const { group, kept } = stack.pop()!;
      if (stack.length === 0) return kept;
      list = stack.at(-1)!;
      next = kept.length > 0 ? { ...group, members: kept } : undefined;
    }
    if (!next) continue;
    list.kept.push(list.startsTerm ? { ...next, op: "union" } : next);
    list.startsTerm = false;
  }
}

/** The same shape with no parentheses, or `undefined` if it has an exclusive or, a complement or too many terms. */
export function flatMembers(members: readonly Member[]): Leaf[] | undefined {
  if (members.every((member) => "name" in member && member.op !== "xor")) return members as Leaf[];
  try {
    return termsOf(members).flat();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function termsOf(members: readonly Member[]): Leaf[][] {
  const finished: Leaf[][][] = [];
  let terms: Leaf[][] = [];
  for (const [at, member] of members.entries()) {
    if (member.op === "xor" || ("members" in member && member.complement)) throw new RangeError();
    const operand = "name" in member ? [[{ ...member, op: "union" as const }]] : termsOf(member.members);
    if (at > 0 && member.op === "intersect") {
      terms = product(terms, operand.map(([first, ...rest]) => [{ ...first, op: "intersect" }, ...rest]));
    } else if (at > 0 && member.op === "subtract") {
      // To be outside a term is to be outside one of the things that it keeps, or inside one that it cuts away.
      const opposite = (leaf: Leaf): Leaf[] => [{ ...leaf, op: leaf.op === "subtract" ? "intersect" : "subtract" }];
      for (const term of operand) terms = product(terms, term.map(opposite));
    } else {
      finished.push(terms);
      terms = operand;
    }
  }
  return [...finished.flat(), ...terms];
}

function product(terms: Leaf[][], endings: Leaf[][]): Leaf[][] {
  const size = (lists: Leaf[][]): number => lists.reduce((total, list) => total + list.length, 0);
  if (size(terms) * endings.length + size(endings) * terms.length > MOST_FLAT_MEMBERS) throw new RangeError();
  return terms.flatMap((term) => endings.map((ending) => [...term, ...ending]));
}

/** The operator that a word stands for in any of MGED's spellings, if it stands for one. */
export function operatorOf(word: string): Operator | undefined {
  if (/^[uU∪⋃]$/.test(word)) return "union";
  if (/^[-\\‐-―−∖]$/.test(word)) return "subtract";
  if (/^[+nx∩⋂×]$/.test(word)) return "intersect";
}

/**
 * Reads a Boolean expression such as `(a u b) - c + d`, as MGED's `c` does: `+` binds tightest, and `u` and `-` apply
 * equally from left to right.
 */
export function parseExpression(text: string): Member[] {
  const tokens = text.match(/[()]|[^\s()]+/g) ?? [];
  let at = 0;
  const fail = (wanted: string): never => {
    const found = at < tokens.length ? `"${tokens[at]}"` : "the end";
    throw new BilletError("format", `expected ${wanted} but found ${found} in the expression "${text}"`);
  };
  const grouped = (members: Member[], op: Operator): Member =>
    members.length === 1 ? { ...members[0], op } : { op, members };
  const operand = (): Member[] => {
    if (at === tokens.length || tokens[at] === ")") fail("a name");
    if (tokens[at++] !== "(") return [{ name: tokens[at - 1] }];
    const inner = expression();
    if (tokens[at] !== ")") fail('")"');
    at++;
    return inner;
  };
  const chain = (next: () => Member[], operators: Operator[]): Member[] => {
    let members = next();
    for (let op = operatorOf(tokens[at]); op && operators.includes(op); op = operatorOf(tokens[at])) {
      at++;
      const severalTerms = members.some((member, place) => place > 0 && member.op === "union");
      if (op !== "union" && severalTerms) members = [{ members }];
      members.push(grouped(next(), op));
    }
    return members;
  };
  const expression = (): Member[] => chain(() => chain(operand, ["intersect"]), ["union", "subtract"]);
  const members = expression();
  return at < tokens.length ? fail("u, - or +") : members;
}
