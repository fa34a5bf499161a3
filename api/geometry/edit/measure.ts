/** The volume, surface area and centroid of single solids. */
import { type Measured, solidCalls } from "../../../ffi/solid_calls.ts";
import { Database } from "../database.ts";
import { handleOf } from "../database/handle.ts";
import type { SketchObject, SolidObject, Vec3 } from "../objects/mod.ts";

/** What is known of a solid, in millimetres. */
export interface Measures {
  /** The volume. */
  volume?: number;
  /** The area of the surface. */
  area?: number;
  /** The centre of the volume. */
  centroid?: Vec3;
  /** What tracing it would warn of, if anything. */
  warnings?: string[];
}

/** The measures of a stored solid, and its warnings. */
export function measureStored(db: Database, name: string): Measured {
  return solidCalls.call("solid.measure", [handleOf(db), name]);
}

/**
 * Measures a solid, exactly or by a quadrature good to about ten digits. Types with no formula give nothing, an invalid
 * solid gives only a warning, and an extrusion needs its `sketch`.
 */
export function measure(solid: SolidObject, sketch?: SketchObject): Measures {
  using scratch = Database.inMemory();
  if (sketch) scratch.put("sketch", sketch);
  scratch.put("solid", sketch && "sketch" in solid ? { ...solid, sketch: "sketch" } : solid);
  const { measures, warnings } = measureStored(scratch, "solid");
  return warnings.length > 0 ? { ...measures, warnings } : measures ?? {};
}
