/** Marks to and from BRL-CAD's plot3 files. */
import { BilletError } from "../../ffi/billet_error.ts";
import { Plot3Writer } from "../../webgpu/plot3.ts";
import { pointAt } from "../geometry/math/vector.ts";
import type { Vec3 } from "../geometry/objects/vectors.ts";
import { decodeNarrowText } from "../support/decode_text.ts";
import type { Mark, MarkLabel } from "./marks.ts";

const MOST_SHAPES = 5_000_000;
const CIRCLE_SIDES = 48;
const FIRST_COLOR: Vec3 = [255, 255, 0];

type Verb = "move" | "draw" | "line" | "point" | "space" | "circle" | "arc";

/** The letters of each command, with 2-D integers, 3-D integers, 2-D reals and 3-D reals; and its count of points. */
const VERBS: [Verb, letters: string, points: number][] = [
  ["move", "mMoO", 1],
  ["draw", "nNqQ", 1],
  ["point", "pPxX", 1],
  ["line", "lLvV", 2],
  ["space", "sSwW", 2],
  ["circle", "c-i-", 1.5],
  ["arc", "a-r-", 3],
];

const COMMANDS = new Map(
  VERBS.flatMap(([verb, letters, points]) =>
    [...letters].map((letter, form) => [letter, { verb, axes: 2 + form % 2, real: form > 1, points }] as const)
  ).filter(([letter]) => letter !== "-"),
);

interface Growing {
  color: Vec3;
  lines: number[];
  points: number[];
  labels: MarkLabel[];
}

/** One mark for each colour of a plot. What is 2-D lies in the plane z = 0. `name` is for errors. */
export function readPlot(bytes: Uint8Array, name: string): Mark[] {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length), marks = new Map<string, Growing>();
  const markOf = (color: Vec3): Growing =>
    marks.get(color.join()) ?? marks.set(color.join(), { color, lines: [], points: [], labels: [] }).get(color.join())!;
  let [at, shapes, mark, pen] = [0, 0, markOf(FIRST_COLOR), [0, 0, 0] as Vec3];
  const take = (count: number): number => {
    if (at + count > bytes.length) throw new BilletError("format", `${name} ends in the middle of a plot3 command`);
    return (at += count) - count;
  };
  while (at < bytes.length) {
    const start = at, letter = String.fromCharCode(bytes[at++]), command = COMMANDS.get(letter);
    if (letter === "C") mark = markOf(pointAt(bytes.subarray(take(3)), 0));
    else if (letter === "t" || letter === "f") {
      const end = bytes.indexOf(10, at), text = bytes.subarray(take((end < 0 ? bytes.length : end) + 1 - at), end);
      if (letter === "t") shapes += Math.sign(mark.labels.push({ text: decodeNarrowText(text), at: pen }));
    } else if (command) {
      const { verb, axes, real, points } = command, numbers: number[] = [];
      while (numbers.length < axes * points) {
        numbers.push(real ? data.getFloat64(take(8)) : data.getInt16(take(2), true));
      }
      if (verb === "space") continue;
      if (!numbers.every(Number.isFinite)) {
        throw new BilletError("format", `${name} has a coordinate that is not finite, at byte ${start}`);
      }
      const point = (index: number): Vec3 =>
        axes === 3 ? pointAt(numbers, index) : [numbers[2 * index], numbers[2 * index + 1], 0];
      const path = verb === "draw" ? [pen, point(0)] : verb === "line" ? [point(0), point(1)] : curveOf(verb, numbers);
      for (let end = 1; end < path.length; end++) mark.lines.push(...path[end - 1], ...path[end]);
      pen = path.at(-1) ?? point(0);
      if (verb === "point") mark.points.push(...pen);
      shapes += verb === "point" ? 1 : Math.max(0, path.length - 1);
    } else if (letter !== "e" && letter !== "F") {
      throw new BilletError("format", `${name} is not a binary plot3 file: byte ${start} is no command`);
    }
    if (shapes > MOST_SHAPES) {
      throw new BilletError("limit", `${name} has over ${MOST_SHAPES} lines, points and labels`);
    }
  }
  return [...marks.values()];
}

/** A circle is its centre and radius. An arc is its centre, and runs counter-clockwise from one point towards another. */
function curveOf(verb: Verb, [x, y, ...rest]: number[]): Vec3[] {
  if (verb !== "circle" && verb !== "arc") return [];
  const [start, end] = [0, 2].map((at) => verb === "arc" ? Math.atan2(rest[at + 1] - y, rest[at] - x) : 0);
  const radius = verb === "arc" ? Math.hypot(rest[0] - x, rest[1] - y) : rest[0];
  const sweep = end - start + (end > start ? 0 : 2 * Math.PI), sides = Math.ceil(CIRCLE_SIDES * sweep / (2 * Math.PI));
  return Array.from({ length: sides + 1 }, (_, step) => {
    const angle = start + sweep * step / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 0];
  });
}

/** A plot of marks, in 3-D reals. */
export function writePlot(marks: readonly Mark[]): Uint8Array<ArrayBuffer> {
  const plot = new Plot3Writer();
  for (const { color, lines = [], points = [], labels = [] } of marks) {
    plot.style(color, false);
    for (let end = 0; 3 * end < lines.length; end += 2) {
      plot.reals("V", [...pointAt(lines, end), ...pointAt(lines, end + 1)]);
    }
    for (let index = 0; 3 * index < points.length; index++) plot.reals("X", pointAt(points, index));
    for (const { text, at } of labels) {
      plot.reals("O", at);
      plot.text("t", text);
    }
  }
  return plot.finish();
}
