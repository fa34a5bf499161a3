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
  { objects = [], files = [], units, skipUnsupported, signal, onProgress }: ViewerOptions,
): Promise<Subject> {
  if (typeof source !== "string" || GRID_FILE.test(source)) {
    if (objects.length > 0) throw new BilletError("invalid-argument", "a voxel grid has no objects to choose from");
    if (files.length > 0) throw new BilletError("invalid-argument", "a voxel grid cannot be shown with other files");
    return typeof source === "string" ? new VoxelSubject(await VoxelGrid.load(source), true) : new VoxelSubject(source);
  }
  const reading = { units, skipUnsupported, signal, onProgress };
  const database = files.length > 0
    ? await Database.openTogether([{ path: source, objects }, ...files], reading)
    : await Database.open(source, { ...reading, readOnly: true });
  try {
    return await ModelSubject.of(database, files.length > 0 ? [] : objects, { signal, onProgress });
  } catch (error) {
    database.close();
    throw error;
  }
}
