/** The items of the edit menus. Each changes a draft, which is a private copy of the solid, in the solid's own space. */
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { distance, length, withLength } from "../../geometry/math/vector.ts";
import type { Matrix, SolidObject, Vec3 } from "../../geometry/objects/mod.ts";

/** A solid that an item may change in place, and the indices of the points of it that are selected. */
export interface Draft<Solid> {
  solid: Solid;
  picked: number[];
}

/** Sets one quantity, which may also be scaled. */
export interface SizeItem<Solid> {
  kind: "length" | "ratio";
  label: string;
  zeroAllowed?: boolean;
  get(draft: Draft<Solid>): number;
  set(draft: Draft<Solid>, value: number): void;
}

/** Moves, adds or selects something at a point. `get` says where that is now. */
export interface PointItem<Solid> {
  kind: "point";
  label: string;
  /** For an edge of an arb, its corners. */
  edge?: [number, number];
  get(draft: Draft<Solid>): Vec3;
  set(draft: Draft<Solid>, point: Vec3): void;
}

/** Turns a part of the solid. */
export interface TurnItem<Solid> {
  kind: "turn";
  label: string;
  /** For a face of an arb, its corners. */
  face?: string;
  turn(draft: Draft<Solid>, rotation: Matrix): void;
}

/** Takes words of its own kind. Lengths among them are multiplied by `mmPerUnit`. */
export interface WordsItem<Solid> {
  kind: "words";
  label: string;
  set(draft: Draft<Solid>, words: string[], mmPerUnit: number): void;
}

/** Acts as soon as it is chosen. */
export interface ActionItem<Solid> {
  kind: "action";
  label: string;
  run(draft: Draft<Solid>): void;
}

/** Opens another menu. */
export interface SubmenuItem<Solid> {
  kind: "menu";
  label: string;
  menu: Menu<Solid>;
}

export type MenuItem<Solid = SolidObject> =
  | SizeItem<Solid>
  | PointItem<Solid>
  | TurnItem<Solid>
  | WordsItem<Solid>
  | ActionItem<Solid>
  | SubmenuItem<Solid>;

export interface Menu<Solid = SolidObject> {
  title: string;
  items: MenuItem<Solid>[];
  /** Throws if an edit has broken the rules of the type. */
  check?(solid: Solid): void;
}

/** The fields of a solid that hold a value of some type. */
export type Field<Solid, Value> = {
  [Key in keyof Solid]-?: Solid[Key] extends Value | undefined ? Key : never;
}[keyof Solid];

/** An item that gives some vectors one length. */
export function vectorLength<Solid>(label: string, ...fields: Field<Solid, Vec3>[]): SizeItem<Solid> {
  return {
    kind: "length",
    label,
    get: ({ solid }) => length(solid[fields[0]] as Vec3),
    set({ solid }, value) {
      for (const field of fields) {
        checkGeometry(
          length(solid[field] as Vec3) > 0,
          `${String(field).toUpperCase()} is zero, so it has no direction`,
        );
        (solid[field] as Vec3) = withLength(solid[field] as Vec3, value);
      }
    },
  };
}

/** An item that sets a number. */
export function scalar<Solid>(
  label: string,
  field: Field<Solid, number>,
  kind: "length" | "ratio" = "length",
): SizeItem<Solid> {
  return {
    kind,
    label,
    get: ({ solid }) => solid[field] as number | undefined ?? 0,
    set: ({ solid }, value) => void ((solid[field] as number) = value),
  };
}

/** The index of the point that is nearest to `target`. */
export function nearest(points: readonly Vec3[], target: Vec3): number {
  checkGeometry(points.length > 0, "there is nothing to select");
  return points.reduce((best, point, at) => distance(point, target) < distance(points[best], target) ? at : best, 0);
}

/** The selected indices, which must be `count` in number. `advice` names the item that selects them. */
export function selection({ picked }: Draft<unknown>, count: number, advice: string): number[] {
  checkGeometry(picked.length === count, `nothing of that kind is selected; use "${advice}" first`);
  return picked;
}

/** Reads whole numbers within a range. */
export function wholeNumbers(words: string[], count: number, least: number, most = Infinity): number[] {
  const numbers = words.map(Number);
  const range = most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`;
  const fit = numbers.length === count && numbers.every((n) => Number.isInteger(n) && n >= least && n <= most);
  checkGeometry(fit, `this takes ${count === 1 ? "a whole number" : `${count} whole numbers`} ${range}`);
  return numbers;
}

/** Reads one of some names, given as itself or by its number counted from `first`. */
export function oneOf<const Name extends string>([word = ""]: string[], names: readonly Name[], first: number): Name {
  const name = names.find((each) => each === word) ?? names[Number(word) - first];
  checkGeometry(name, `this takes one of ${names.map((each, at) => `${at + first} (${each})`).join(", ")}`);
  return name;
}
