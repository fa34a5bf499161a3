import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { Sent } from "../../../ffi/library.ts";
import { voxelCalls, type Voxelized, type VoxelPlan } from "../../../ffi/voxel_calls.ts";
import { holdInput, shareInputs } from "../../files/mod.ts";
import { threadCount } from "../../support/checks.ts";
import { handleOf } from "../database/handle.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import { balanceOf } from "./balance.ts";
import { describeShape, voxelCount } from "./layout.ts";
import { checkOutputs, defaultField, jobDigest, losWarnings, wantsMixtures, writerOptions } from "./outputs.ts";
import { liesApart, missWarning, place, type Placement } from "./placement.ts";
import { fieldsOf, samplingOf } from "./sampling.ts";
import type { LegendEntry, LostRegion, VoxelField, VoxelizeOptions, VoxelSummary } from "./types.ts";
import { ARRAYS, VoxelGrid } from "./voxel_grid.ts";

const MAX_BYTES_IN_MEMORY = 2 ** 32;
const MAX_LAYER_BYTES = 2 ** 32;
const NOTHING = new Uint8Array();

/** See `Scene.voxelize`. */
export async function voxelize(context: SceneContext, options: VoxelizeOptions): Promise<VoxelGrid> {
  if (fieldsOf(options, () => "solid").length > 1) {
    throw invalid("a grid holds one field; voxelizeFields makes several");
  }
  return (await voxelizeFields(context, options))[0];
}

/** See `Scene.voxelizeFields`. */
export async function voxelizeFields(context: SceneContext, options: VoxelizeOptions): Promise<VoxelGrid[]> {
  const job = await prepare(context, [], fieldsOf(options, () => "solid"), options);
  const { shape, fields } = job.plan;
  if (voxelCount(shape) * bytesInVoxel(fields) > MAX_BYTES_IN_MEMORY) {
    throw new BilletError("limit", `${describeShape(shape)}; the limit in memory is 4 GiB, so use voxelizeTo`);
  }
  const arrays = fields.map((field) => new ARRAYS[field](voxelCount(shape)));
  const summary = await run(context, job, [], options, arrays);
  return fields.map((field, index) => new VoxelGrid({ ...summary, field, legend: job.legends[index] }, arrays[index]));
}

/** See `Scene.voxelizeTo`. */
export async function voxelizeTo(
  context: SceneContext,
  paths: string[],
  options: VoxelizeOptions,
): Promise<VoxelSummary> {
  const job = await prepare(context, paths, fieldsOf(options, () => defaultField(context, paths)), options);
  const { shape, fields } = job.plan;
  if (paths.length > 0 && shape[0] * shape[1] * bytesInVoxel(fields) > MAX_LAYER_BYTES) {
    throw new BilletError("limit", `${describeShape(shape)}; the limit for one z layer is 4 GiB`);
  }
  return await run(context, job, paths, options, []);
}

interface Job {
  plan: Omit<Sent<VoxelPlan>, "fields"> & Placement & { fields: VoxelField[] };
  /** One for each field, and that of the materials. */
  legends: LegendEntry[][];
  materials: LegendEntry[];
  warnings: string[];
}

function bytesInVoxel(fields: readonly VoxelField[]): number {
  return fields.reduce((bytes, field) => bytes + ARRAYS[field].BYTES_PER_ELEMENT, 0);
}

async function prepare(
  context: SceneContext,
  paths: string[],
  fields: VoxelField[],
  options: VoxelizeOptions,
): Promise<Job> {
  const { placement, warnings } = await place(context, options);
  const mixtures = options.fractions !== undefined || wantsMixtures(paths, options);
  const sampling = samplingOf(placement, fields, mixtures, options);
  checkOutputs(context, paths, options);
  if (!mixtures && fields.every((field) => field === "solid" || field === "fill" || field === "sdf")) {
    return { plan: { ...placement, ...sampling }, legends: fields.map(() => []), materials: [], warnings };
  }
  const { regionValues } = await import("./region_values.ts");
  const { legends, warnings: more, ...values } = regionValues(context, fields, mixtures, options);
  return {
    plan: { ...placement, ...sampling, ...values },
    legends: fields.map((field) => field === "material" || field === "region" ? legends[field] : []),
    materials: legends.material,
    warnings: [...more, ...warnings],
  };
}

