import { BilletError } from "../../../ffi/billet_error.ts";
import { Database } from "../../geometry/database.ts";
import { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import type { ViewerOptions } from "../open_viewer.ts";
import { ModelSubject } from "./model_subject.ts";
import type { Subject } from "./subject.ts";
import { VoxelSubject } from "./voxel_subject.ts";

const GRID_FILE = /\.(np[yz]|raw|mh[da]|vt[ir]|nrrd|zarr|png)[\\/]*$/i;

/** Reads what the viewer is to show. */
export async function loadSubject(
  source: string | VoxelGrid,
  { objects = [], units, skipUnsupported, signal, onProgress }: ViewerOptions,
): Promise<Subject> {
  if (typeof source !== "string" || GRID_FILE.test(source)) {
    if (objects.length > 0) throw new BilletError("invalid-argument", "a voxel grid has no objects to choose from");
    return typeof source === "string" ? new VoxelSubject(await VoxelGrid.load(source), true) : new VoxelSubject(source);
  }
  const database = await Database.open(source, { readOnly: true, units, skipUnsupported, signal, onProgress });
  try {
    return new ModelSubject(database, objects);
  } catch (error) {
    database.close();
    throw error;
  }
}
