/**
 * What users may rely on, as a list of one-line promises. An addition only adds lines; a removal or an incompatible
 * change takes a line away. Run as `deno task snapshot`, this adds to the list that the tests hold Billet to. It never
 * takes a line out.
 */
import { join } from "node:path";
import { AREAS } from "../api/shell/areas.ts";
import { allCommands } from "../cli/support/commander.ts";
import { ROOT } from "./files.ts";
import { exportPromises } from "./surface/exports.ts";
import { commandPromises } from "./surface/flags.ts";
import { jsonPromises, SAMPLES } from "./surface/json_keys.ts";
import { grammarPromises, tclPromises } from "./surface/tcl.ts";

const SNAPSHOT: string = join(ROOT, "tests/install/public_surface.txt");

/** The promises that have been made. */
export function promised(): string[] {
  return Deno.readTextFileSync(SNAPSHOT).split(/\r?\n/).filter(Boolean);
}

/** Every promise that this checkout makes, and those that it has been held to and keeps in other words. */
export async function publicSurface(): Promise<string[]> {
  const flags = (await allCommands()).flatMap((command) => [...commandPromises(command)]);
  for (const { load } of AREAS.flatMap(({ groups }) => groups)) flags.push(...grammarPromises(await load()));
  const others = await Promise.all([exportPromises(join(ROOT, "mod.ts")), tclPromises(), jsonPromises()]);
  const reworded = new Set(await exportPromises(join(ROOT, "mod.ts"), true)).intersection(new Set(promised()));
  return [...new Set([...flags, ...others.flat(), ...reworded])].sort();
}

/** The promises of `before` that `after` does not keep. */
export function broken(before: Iterable<string>, after: Iterable<string>): string[] {
  return [...new Set(before).difference(new Set(after))];
}

if (import.meta.main) {
  const kept = await publicSurface(), lost = broken(promised(), kept);
  if (lost.length > 0) throw new Error(`these promises are broken:\n${lost.join("\n")}`);
  await Deno.writeTextFile(SNAPSHOT, `${kept.join("\n")}\n`);
  for (const [, name] of kept.join("\n").matchAll(/^billet (\S+) --json$/gm)) {
    if (!(name in SAMPLES)) console.warn(`billet ${name} --json has no sample in tools/surface/json_keys.ts`);
  }
}