async function run(
  context: SceneContext,
  { plan, legends, materials, warnings }: Job,
  outputs: string[],
  options: VoxelizeOptions,
  arrays: ArrayBufferView[],
): Promise<VoxelSummary> {
  const { scene, database, handle } = context;
  const { shard, conservative = false, fractions } = options;
  using inputs = new DisposableStack();
  for (const input of [options.densityFile, options.compositions, options.edges]) {
    if (typeof input === "string") inputs.use(holdInput(input));
  }
  using _shared = shareInputs();
  const digest = (detail: number | "auto"): string | undefined =>
    jobDigest(context, outputs, () => identity(context, { ...plan, detail }), conservative);
  if (shard && options.detail === undefined && plan.detail === "auto" && storedJob(outputs[0]) === digest(1)) {
    plan = { ...plan, detail: 1 };
    warnings.push(`${outputs[0]} was begun with --detail=1, and goes on so; a new store would get --detail=auto`);
  }
  const request = {
    scene: handle,
    plan,
    legends,
    job: digest(plan.detail),
    outputs,
    shard,
    fractions,
    materials,
    writing: await writerOptions(outputs, options, materials),
    conservative: conservative ? [handleOf(database), scene.objects] as [number, readonly string[]] : undefined,
    threads: threadCount(options.threads),
  };
  const memory = Object.keys(ARRAYS).map((_, index) => arrays[index] ?? NOTHING);
  const { value } = await voxelCalls.job("voxel.run", request, options, memory);
  const { shape, origin, size, edges, fields } = plan;
  const { filled, volumeMm3, chunks, decks } = value;
  const lost = value.lost.map((part) => describeLost(scene.regions[part.region].path, part, size));
  const measuredEmpty = value.inModel.length > 0 && value.inModel.every((total) => total.volumeMm3 === 0);
  const empty = filled === 0 && volumeMm3 === 0 && lost.length === 0 && !shard && (measuredEmpty || !plan.balance);
  const placed = options.origin ?? options.shape ?? options.box ?? edges ?? (scene.extent && voxelCount(shape) === 1);
  if (liesApart(context, plan) || empty && placed) warnings.push(missWarning(context, plan));
  warnings.push(...losWarnings(context, outputs, options), ...value.warnings);
  // A field that only feeds decks with totals of their own is no grid that was written.
  const written = value.madeFields && (outputs.length === 0 || decks.length < outputs.length);
  const auto = { fields: plan.detail === "auto", mixtures: plan.mixtures === "auto" };
  const made = { fields: written ? fields : [], fractions: fractions !== undefined, decks, auto };
  const weighed = shard || options.balance === false ? undefined : balanceOf(value, made, materials);
  return {
    ...{ shape, origin, size, ...(edges && { edges }), field: fields[0], ...(fields.length > 1 && { fields }) },
    ...{ filled, volumeMm3, legend: legends.find((legend) => legend.length > 0) ?? [], lost },
    warnings: [...warnings, ...weighed?.warnings ?? []],
    ...(weighed && { balance: weighed.balance }),
    ...(chunks && { chunks }),
    ...(decks.length > 0 && { decks }),
  };
}

/** All that decides a store's values. Stores hold a digest of this as JSON, so its keys and their order are fixed. */
function identity({ scene }: SceneContext, plan: Job["plan"]): object {
  const { origin, size, shape, fields, detail, threshold, edges } = plan, priority = plan.priority ?? [];
  const regions = fields.includes("region") ? scene.regions.map((_, index) => index + 1) : undefined;
  const labels = fields.includes("material") || priority.length > 0 ? plan.materials : regions;
  const densities = fields.includes("density") ? plan.densities : undefined;
  const more = { edges, ...(priority.length > 0 && { priority }) };
  return { origin, size, shape, field: fields.join(), detail, threshold, labels, densities, ...more };
}

/** The digest of the job that began a store, if there is one. */
function storedJob(store: string): unknown {
  try {
    return JSON.parse(Deno.readTextFileSync(`${store}/zarr.json`)).attributes.job;
  } catch {
    return null;
  }
}

/** A part that is two voxels thick holds a whole one, wherever the grid lies and whatever the threshold. */
function describeLost(region: string, { thickness, volumeMm3 }: Voxelized["lost"][0], size: Vec3): LostRegion {
  const enough = Math.min(thickness, Math.max(...size)) / 2;
  const step = 10 ** (Math.floor(Math.log10(enough)) - 1);
  const keptAtSize = Number((Math.floor(enough / step + 1e-6) * step).toPrecision(2));
  return {
    region,
    thickness: Number(thickness.toPrecision(3)),
    keptAtSize,
    volumeMm3: Number(volumeMm3.toPrecision(2)),
  };
}
