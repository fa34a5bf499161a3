import { BilletError } from "../../../ffi/billet_error.ts";
import { sceneCalls, type VoxelPlan } from "../../../ffi/scene_calls.ts";
import { between, oneOf, threadCount, whole } from "../scene/checks.ts";
import type { SceneContext } from "../scene/context.ts";
import type { FieldValues } from "./field_values.ts";
import { describeShape, layOut, voxelCount } from "./layout.ts";
import type { VoxelField, VoxelizeOptions, VoxelSummary } from "./types.ts";
import { VoxelGrid } from "./voxel_grid.ts";

const MAX_DETAIL = 256;
const MAX_RAYS = 2 ** 36;
const MAX_BYTES_IN_MEMORY = 2 ** 32;
const MAX_LAYER_BYTES = 2 ** 32;
const ARRAYS = {
  solid: Uint8Array,
  fill: Float32Array,
  region: Uint32Array,
  material: Uint32Array,
  density: Float32Array,
};

type Plan = VoxelPlan & { field: VoxelField };

/** See `Scene.voxelize`. */
export async function voxelize(context: SceneContext, options: VoxelizeOptions): Promise<VoxelGrid> {
  const plan = planFor(context, options);
  if (voxelCount(plan.shape) * ARRAYS[plan.field].BYTES_PER_ELEMENT > MAX_BYTES_IN_MEMORY) {
    throw new BilletError("limit", `${describeShape(plan.shape)}; the limit in memory is 4 GiB, so use voxelizeTo`);
  }
  const data = new ARRAYS[plan.field](voxelCount(plan.shape));
  return new VoxelGrid(await run(context, plan, options, [], [data]), data);
}

/** See `Scene.voxelizeTo`. */
export function voxelizeTo(context: SceneContext, paths: string[], options: VoxelizeOptions): Promise<VoxelSummary> {
  const plan = planFor(context, options);
  if (paths.length > 0 && plan.shape[0] * plan.shape[1] * ARRAYS[plan.field].BYTES_PER_ELEMENT > MAX_LAYER_BYTES) {
    throw new BilletError("limit", `${describeShape(plan.shape)}; the limit for one z layer is 4 GiB`);
  }
  return run(context, plan, options, paths, []);
}

function planFor({ scene }: SceneContext, options: VoxelizeOptions): Plan {
  const plan = {
    ...layOut(scene.bounds, options),
    field: oneOf("field", options.field ?? "solid", Object.keys(ARRAYS) as VoxelField[]),
    detail: whole("detail", options.detail ?? 1, 1, MAX_DETAIL),
    threshold: between("threshold", options.threshold ?? 0.5, 0, 1),
  };
  const rays = plan.shape[1] * plan.shape[2] * plan.detail ** 2;
  if (rays > MAX_RAYS) {
    throw new BilletError(
      "limit",
      `${describeShape(plan.shape)}, of ${rays.toPrecision(3)} rays; the limit is 2^36 rays`,
    );
  }
  return plan;
}

async function run(
  context: SceneContext,
  plan: Plan,
  options: VoxelizeOptions,
  outputs: string[],
  memory: ArrayBufferView[],
): Promise<VoxelSummary> {
  const { shape, origin, size, field } = plan;
  const { legend, warnings, ...values }: FieldValues = field === "solid" || field === "fill"
    ? { legend: [], warnings: [] }
    : (await import("./field_values.ts")).fieldValues(context, field, options.densityFile);
  if (!options.shape && !context.scene.extent) {
    warnings.push(`${context.scene.objects.join(", ")} has no finite region, so the grid spans only −1 to 1 mm`);
  } else if (!options.shape && context.scene.infinite) {
    warnings.push("a region is infinite; the grid covers the finite ones, and cuts it off");
  }
  const request = {
    scene: context.handle,
    plan: { ...plan, ...values },
    legend,
    outputs,
    threads: threadCount(options.threads),
  };
  const { value } = await sceneCalls.job("voxel.run", request, options, memory);
  return { shape, origin, size, field, ...value, legend, warnings };
}
