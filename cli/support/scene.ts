/** What the subcommands that trace a model share. */
import { Database, type Scene, type SceneOptions } from "../../api/geometry/mod.ts";
import type { Command } from "./command.ts";
import { number } from "./numbers.ts";
import { warn } from "./output.ts";
import { progressBar } from "./progress.ts";
import { type ReadFlags, reading, withReadFlags } from "./reading.ts";

const WARNINGS_SHOWN = 20;

/** The flags that {@linkcode withSceneArguments} adds. */
export interface SceneFlags extends SceneOptions, ReadFlags {
  threads?: number;
}

/** Adds `FILE [OBJECT…]` and the flags that say how to treat the model. */
export function withSceneArguments(command: Command): Command {
  return withReadFlags(command)
    .argument("<file>", "the model")
    .argument("[objects...]", "names or paths; the default is the only top-level object")
    .option("--air", "include air regions")
    .option("--strict", "fail on a missing member or an invalid solid, instead of warning")
    .option("--threads <n>", "how many threads to use (default: one for each core)", number);
}

/** Opens a file read-only, and prints its warnings. */
export async function openModel(file: string, flags: ReadFlags): Promise<Database> {
  const db = await reading(flags, (options) => Database.open(file, { ...options, readOnly: true }));
  warnAll(db.warnings);
  return db;
}

/** Runs `action` on a scene of `objects`, after printing its warnings. */
export async function withScene<T>(
  file: string,
  objects: string[],
  flags: SceneFlags,
  action: (scene: Scene, db: Database) => Promise<T>,
): Promise<T> {
  using db = await openModel(file, flags);
  using scene = await prepare(db, objects, flags);
  warnAll(scene.warnings);
  return await action(scene, db);
}

async function prepare(db: Database, objects: string[], flags: SceneFlags): Promise<Scene> {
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
