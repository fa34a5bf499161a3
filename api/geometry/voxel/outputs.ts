import { BilletError } from "../../../ffi/billet_error.ts";
import { sceneCalls, type VoxelPlan } from "../../../ffi/scene_calls.ts";
import { whole } from "../../support/checks.ts";
import { handleOf } from "../database/handle.ts";
import type { SceneContext } from "../scene/context.ts";
import type { VoxelField, VoxelizeOptions } from "./types.ts";

const STORE = /\.zarr[\\/]?$/i;
const SIMULATION_INPUT = /\.(mcnp|inp|i|h5|hdf5)$/i;

/** The field of a job that names none: the input of a simulation is made of materials, if the model has any. */
export function defaultField({ scene }: SceneContext, paths: readonly string[]): VoxelField {
  const wanted = paths.some((path) => SIMULATION_INPUT.test(path));
  return wanted && scene.regions.some((region) => region.materialId || region.materialName) ? "material" : "solid";
}

/** Refuses outputs that would replace the model or each other, and options that a shard cannot honour. */
export function checkOutputs({ database }: SceneContext, paths: readonly string[], options: VoxelizeOptions): void {
  const { shard, fractions } = options;
  if (shard) {
    whole("the shard's number", shard.index, 1, whole("the count of shards", shard.count));
    if (paths.length !== 1 || !STORE.test(paths[0]) || fractions !== undefined) {
      throw new BilletError("invalid-argument", "a shard writes one .zarr store and nothing else");
    }
  }
  const written = fractions === undefined ? paths : [...paths, fractions];
  const seen = new Set(written.length > 0 && database.path !== undefined ? [located(database.path)] : []);
  for (const path of written) {
    if (seen.has(located(path))) {
      throw new BilletError("invalid-argument", `${path} is the model or another output; give it another name`);
    }
    seen.add(located(path));
  }
}

function located(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return path;
  }
}

/** For a Zarr store, a digest of the model and of all that decides the values. */
export function jobDigest(
  { scene, database }: SceneContext,
  paths: readonly string[],
  plan: VoxelPlan,
  conservative: boolean,
): string | undefined {
  if (!paths.some((path) => STORE.test(path))) return undefined;
  const job = JSON.stringify([scene.objects, scene.solidCount, scene.regions.length, plan, conservative]);
  return sceneCalls.call("voxel.digest", [handleOf(database), job]);
}
