/** Argument checks that the Tcl3D modules share. */
import { BilletError } from "../../ffi/billet_error.ts";

/** The error for a bad argument. */
export function invalid(message: string): BilletError {
  return new BilletError("invalid-argument", message);
}

/** Throws unless every value is a finite number. The keys name the values in the message. */
export function checkFinite(values: Record<string, number>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throw invalid(`${name} must be a finite number, not ${value}`);
  }
}

/** Returns `value` if it is a whole number from `low` to `high`. */
export function checkInteger(name: string, value: number, low: number, high: number): number {
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw invalid(`${name} must be a whole number from ${low} to ${high}, not ${value}`);
}
