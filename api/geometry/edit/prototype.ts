/** The starting shapes of MGED's `make`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { solidCalls } from "../../../ffi/solid_calls.ts";
import { unpackSolids } from "../database/wire.ts";
import type { SolidObject, Vec3 } from "../objects/mod.ts";
import { MADE_AS } from "../objects/words.ts";
import { requirePositive } from "./shapes.ts";

/** A solid to start editing from, about `size` millimetres across. An extrusion's `sketch` is left for the caller. */
export function prototype(type: string, center: Vec3 = [0, 0, 0], size = 1000): SolidObject {
  if (!MADE_AS.includes(type)) {
    throw new BilletError("invalid-argument", `cannot make a "${type}"; the types are ${MADE_AS.join(" ")}`);
  }
  requirePositive({ size });
  const { value, buffers } = solidCalls.exchange("solid.prototype", [type, center, size]);
  return unpackSolids(value, buffers)[0];
}
