/** Writes small IGES files. */
import type { Vec3 } from "../../api/geometry/mod.ts";

interface Entry {
  form?: number;
  matrix?: number;
  color?: number;
  status?: string;
  label?: string;
}

export const hollerith = (text: string) => `${text.length}H${text}`;

export class Iges {
  #entities: [kind: number, parameters: unknown[], Entry][] = [];

  /** `unit` is the flag and the name of the global section. */
  constructor(readonly unit = "2,2HMM") {}

  /** What will point to the next entity. */
  get next(): number {
    return 2 * this.#entities.length + 1;
  }

  add(kind: number, parameters: unknown[], entry: Entry = {}): number {
    return 2 * this.#entities.push([kind, parameters.flat(Infinity), entry]) - 1;
  }

  /** An entity that is only a part of another. */
  part(kind: number, parameters: unknown[], entry: Entry = {}): number {
    return this.add(kind, parameters, { status: "00010000", ...entry });
  }

  list(kind: number, members: number[], entry: Entry = {}): number {
    return this.add(kind, [members.length, members], entry);
  }

  /** The parameters that give an entity a name, to follow its own. */
  named(name: string): number[] {
    return [0, 1, this.part(406, [1, hollerith(name)], { form: 15 })];
  }

  polygon(points: Vec3[]): number {
    return this.list(102, points.map((point, at) => this.part(110, [point, points[(at + 1) % points.length]])));
  }

  /** A trimmed surface, whose borders are each a curve in parameter space, one in space, or both. */
  trimmed(surface: number, borders: [flat: number, own: number][], entry: Entry = {}): number {
    const loops = borders.map((curves) => this.part(142, [0, surface, curves, 0]));
    return this.add(144, [surface, 1, loops.length - 1, loops], entry);
  }

  /** The six trimmed planes of a box. Their loops do not all run the same way. */
  box(low: Vec3, high: Vec3, entry: Entry = {}): number[] {
    return [0, 1, 2].flatMap((axis) =>
      [low, high].map((side) => {
        const corner = (a: Vec3, b: Vec3) =>
          side.with((axis + 1) % 3, a[(axis + 1) % 3]).with((axis + 2) % 3, b[(axis + 2) % 3]) as Vec3;
        const border = this.polygon([corner(low, low), corner(high, low), corner(high, high), corner(low, high)]);
        return this.trimmed(this.part(108, [[0, 0, 0].with(axis, 1), side[axis], 0, 0, 0, 0, 0]), [[0, border]], entry);
      })
    );
  }

  toString(): string {
    const numbered = (letter: string, lines: string[]) =>
      lines.map((line, at) => line.padEnd(72) + letter + String(at + 1).padStart(7) + "\n").join("");
    const fields = (...values: unknown[]) => values.map((value) => String(value).padStart(8)).join("");
    const directory: string[] = [], parameters: string[] = [];
    for (const [kind, values, { form = 0, matrix = 0, color = 0, status = "00000000", label = "" }] of this.#entities) {
      const lines = `${[kind, ...values].join()};`.match(/.{1,63}[,;]/g)!, pointer = fields(directory.length + 1);
      directory.push(fields(kind, parameters.length + 1, 0, 0, 0, 0, matrix, 0, status));
      directory.push(fields(kind, 0, color, lines.length, form, "", "", label, 0));
      for (const line of lines) parameters.push(line.padEnd(64) + pointer);
    }
    const global = [`1H,,1H;,,,,,32,38,6,308,15,,1.,${this.unit},1,1.,,1D-6;`];
    return numbered("S", ["A test"]) + numbered("G", global) + numbered("D", directory) + numbered("P", parameters) +
      numbered("T", [""]);
  }
}
