import { BilletError } from "../../../ffi/billet_error.ts";
import { sceneCalls, type VoxelPlan } from "../../../ffi/scene_calls.ts";
import { holdInput, shareInputs } from "../../files/mod.ts";
import { between, oneOf, threadCount, whole } from "../../support/checks.ts";
import { isTightByDefault } from "../database/handle.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import type { FieldValues } from "./field_values.ts";
import { describeShape, voxelCount } from "./layout.ts";
import { checkOutputs, defaultField, jobDigest, losWarnings, wantsMixtures, writerOptions } from "./outputs.ts";
import { layOutScene, roundingWarnings } from "./tight.ts";
import type { LostRegion, VoxelField, VoxelizeOptions, VoxelSummary } from "./types.ts";
import { ARRAYS, VoxelGrid } from "./voxel_grid.ts";
import type { DeckSummary } from "./writer_options.ts";

const MAX_DETAIL = 256;
const MAX_RAYS = 2 ** 36;
const MAX_BYTES_IN_MEMORY = 2 ** 32;
const MAX_LAYER_BYTES = 2 ** 32;
const NOTHING = new Uint8Array();

type Plan = VoxelPlan & { field: VoxelField };

/** See `Scene.voxelize`. */
export async function voxelize(context: SceneContext, options: VoxelizeOptions): Promise<VoxelGrid> {
  const plan = planFor(context, options);
  if (voxelCount(plan.shape) * ARRAYS[plan.field].BYTES_PER_ELEMENT > MAX_BYTES_IN_MEMORY) {
    throw new BilletError("limit", `${describeShape(plan.shape)}; the limit in memory is 4 GiB, so use voxelizeTo`);
  }
  const data = new ARRAYS[plan.field](voxelCount(plan.shape));
  return new VoxelGrid(await run(context, plan, options, [], data), data);
}

/** See `Scene.voxelizeTo`. */
export function voxelizeTo(context: SceneContext, paths: string[], options: VoxelizeOptions): Promise<VoxelSummary> {
  const plan = planFor(context, { ...options, field: options.field ?? defaultField(context, paths) });
  if (paths.length > 0 && plan.shape[0] * plan.shape[1] * ARRAYS[plan.field].BYTES_PER_ELEMENT > MAX_LAYER_BYTES) {
    throw new BilletError("limit", `${describeShape(plan.shape)}; the limit for one z layer is 4 GiB`);
  }
  return run(context, plan, options, paths);
}

function isTight(context: SceneContext, options: VoxelizeOptions): boolean {
  return options.tight ?? isTightByDefault(context.database);
}

function planFor(context: SceneContext, options: VoxelizeOptions): Plan {
  const plan = {
    ...layOutScene(context.scene, options, isTight(context, options)),
    field: oneOf("field", options.field ?? "solid", Object.keys(ARRAYS) as VoxelField[]),
    detail: whole("detail", options.detail ?? 1, 1, MAX_DETAIL),
    threshold: between("threshold", options.threshold ?? (options.conservative ? 0 : 0.5), 0, 1),
  };
  if (options.conservative && (plan.threshold > 0 || plan.field === "fill" || plan.field === "density")) {
    throw new BilletError(
      "invalid-argument",
      "a conservative grid has no threshold, and its field is solid, region or material",
    );
  }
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
  memory: ArrayBufferView = NOTHING,
): Promise<VoxelSummary> {
  const { scene, database, handle } = context;
  const { shape, origin, size, field } = plan;
  const { shard, conservative = false, densityFile } = options;
  checkOutputs(context, outputs, options);
  using _table = holdInput(densityFile);
  using _nuclides = holdInput(typeof options.compositions === "string" ? options.compositions : undefined),
    _shared = shareInputs();
  const valuesOf = async (field: VoxelField): Promise<FieldValues> =>
    field === "solid" || field === "fill"
      ? { legend: [], warnings: [] }
      : (await import("./field_values.ts")).fieldValues(context, field, densityFile);
  const { legend, warnings, ...values } = await valuesOf(field);
  if (!options.shape && !scene.extent) {
    warnings.push(`${scene.objects.join(", ")} has no finite region, so the grid spans only −1 to 1 mm`);
  } else if (!options.shape && scene.infinite) {
    warnings.push("a region is infinite; the grid covers the finite ones, and cuts it off");
  }
  if (!isTight(context, options)) warnings.push(...roundingWarnings(scene, options, plan));
  const { fractions } = options;
  const mixed = fractions !== undefined || wantsMixtures(outputs, options) ? await valuesOf("material") : undefined;
  const writing = await writerOptions(outputs, options, mixed?.legend ?? legend);
  warnings.push(...losWarnings(context, outputs, options));
  const complete = { ...plan, ...values };
  const job = jobDigest(context, outputs, complete, conservative);
  const request = {
    scene: handle,
    plan: complete,
    legend,
    job,
    outputs,
    shard,
    fractions,
    materialLabels: mixed?.labels,
    materials: mixed?.legend,
    writing,
    conservative,
    threads: threadCount(options.threads),
  };
  const edges = conservative ? database.wireframe(scene.objects).lines : NOTHING;
  const { value } = await sceneCalls.job("voxel.run", request, options, [edges, memory]);
  const { filled, volumeMm3, chunks } = value;
  const lost = value.lost.map(({ region, thickness }) => describeLost(scene.regions[region].path, thickness, size));
  warnings.push(...value.warnings);
  const decks = value.decks.length > 0 && { decks: value.decks as DeckSummary[] };
  return { shape, origin, size, field, filled, volumeMm3, legend, warnings, lost, ...(chunks && { chunks }), ...decks };
}

/** A part that is two voxels thick holds a whole one, wherever the grid lies and whatever the threshold. */
function describeLost(region: string, thickness: number, size: Vec3): LostRegion {
  const enough = Math.min(thickness, Math.max(...size)) / 2;
  const step = 10 ** (Math.floor(Math.log10(enough)) - 1);
  const keptAtSize = Number((Math.floor(enough / step + 1e-6) * step).toPrecision(2));
  return { region, thickness: Number(thickness.toPrecision(3)), keptAtSize };
}
