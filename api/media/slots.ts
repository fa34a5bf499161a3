/** Checks the values that slots are set to. */
import { BilletError } from "../../ffi/billet_error.ts";

/** Says what a slot takes, if `value` is not that. */
export type Rule = (value: unknown) => string | undefined;

/** For each slot, its default and its rule. A slot with no default may be unset again with `undefined`. */
export type SlotTable<Slots> = { [Name in keyof Required<Slots>]: readonly [fallback: Slots[Name], rule: Rule] };

export function rule(wanted: string, test: (value: unknown) => boolean): Rule {
  return (value) => test(value) ? undefined : wanted;
}

export function numberFrom(least: number, most: number): Rule {
  return rule(`a number from ${least} to ${most}`, (it) => typeof it === "number" && it >= least && it <= most);
}

export function oneOf(...words: string[]): Rule {
  return rule(words.join(" or "), (it) => words.includes(it as string));
}

export const FINITE: Rule = rule("a finite number", Number.isFinite);
export const COUNT: Rule = rule("a whole number from 0 to 2^31 - 1", (it) => it === (Number(it) | 0) && it >= 0);
export const TEXT: Rule = rule("a string", (it) => typeof it === "string");
export const FLAG: Rule = rule("true or false", (it) => typeof it === "boolean");
export const FUNCTION: Rule = rule("a function", (it) => typeof it === "function");

/** Throws unless `value` obeys `rule`. */
export function checkSlot(name: string, value: unknown, rule: Rule): void {
  const wanted = rule(value);
  if (wanted) throw new BilletError("invalid-argument", `${name} must be ${wanted}, not "${value}"`);
}

/** `slots`, or else the defaults, with `changes`. An `undefined` gives a slot its default. */
export function withChanges<Slots>(table: SlotTable<Slots>, changes: Partial<Slots>, slots?: Slots): Readonly<Slots> {
  const names = Object.keys(table) as (keyof Slots & string)[];
  const unknown = Object.keys(changes).find((name) => !Object.hasOwn(table, name));
  if (unknown) throw new BilletError("invalid-argument", `there is no slot ${unknown}; use ${names.join(", ")}`);
  const merged = { ...slots, ...changes } as Slots;
  for (const name of names) {
    const [fallback, rule] = table[name];
    if (merged[name] === undefined) merged[name] = fallback;
    else checkSlot(name, merged[name], rule);
  }
  return Object.freeze(merged);
}
