import { lineBatches } from "../api/files/mod.ts";
import type { Scene } from "../api/geometry/mod.ts";
import type { Command } from "./support/command.ts";
import { write } from "./support/output.ts";
import { RayReader } from "./support/rays.ts";
import { type SceneFlags, withScene, withSceneArguments } from "./support/scene.ts";

export function define(command: Command): void {
  withSceneArguments(command)
    .option("--json", "accepted for symmetry; the output is always JSON")
    .helpText("\nReads `x y z dx dy dz` a line, in mm, and prints a JSON line for each ray.")
    .action((file: string, objects: string[], flags: SceneFlags) =>
      withScene(file, objects, flags, async (scene) => {
        const reader = new RayReader();
        // Answering each batch as it arrives lets another program converse with this one.
        for await (const lines of lineBatches(Deno.stdin.readable)) {
          const rays: number[] = [];
          try {
            for (const line of lines) rays.push(...reader.read(line));
          } finally {
            write(answers(scene, Float64Array.from(rays), flags.threads));
          }
        }
      })
    );
}

function answers(scene: Scene, rays: Float64Array, threads?: number): string {
  const { offsets, regions, distances, normals } = scene.shoot(rays, { threads });
  let text = "";
  for (let ray = 0; ray + 1 < offsets.length; ray++) {
    const hits = [];
    for (let hit = offsets[ray]; hit < offsets[ray + 1]; hit++) {
      const normal = [normals[3 * hit], normals[3 * hit + 1], normals[3 * hit + 2]];
      hits.push({
        region: scene.regions[regions[hit]].path,
        in: distances[2 * hit],
        out: distances[2 * hit + 1],
        normal,
      });
    }
    text += `${JSON.stringify({ hits })}\n`;
  }
  return text;
}
