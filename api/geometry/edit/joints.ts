/** Joints, which turn and slide a member of a combination, and the files that describe them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { savedLines } from "../../support/saved_text.ts";
import { about, multiply, rotationAbout, translation } from "../math/matrix.ts";
import { length, scale, unit } from "../math/vector.ts";
import type { Matrix, Vec3 } from "../objects/mod.ts";
import { parseUnit } from "../units.ts";

const DEEPEST = 16;

/** One way in which a joint moves. Its values are degrees for a turn, and millimetres for a slide. */
export interface Freedom {
  kind: "rotate" | "translate";
  direction: Vec3;
  lower: number;
  upper: number;
  current: number;
  accepted: number;
}

export interface Joint {
  name: string;
  /** The path whose last member it moves. */
  path: string;
  /** The centre of its turns, in the space of that member. */
  location: Vec3;
  /** The turns, and then the slides, in the order in which they act. */
  freedoms: Freedom[];
}

/** `key words… ;` or `key words… { statements }`. */
interface Statement {
  line: number;
  key: string;
  words: string[];
  block: Statement[];
}

function fail(line: number, problem: string): never {
  throw new BilletError("format", `line ${line}: ${problem}`);
}

function statementsOf(input: string | Uint8Array): Statement[] {
  const blocks: Statement[][] = [[]];
  let [open, line]: [Statement | undefined, number] = [undefined, 1];
  for (const { number, text } of savedLines(input, { comments: true })) {
    line = number;
    for (const word of text.replace(/#.*/, "").match(/[{};]|[^\s{};=(),"]+/g) ?? []) {
      if (word === "{") {
        if (!open) fail(line, "a { has nothing before it");
        if (blocks.push(open.block) > DEEPEST) {
          throw new BilletError("limit", `line ${line}: blocks may nest ${DEEPEST} deep`);
        }
      } else if (word === "}") {
        if (blocks.length === 1) fail(line, "a } closes nothing");
        blocks.pop();
      }
      if ("{};".includes(word)) open = undefined;
      else if (open) open.words.push(word);
      else blocks.at(-1)!.push(open = { line, key: word, words: [], block: [] });
    }
  }
  return blocks.length === 1 ? blocks[0] : fail(line, "a } is missing");
}

/** The statements of a block by key. It must have the `needed` ones, and may have only those and the `others`. */
function entriesOf({ line, key, block }: Statement, needed: string[], others: string[]): Map<string, Statement> {
  const strange = block.find((each) => !needed.includes(each.key) && !others.includes(each.key));
  if (strange) fail(strange.line, `${strange.key} is none of ${[...needed, ...others].join(", ")}`);
  const entries = new Map(block.map((each) => [each.key, each])), missing = needed.find((each) => !entries.has(each));
  return missing ? fail(line, `this ${key} has no ${missing}`) : entries;
}

function numbersOf({ line, key, words }: Statement, factor: number, ...counts: number[]): number[] {
  const numbers = words.map((word) => factor * Number(word.replace(/INF$/, "Infinity")));
  const isLimit = ["limits", "lower", "upper"].includes(key);
  if (
    counts.includes(numbers.length) && numbers.every((each) => isLimit ? !Number.isNaN(each) : Number.isFinite(each))
  ) return numbers;
  fail(line, `${key} takes ${counts.join(" or ")} numbers and then a semicolon, not "${words.join(" ")}"`);
}

function freedomOf(statement: Statement, mmPerUnit: number): Freedom {
  const entries = entriesOf(statement, ["direction"], ["limits", "lower", "upper", "current", "accepted"]);
  const kind = statement.key as Freedom["kind"], factor = kind === "rotate" ? 1 : mmPerUnit;
  const limits = entries.has("limits") ? numbersOf(entries.get("limits")!, factor, 2, 3) : [];
  const value = (key: string, otherwise: number): number =>
    entries.has(key) ? numbersOf(entries.get(key)!, factor, 1)[0] : otherwise;
  const lower = value("lower", limits[0] ?? -Infinity), upper = value("upper", limits[1] ?? Infinity);
  const current = value("current", limits[2] ?? Math.min(Math.max(0, lower), upper));
  const direction = unit(numbersOf(entries.get("direction")!, 1, 3) as Vec3);
  if (!(length(direction) > 0)) fail(statement.line, "the direction is zero");
  if (!(lower <= current && current <= upper && Number.isFinite(current))) {
    fail(statement.line, "the current value is outside the limits");
  }
  return { kind, direction, lower, upper, current, accepted: value("accepted", current) };
}

/** Reads the joints of a file, and the names of its constraints. Lengths are in `mmPerUnit` until it names a unit. */
export function parseJoints(input: string | Uint8Array, mmPerUnit = 1): { joints: Joint[]; holds: string[] } {
  const joints: Joint[] = [], holds: string[] = [];
  for (const statement of statementsOf(input)) {
    const { line, key, words, block } = statement;
    if (key === "units") mmPerUnit = parseUnit(words.join(""));
    else if (key === "constraint") holds.push(words.join(" "));
    else if (key !== "joint" || words.length !== 1) {
      fail(line, `expected units, "joint NAME {" or constraint, not ${key}`);
    } else {
      const entries = entriesOf(statement, ["location"], ["arc", "path", "rotate", "translate"]);
      const path = (entries.get("arc") ?? entries.get("path") ?? fail(line, "this joint has no arc")).words.join("");
      const freedoms = ["rotate", "translate"].flatMap((kind) => block.filter((each) => each.key === kind));
      if (freedoms.length === 0) fail(line, "this joint has no rotate and no translate");
      joints.push({
        name: words[0],
        // A path has a - before its last name.
        path: entries.has("arc") ? path : path.replace(/-(?=[^/-]*$)/, "/"),
        location: numbersOf(entries.get("location")!, mmPerUnit, 3) as Vec3,
        freedoms: freedoms.map((each) => freedomOf(each, mmPerUnit)),
      });
    }
  }
  return { joints, holds };
}

/** Writes joints, with their current values, in millimetres. */
export function formatJoints(joints: readonly Joint[]): string {
  const list = (values: readonly number[]): string => values.join(", ").replaceAll("Infinity", "INF");
  return "units mm;\n" +
    joints.map(({ name, path, location, freedoms }) =>
      `joint ${name} {\n\tarc = ${path};\n\tlocation = (${list(location)});\n` +
      freedoms.map(({ kind, direction, lower, upper, current }) =>
        `\t${kind} {\n\t\tdirection = (${list(direction)});\n\t\tlimits = ${list([lower, upper, current])};\n\t}\n`
      ).join("") + "};\n"
    ).join("");
}

/** What a joint does to its member, before the member's own matrix acts. */
export function jointMatrix({ location, freedoms }: Joint): Matrix {
  const steps = freedoms.map(({ kind, direction, current }) =>
    kind === "rotate" ? rotationAbout(direction, current) : translation(scale(direction, current))
  );
  return about(location, multiply(...steps.reverse()));
}
