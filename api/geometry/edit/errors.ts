import { BilletError } from "../../../ffi/billet_error.ts";

/** Throws an error of code `invalid-geometry` unless `rule` holds. */
export function checkGeometry(rule: unknown, message: string): asserts rule {
  if (!rule) throw new BilletError("invalid-geometry", message);
}
