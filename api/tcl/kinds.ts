/** The kinds of argument: how each is read, and what a handler gets for it. */
import { invalid } from "../../ffi/billet_error.ts";
import { parseBoolean, parseColor, parseInteger, parseNumber, parseNumbers } from "./numbers.ts";

/** A session whose commands take lengths. */
export interface Measured {
  readonly unit: { toMm(length: number): number };
}

type Triple = [number, number, number];

/** What each named kind gives. Angles are degrees. A length or a point is typed in the session's unit, and given in mm. */
interface Values {
  object: string;
  file: string;
  boolean: boolean;
  integer: number;
  number: number;
  angle: number;
  length: number;
  point: Triple;
  vector: Triple;
  angles: Triple;
  rgb: Triple;
  matrix: number[];
}

/** What is given for `label`, `label:kind`, `label:least..most`, `label:one|other` or `x,y:kind`. */
export type ValueOf<Text extends string> = Text extends `${infer Label}:${infer Name}`
  ? Label extends `${string},${string},${string},${string}` ? number[]
  : Label extends `${string},${string},${string}` ? Triple
  : Label extends `${string},${string}` ? [number, number]
  : Name extends keyof Values ? Values[Name]
  : Name extends `${string}..${string}` ? number
  : Choices<Name>
  : Text extends keyof Values ? Values[Text]
  : string;

/** The words of `a|b|c`. */
export type Choices<Text extends string> = Text extends `${infer One}|${infer Rest}` ? One | Choices<Rest> : Text;

/** What may stand at a place on a command line: one of some words, an object, a file, or either of those. */
export type Expected = readonly string[] | "object" | "file" | "name";

/** One argument's kind. */
export interface Kind {
  /** How a usage line shows it. */
  shown: string;
  /** How many numbers it is, if several. They may be separate words or one list. */
  count?: number;
  expected: Expected;
  /** `what` names it in an error. */
  read(text: string, what: string, session: Measured): unknown;
}

const READERS: Record<string, Kind["read"]> = {
  boolean: parseBoolean,
  integer: (text, what) => parseInteger(text, what),
  number: parseNumber,
  angle: parseNumber,
  length: (text, what, { unit }) => unit.toMm(parseNumber(text, what)),
};

const GROUPS: Record<string, Kind> = {
  point: numbers("x y z", 3, true),
  vector: numbers("x y z", 3),
  angles: numbers("xdeg ydeg zdeg", 3),
  rgb: { ...numbers("r g b", 3), read: (text) => parseColor(text) },
  matrix: numbers("m0 … m15", 16),
};

function numbers(shown: string, count: number, areLengths = false): Kind {
  const read: Kind["read"] = (text, what, session) => {
    const values = parseNumbers(text, what, count), unit = areLengths && session.unit;
    return unit ? values.map((value) => unit.toMm(value)) : values;
  };
  return { shown, count, expected: [], read };
}

/** The kind that a declaration such as `height:length` gives. A bare label is any word, unless it names a kind. */
export function kindOf(text: string): Kind {
  const [label, name = label] = text.split(":"), parts = label.split(",");
  if (parts.length > 1) return numbers(parts.join(" "), parts.length, name === "length");
  if (Object.hasOwn(GROUPS, name)) return GROUPS[name];
  if (Object.hasOwn(READERS, name)) return { shown: label, expected: [], read: READERS[name] };
  if (name === "object" || name === "file") return { shown: label, expected: name, read: (word) => word };
  if (name === label) return { shown: label, expected: "name", read: (word) => word };
  if (name.includes("..")) {
    const [least, most] = name.split("..").map((limit) => limit === "" ? undefined : Number(limit));
    return { shown: label, expected: [], read: (word, what) => parseInteger(word, what, least, most) };
  }
  const choices = name.split("|");
  const read: Kind["read"] = (word, what) => {
    if (choices.includes(word)) return word;
    throw invalid(`${what} must be one of ${choices.join(", ")}, not "${word}"`);
  };
  return { shown: name, expected: choices, read };
}
