/**
 * What the subcommands that trace a model share. They leave it open for the exit to take away, since freeing it piece by
 * piece would add a tenth to a short job.
 */
import { holdInput } from "../../api/files/mod.ts";
import {
  Database,
  type PartMaterial,
  readPartMaterials,
  type Scene,
  type SceneOptions,
} from "../../api/geometry/mod.ts";
import type { Command } from "./command.ts";
import { modelFiles, partMaterial } from "./model_words.ts";
import { number } from "./numbers.ts";
import { warn } from "./output.ts";
import { progressBar } from "./progress.ts";
import { type ReadFlags, reading, withReadFlags } from "./reading.ts";

const WARNINGS_SHOWN = 20;

/** The flags that {@linkcode withSceneArguments} adds. */
export interface SceneFlags extends Omit<SceneOptions, "materials">, ReadFlags {
  material?: PartMaterial[];
  materials?: string;
  threads?: number;
}

/** Adds `FILE [OBJECT…]` and the flags that say how to treat the model. */
export function withSceneArguments(command: Command): Command {
  return withReadFlags(command)
    .argument("<file>", "the model; FILE:MATERIAL says what all of it is made of")
    .argument("[objects...]", "names or paths; the default is the only top-level object. Further files may follow")
    .option("--air", "include air regions")
    .option("--strict", "fail on a missing member or an invalid solid, instead of warning")
    .option("--threads <n>", "how many threads to use (default: one for each core)", number);
}

/** Adds the flags that say what parts are made of. */
export function withMaterialFlags(command: Command): Command {
  return command
    .option("--material <part=material>", "what the parts of a name or glob are made of; may be repeated", partMaterial)
    .option("--materials <file>", "a file with a part and its material on each line")
    .option("--densities <file>", "a density file to use in place of the model's table");
}

/** Opens a file read-only, and prints its warnings. */
export async function openModel(file: string, flags: ReadFlags): Promise<Database> {
  const db = await reading(flags, (options) => Database.open(file, { ...options, readOnly: true }));
  warnAll(db.warnings);
  return db;
}

/** What parts are made of: all of them of `material`, and then as the flags say. */
export function givenMaterials(flags: SceneFlags, material?: PartMaterial["material"]): PartMaterial[] {
  return [
    ...material === undefined ? [] : [{ part: "*", material }],
    ...flags.materials === undefined ? [] : readPartMaterials(flags.materials),
    ...flags.material ?? [],
  ];
}

/** Runs `action` on the objects and further files that `words` name, and what the flags say that they are made of. */
export async function withModel<T>(
  file: string,
  words: string[],
  flags: SceneFlags,
  action: (db: Database, objects: readonly string[] | undefined, materials: PartMaterial[]) => Promise<T>,
): Promise<T> {
  const files = await modelFiles(file, words), [{ path, material, objects }] = files, alone = files.length === 1;
  using _materials = holdInput(flags.materials);
  const materials = givenMaterials(flags, alone ? material : undefined);
  const db = alone ? await openModel(path, flags) : await reading(flags, (how) => Database.openTogether(files, how));
  if (!alone) warnAll(db.warnings);
  return await action(db, alone ? objects : ["all"], materials);
}

/** Runs `action` on a scene of the objects and further files that `words` name, after printing its warnings. */
export function withScene<T>(
  file: string,
  words: string[],
  flags: SceneFlags,
  action: (scene: Scene, db: Database) => Promise<T>,
): Promise<T> {
  return withModel(file, words, flags, async (db, objects, materials) => {
    const scene = await prepare(db, objects, { ...flags, materials });
    warnAll(scene.warnings);
    return await action(scene, db);
  });
}

/** Prepares a scene. A terminal shows a bar if that takes long. */
export async function prepare(
  db: Database,
  objects: readonly string[] | undefined,
  flags: SceneOptions,
): Promise<Scene> {
  using bar = progressBar("preparing");
  return await db.prepareScene(objects, { ...flags, onProgress: bar.onProgress });
}

/** Prints warnings; on a terminal, only the first few. */
export function warnAll(warnings: readonly string[]): void {
  const shown = Deno.stderr.isTerminal() ? warnings.slice(0, WARNINGS_SHOWN) : warnings;
  shown.forEach((warning) => warn(warning));
  if (shown.length < warnings.length) {
    warn(`and ${warnings.length - shown.length} more; redirect stderr to see them all`);
  }
}
