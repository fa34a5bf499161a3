/** The members of a combination as lines of text, which `get_comb` and `red` write and `put_comb` and `red` read. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import type { Combination } from "../../geometry/database/objects.ts";
import { withMatrix } from "../../geometry/edit/combinations.ts";
import { flatMembers, type Leaf, operatorOf } from "../../geometry/edit/members.ts";
import { parseNumbers } from "../../tcl/numbers.ts";

export function operator(word: string): Leaf["op"] {
  const op = operatorOf(word);
  if (!op) throw new BilletError("invalid-argument", `the operator must be u, - or +, not "${word}"`);
  return op;
}

/** The members with their parentheses multiplied out. Throws if that cannot be done. */
export function listOfMembers(name: string, { members }: Combination): Leaf[] {
  const leaves = flatMembers(members);
  if (leaves) return leaves;
  throw new BilletError("unsupported", `the tree of ${name} is no list of members; use get and adjust`);
}

/** Reads an operator, a name and perhaps sixteen numbers for each member. A tab ends a name that holds blanks. */
export function memberLines(text: string, db: Database): Leaf[] {
  const members: Leaf[] = [];
  for (const line of text.split(/\n|\\n/)) {
    const [, sign, whole, rest = ""] = /^\s*(\S)\s([^\t]+)(?:\t(.*))?$/.exec(line) ?? [];
    const words = whole && db.has(whole) ? [sign, whole, ...rest.match(/\S+/g) ?? []] : line.match(/\S+/g) ?? [];
    while (words.length > 0) {
      const op = operator(words.shift()!), name = words.shift();
      if (name === undefined) throw new BilletError("invalid-argument", `a name is missing after "${line.trim()}"`);
      const placed = words.length > 0 && !operatorOf(words[0]);
      members.push(
        withMatrix({ op, name }, placed ? parseNumbers(words.splice(0, 16), `the matrix of ${name}`, 16) : undefined),
      );
    }
  }
  return members;
}

/** What to say of a list that starts by subtracting, which no file can hold. */
export function firstOperatorDoubt([first]: readonly Leaf[]): string | undefined {
  if (first?.op !== "subtract") return undefined;
  return `${first.name} is the first member, so there is nothing to subtract it from; it is stored as a union`;
}
