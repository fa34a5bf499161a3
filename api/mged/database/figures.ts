/** What the descriptions of objects share. */
import { length } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/mod.ts";
import { tidy } from "../numbers.ts";

/** How much to say: 0 is terse, 1 is usual, and 2 lists every face or point. */
export type Detail = 0 | 1 | 2;

/** Writes lengths in the database's units. */
export class Figures {
  readonly #mmPerUnit: number;

  constructor(mmPerUnit: number) {
    this.#mmPerUnit = mmPerUnit;
  }

  length(value: number): string {
    return tidy(value / this.#mmPerUnit);
  }

  vector(vector: readonly number[], separator = ", "): string {
    return `(${vector.map((part) => this.length(part)).join(separator)})`;
  }

  /** A vector and its length. */
  sized(label: string, vector: Vec3): string {
    return `${label} ${this.vector(vector)} mag=${this.length(length(vector))}`;
  }
}

/** For numbers that are not lengths. */
export const PLAIN: Figures = new Figures(1);

/** A title, the lines that are always given, and those that a terse listing leaves out. */
export type Description = [title: string, brief: string[], rest?: string[]];
