/** A combination as the text that `red` edits: a line for each attribute, a rule, and a line for each member. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { changeAttributes, misreading, standardAttributes } from "../../geometry/edit/attributes.ts";
import { updateCombination } from "../../geometry/edit/combinations.ts";
import { leavesOf } from "../../geometry/edit/members.ts";
import { create, requireFreeName } from "../../geometry/edit/names.ts";
import { LINE_END } from "../../support/decode_text.ts";
import { parseBoolean, parseColor } from "../../tcl/numbers.ts";
import { widest } from "../../text/mod.ts";
import { firstOperatorDoubt, listOfMembers, memberLines } from "./member_lines.ts";
import { lines, SIGNS } from "./names.ts";

const STANDARD = "region region_id material_id material_name aircode los color shader inherit mtime".split(" ");
const RULE = "---------- Combination Tree ----------";

/** The text of a combination, or an empty form if there is no object of this name. */
export function combinationText(db: Database, name: string): string {
  const members = db.has(name) ? listOfMembers(name, db.get(name, "comb")) : [];
  const stored = db.has(name) ? standardAttributes(db.attributes(name)) : {};
  const pairs = [
    ["name", name],
    ...Object.entries({ ...Object.fromEntries(STANDARD.map((key) => [key, ""])), ...stored }),
  ];
  const width = widest(pairs.map(([key]) => key));
  return lines([
    ...pairs.map(([key, value]) => `${key.padEnd(width)} = ${value}`),
    RULE,
    "",
    ...members.map(({ op = "union", name, matrix = [] }) => {
      const numbers = matrix.map((value, at) => at > 0 && at % 4 === 0 ? ` ${value}` : value).join(" ");
      return ` ${SIGNS[op]} ${name}${/\s/.test(name) ? "\t" : numbers && " "}${numbers}`;
    }),
  ]);
}

interface Form {
  name: string;
  attributes: Map<string, string>;
  tree: string;
}

/** A line that is no `key = value` continues the value above it. Only `known` keys need no blank before the `=`. */
function readForm(text: string, known: (key: string) => boolean): Form {
  const rows = text.split(LINE_END),
    rule = rows.findLastIndex((row) => /^\s*--+\s*Combination Tree\s*--+\s*$/i.test(row));
  if (rule < 0) throw new BilletError("format", `the line "${RULE}" is missing`);
  const pairs: [string, string][] = [];
  for (const [at, row] of rows.slice(0, rule).entries()) {
    const spaced = row.search(/\S\s+=/), tight = row.split("=")[0];
    const key = row.includes("=") && known(tight.trim()) ? tight : row.slice(0, spaced + 1);
    if (key !== "") pairs.push([key.trim(), row.slice(row.indexOf("=", key.length) + 1)]);
    else if (pairs.length > 0) pairs.at(-1)![1] += `\n${row}`;
    else if (row.trim() !== "") throw new BilletError("format", `line ${at + 1} is not of the form "key = value"`);
  }
  const named = pairs.findIndex(([key]) => key === "name");
  return {
    name: named < 0 ? "" : pairs.splice(named, 1)[0][1].trim(),
    attributes: new Map(
      pairs.map(([key, value]): [string, string] => [key, value.trim()]).filter(([, value]) => value),
    ),
    tree: rows.slice(rule + 1).join("\n"),
  };
}

/** A typed value as it is stored, or `null` for one that means no attribute. */
function storedValue(key: string, value: string): string | null {
  if (key === "region") return /^r$/i.test(value) || parseBoolean(value, key) ? "R" : null;
  if (key === "inherit") return parseBoolean(value, key) ? "1" : null;
  if (key === "color" || key === "rgb") return parseColor(value).join("/");
  const doubt = misreading(key, value);
  if (doubt) throw new BilletError("invalid-argument", doubt);
  return value;
}

/**
 * Makes the changes by which `text` differs from the text of `name`, and returns warnings. What was left alone stays
 * as it is stored. A changed name makes a copy, which with `replace` may take the place of another object.
 */
export function applyCombinationText(db: Database, name: string, text: string, replace = false): string[] {
  const known = new Set(["name", ...STANDARD, ...Object.keys(db.has(name) ? db.attributes(name) : {})]);
  const [before, after] = [combinationText(db, name), text].map((each) => readForm(each, (key) => known.has(key)));
  if (after.name === "") throw new BilletError("format", "the name is empty");
  const target = after.name === before.name ? name : after.name;
  const removed = [...before.attributes.keys()].filter((key) => !after.attributes.has(key));
  const changed = [...after.attributes].filter(([key, value]) => before.attributes.get(key) !== value);
  const wordsOf = ({ tree }: Form): string => tree.trim().split(/\s+/).join(" ");
  const members = wordsOf(before) === wordsOf(after) ? undefined : memberLines(after.tree, db);
  db.transaction(() => {
    if (target !== name && replace && db.has(target)) db.delete(target);
    if (!db.has(name)) create(db, target, { type: "comb", members: [] });
    else if (target !== name) {
      requireFreeName(db, target);
      db.copy(name, target);
    }
    if (members) updateCombination(db, target, { members });
    if (removed.length > 0) changeAttributes(db, target, Object.fromEntries(removed.map((key) => [key, null])));
    for (const [key, value] of changed) changeAttributes(db, target, { [key]: storedValue(key, value) });
  });
  const missing = leavesOf(members ?? []).filter((leaf) => !db.has(leaf.name));
  return [...missing.map((leaf) => `${leaf.name} does not exist`), firstOperatorDoubt(members ?? []) ?? []].flat();
}
