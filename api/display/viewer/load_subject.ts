import { BilletError } from "../../../ffi/billet_error.ts";
import { Database } from "../../geometry/database.ts";
import { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import type { ViewerOptions } from "../open_viewer.ts";
import { Model } from "./model/model_subject.ts";
import type { Subject } from "./subject.ts";
import { VoxelSubject } from "./voxel_subject.ts";

const GRID_FILE = /\.(np[yz]|raw|mh[da]|vt[ir]|nrrd|zarr|png)[\\/]*$/i;

/** Reads what the viewer is to show. */
export async function loadSubject(
  source: string | VoxelGrid,
  options: ViewerOptions,
): Promise<Subject> {
  const { objects = [], files = [], material, materials = [], voxels, units, skipUnsupported, signal, onProgress } =
    options;
  if (typeof source !== "string" || GRID_FILE.test(source)) {
    if (objects.length > 0) throw new BilletError("invalid-argument", "a voxel grid has no objects to choose from");
    if (files.length > 0 || voxels) {
      throw new BilletError("invalid-argument", "a voxel grid cannot be shown with other files");
    }
    return typeof source === "string" ? new VoxelSubject(await VoxelGrid.load(source), true) : new VoxelSubject(source);
  }
  const grid = typeof voxels === "string" ? await VoxelGrid.load(voxels) : voxels;
  const reading = { units, skipUnsupported, signal, onProgress };
  const database = files.length > 0
    ? await Database.openTogether([{ path: source, objects, material }, ...files], reading)
    : await Database.open(source, { ...reading, readOnly: true });
  try {
    if (files.length > 0) return await Model.of(database, { ...options, objects: [] }, grid);
    const whole = material === undefined ? [] : [{ part: "*", material }];
    return await Model.of(database, { ...options, materials: [...whole, ...materials] }, grid);
  } catch (error) {
    database.close();
    throw error;
  }
}
