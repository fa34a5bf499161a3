import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { Sent } from "../../../ffi/library.ts";
import { voxelCalls, type WriterOptions as NativeWriterOptions } from "../../../ffi/voxel_calls.ts";
import { whole } from "../../support/checks.ts";
import { handleOf } from "../database/handle.ts";
import type { SceneContext } from "../scene/context.ts";
import type { LegendEntry, VoxelField, VoxelizeOptions } from "./types.ts";
import type { WriterOptions } from "./writer_options.ts";

const STORE = /\.zarr[\\/]?$/i;
const SIMULATION_INPUT = /\.(xml|mcnp|inp|i|h5|hdf5)$/i;
const DECK = /\.(xml|mcnp|inp|i)$/i;
const FOR_DECKS = ["mixtures", "majority", "mixtureStep", "los", "compositions", "empty"] as const;

/** The field of a job that names none: the input of a simulation is made of materials, if the model has any. */
export function defaultField({ scene }: SceneContext, paths: readonly string[]): VoxelField {
  const wanted = paths.some((path) => SIMULATION_INPUT.test(path));
  return wanted && scene.regions.some((region) => region.materialId || region.materialName) ? "material" : "solid";
}

/** Whether the options ask for mixtures or against them; undefined leaves it to each format. */
function mixing({ mixtures, mixtureStep, majority }: WriterOptions): boolean | undefined {
  return mixtures ?? (mixtureStep !== undefined ? true : majority ? false : undefined);
}

function isMixedDeck(path: string, options: WriterOptions): boolean {
  return DECK.test(path) && (mixing(options) ?? /\.xml$/i.test(path));
}

/** Whether a deck needs the share of every material in each voxel. */
export function wantsMixtures(paths: readonly string[], options: WriterOptions): boolean {
  return paths.some((path) => isMixedDeck(path, options) || DECK.test(path) && options.los);
}

/** What the native writers are to be told. `materials` is the legend of the material ids that decks will hold. */
export async function writerOptions(
  paths: readonly string[],
  options: WriterOptions & { fractions?: string },
  materials: readonly LegendEntry[],
): Promise<Partial<Sent<NativeWriterOptions>>> {
  const fractionMass = Boolean(options.fractionMass);
  if (fractionMass && options.fractions === undefined) throw invalid("fractionMass needs a table of fractions");
  if (paths.some((path) => DECK.test(path))) {
    return { fractionMass, ...(await import("./deck_options.ts")).deckOptions(options, mixing(options), materials) };
  }
  const idle = FOR_DECKS.find((name) => options[name] !== undefined && options[name] !== false);
  if (idle) throw invalid(`${idle} is for a deck, but no output is one: end its name in .xml for OpenMC, or .mcnp`);
  return { fractionMass };
}

/** A warning if a deck would give regions their full density in spite of their `los`. */
export function losWarnings({ scene }: SceneContext, paths: readonly string[], options: WriterOptions): string[] {
  const deck = paths.find((path) => DECK.test(path) && !isMixedDeck(path, options));
  const thinned = deck && !options.los ? scene.regions.filter(({ los }) => los > 0 && los !== 100).length : 0;
  const regions = thinned === 1 ? "1 region" : `${thinned} regions`;
  return thinned > 0 ? [`${deck} ignores the los of ${regions}; --mixtures or --los would honour it`] : [];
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
  plan: () => object,
  conservative: boolean,
): string | undefined {
  if (!paths.some((path) => STORE.test(path))) return undefined;
  const job = JSON.stringify([scene.objects, scene.solidCount, scene.regions.length, plan(), conservative]);
  return voxelCalls.call("voxel.digest", [handleOf(database), job]);
}
