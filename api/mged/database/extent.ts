import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { CommandContext } from "../../tcl/command.ts";

/** The box around some objects. */
export function extentOf(db: Database, paths: string[], air: boolean, context: CommandContext): Bounds {
  using scene = db.scene(paths, { air, skipUnsupported: true });
  scene.warnings.forEach((warning) => context.warn(`${context.name}: ${warning}`));
  if (!scene.extent) throw new BilletError("invalid-geometry", `${paths.join(", ")} has nothing finite in it`);
  return scene.extent;
}
