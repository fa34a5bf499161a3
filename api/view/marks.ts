import type { Vec3 } from "../geometry/objects/vectors.ts";

/** A text whose lower left corner is at a model point. */
export interface MarkLabel {
  text: string;
  at: Vec3;
}

/** Lines, points and labels of one colour that belong to no object. Coordinates are the model's, in millimetres. */
export interface Mark {
  color: Vec3;
  /** Six numbers a line. */
  lines?: ArrayLike<number>;
  /** Three numbers a point. */
  points?: ArrayLike<number>;
  labels?: readonly MarkLabel[];
}

/** Six hexadecimal digits. */
export function hexOf(color: Vec3): string {
  return Uint8Array.from(color).toHex();
}

/** The separate lines that join the points of each polyline. */
export function linesOf(polylines: readonly (readonly Vec3[])[]): number[] {
  return polylines.flatMap((points) => points.slice(1).flatMap((point, index) => [...points[index], ...point]));
}

/** What is on display besides objects. MGED calls them phony solids. */
export class Marks {
  /** Called after each change. */
  onChange: (() => void) | undefined;
  readonly #marks = new Map<string, { stem: string; mark: Mark }>();

  get names(): string[] {
    return [...this.#marks.keys()];
  }

  get all(): Mark[] {
    return Array.from(this.#marks.values(), ({ mark }) => mark);
  }

  /** Shows one mark under this very name, in place of any that has it. */
  set(name: string, mark: Mark): void {
    this.#marks.set(name, { stem: name, mark });
    this.onChange?.();
  }

  /** Shows marks of different colours in place of all those of this stem. Each is named by the stem and its colour. */
  show(stem: string, marks: readonly Mark[]): void {
    this.remove(stem);
    for (const mark of marks) {
      if (!mark.lines?.length && !mark.points?.length && !mark.labels?.length) continue;
      const name = stem + hexOf(mark.color), same = this.#marks.get(name)?.mark;
      this.#marks.set(name, { stem, mark: same ? joinMarks(same, mark) : mark });
    }
    this.onChange?.();
  }

  /** Takes off the mark of this name, or all those of this stem. */
  remove(name: string): void {
    for (const [each, { stem }] of this.#marks) if (each === name || stem === name) this.#marks.delete(each);
    this.onChange?.();
  }

  clear(): void {
    this.#marks.clear();
    this.onChange?.();
  }
}

function joinMarks(first: Mark, second: Mark): Mark {
  const both = (key: "lines" | "points"): number[] =>
    Array.from(first[key] ?? []).concat(Array.from(second[key] ?? []));
  const labels = [...first.labels ?? [], ...second.labels ?? []];
  return { color: first.color, lines: both("lines"), points: both("points"), labels };
}
