/** What the subcommands that trace chosen rays share. */
import type { Vec3 } from "../../api/geometry/mod.ts";
import { BilletError } from "../../api/mod.ts";
import type { Command } from "./command.ts";
import { length, number, three } from "./numbers.ts";
import type { SceneFlags } from "./scene.ts";

/** The flags of a subcommand that needs densities and writes a file. */
export interface RayFlags extends SceneFlags {
  densities?: string;
  output?: string;
  json?: boolean;
}

/** A point, in millimetres or with units. */
export const point: (text: string) => Vec3 = three(length);

/** Adds the flags that say where a model is seen from. */
export function withViewpointFlags(command: Command): Command {
  return command
    .option("-a, --azimuth <degrees>", "the viewer's azimuth (default: 0, on +x)", number)
    .option("-e, --elevation <degrees>", "the viewer's elevation (default: 0)", number)
    .option("--center <x,y,z>", "the middle of the view (default: the middle of the model)", point);
}

/** Refuses the flags of `others`, named by their keys, that are given `when` they cannot be. */
export function refuse<Flags extends object>(flags: Flags, others: (keyof Flags & string)[], when: string): void {
  const given = others.find((key) => flags[key] !== undefined);
  const name = given?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (name) throw new BilletError("invalid-argument", `--${name} cannot be used ${when}`);
}
