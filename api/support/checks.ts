/** Checks on arguments and options. Each returns its value, or throws an error that names it. */
import { invalid } from "../../ffi/billet_error.ts";

function check<T>(name: string, value: T, valid: boolean, wanted: string): T {
  if (valid) return value;
  throw invalid(`${name} must be ${wanted}, not ${value}`);
}

export function finite(name: string, value: number): number {
  return check(name, value, Number.isFinite(value), "a finite number");
}

/** Checks several values at once, named by their keys. */
export function allFinite(values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) finite(name, value);
}

export function positive(name: string, value: number): number {
  return check(name, value, Number.isFinite(value) && value > 0, "a number above 0");
}

export function between(name: string, value: number, low: number, high: number): number {
  return check(name, value, typeof value === "number" && value >= low && value <= high, `from ${low} to ${high}`);
}

export function whole(name: string, value: number, low = 1, high = Infinity): number {
  const range = high === Infinity ? `of at least ${low}` : `from ${low} to ${high}`;
  return check(name, value, Number.isInteger(value) && value >= low && value <= high, `a whole number ${range}`);
}

export function oneOf<T extends string>(name: string, value: T, choices: readonly T[]): T {
  return check(name, value, choices.includes(value), `one of ${choices.join(", ")}`);
}

export function triple(
  name: string,
  value: readonly number[],
  each: (name: string, value: number) => number = finite,
): [number, number, number] {
  check(name, value, value?.length === 3, "three numbers");
  return [each(name, value[0]), each(name, value[1]), each(name, value[2])];
}

export function threadCount(threads: number | undefined): number | undefined {
  return threads === undefined ? undefined : whole("threads", threads, 1, 1024);
}
