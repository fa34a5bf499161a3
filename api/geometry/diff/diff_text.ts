/** Differences as lines of text, in the marks of BRL-CAD's `gdiff`. */
import type { Change, FieldDifference, ObjectDifference } from "./diff.ts";

const MARKS = { added: "A", deleted: "D", modified: "M", conflict: "C", unchanged: " " } as const;

function markOf({ change, side }: Change, withSide: boolean): string {
  return `${MARKS[change]}${side && withSide ? `(${side[0].toUpperCase()})` : ""}`;
}

function fieldLines(object: string, field: FieldDifference): string[] {
  const { name, attribute, change, side, left, right, ancestor } = field;
  const line = (mark: string, value = "(none)"): string =>
    `${mark} "${object}" ${name}(${attribute ? "a" : "p"}): ${value}`;
  if (change === "conflict") return [line("C(A)", ancestor), line("C(L)", left), line("C(R)", right)];
  if (!side) return change === "modified" ? [line("-", left), line("+", right)] : [line(MARKS[change], left ?? right)];
  return [line(markOf(field, true), (side === "right" ? right : left) ?? ancestor)];
}

/** A line for each object. A `detail` of 1 gives the fields of those that were modified, and 2 those of all. */
export function formatDifferences(differences: readonly ObjectDifference[], detail = 0): string {
  return differences.flatMap((object) => {
    const { name, change, fields } = object, whole = change === "added" || change === "deleted";
    const heading = `${markOf(object, whole)} ${name}`;
    if (fields.length === 0 || detail < (whole ? 2 : 1)) return [heading];
    return [...change === "conflict" ? [heading] : [], ...fields.flatMap((field) => fieldLines(name, field))];
  }).map((line) => `${line}\n`).join("");
}
