/** An object taken apart into the parameters and attributes that are compared one by one. */
import type { Database } from "../database.ts";
import { postfixOf } from "../database/members.ts";
import type { RawObject } from "../database/objects.ts";
import { getTclForm } from "../database/tcl_form.ts";
import { standardAttributes } from "../edit/attributes.ts";
import { IDENTITY } from "../math/matrix.ts";

/** What only rounding can make of a number of ordinary size. */
export const ROUNDING = 1e-8;
/** A value with more numbers than this is shown as their count. */
const MOST_SHOWN = 256;
/** The fields that hold counts, codes or indices, in which any difference counts. */
const EXACT = new Set(["faces", "tokens", "start", "end", "vertex", "data", "width", "length", "low", "high", "id"]);

/** One parameter or attribute. */
export interface Field {
  name: string;
  attribute: boolean;
  value: unknown;
  text(): string;
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at === a.length && at === b.length;
}

/** Whether two objects are stored alike, but for their names and whether they are hidden. */
export function sameRecord(a: RawObject, b: RawObject): boolean {
  return a.major === b.major && a.minor === b.minor && sameBytes(a.body, b.body) &&
    sameBytes(a.attributes, b.attributes);
}

/** The tree of a combination, in a form that is flat however deep it is. */
export function flatTree(db: Database, name: string): { tokens: Uint8Array; names: string[]; placed: unknown[] } {
  const { leaves, tokens } = postfixOf(db.get(name, "comb").members);
  return {
    tokens,
    names: leaves.map((leaf) => leaf.name),
    placed: leaves.map(({ matrix = IDENTITY }) => ({ matrix })),
  };
}

/** The fields of an object, under keys that tell an attribute from a parameter. A missing object has none. */
export function fieldsOf(db: Database, name: string): Map<string, Field> {
  const entry = db.entry(name), fields = new Map<string, Field>();
  if (!entry) return fields;
  const add = (name: string, attribute: boolean, value: unknown, text = (): string => textOf(value)): unknown =>
    fields.set(`${attribute ? "@" : "."}${name}`, { name, attribute, value, text });
  // The other fields of a combination are its attributes.
  if (entry.type === "comb") {
    add("type", false, "comb");
    add("members", false, flatTree(db, name), () => getTclForm(db, name, "tree").trim());
  } else for (const [key, value] of Object.entries(db.get(name))) if (value !== undefined) add(key, false, value);
  if (entry.hidden) add("hidden", false, true);
  for (const [key, value] of Object.entries(standardAttributes(db.attributes(name)))) {
    add(key, true, entry.type === "attributes" && key === "units" ? String(Number(value)) : value);
  }
  return fields;
}

function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  return JSON.stringify(value, (_, part) => {
    if (typeof part === "bigint") return String(part);
    if (!Array.isArray(part) && !ArrayBuffer.isView(part)) return part;
    const list = part as ArrayLike<unknown>;
    return list.length > MOST_SHOWN ? `${list.length} items` : Array.from(list);
  });
}

/** Whether two values of a field are equal, with real numbers free to differ by `tolerance`. */
export function sameValue(a: unknown, b: unknown, tolerance: number, key = ""): boolean {
  if (EXACT.has(key)) tolerance = 0;
  if (typeof a === "number" && typeof b === "number") return Object.is(a, b) || Math.abs(a - b) <= tolerance;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (Array.isArray(a) || ArrayBuffer.isView(a)) {
    const [first, second] = [a, b] as ArrayLike<unknown>[];
    if (first.length !== second.length || (key === "data" && a.constructor !== b.constructor)) return false;
    // Only the last column of a matrix holds lengths.
    const allowed = (at: number): number =>
      key === "matrix" && (at % 4 !== 3 || at === 15) ? Math.min(tolerance, ROUNDING) : tolerance;
    for (let at = 0; at < first.length; at++) if (!sameValue(first[at], second[at], allowed(at))) return false;
    return true;
  }
  const [first, second] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...first, ...second }).every((each) => sameValue(first[each], second[each], tolerance, each));
}
