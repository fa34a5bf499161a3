/** Opens a mesh of a million triangles, clean and with each kind of dirt, and checks the volume that it is left with. */
import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { RING, ringPoint } from "./ring.ts";

type Triangle = number[][];
/** Gives the triangles to write for the quadrilateral at `i`, `j`. */
type Dirt = (corners: number[][], i: number, j: number) => Triangle[];

/** From 0 to 1, and the same for the same numbers. */
function noise(...numbers: number[]): number {
  return Math.abs(Math.sin(numbers.reduce((sum, value) => sum * 1.618 + value * 12.9898, 1)) * 43758.5453) % 1;
}

function clean([a, b, c, d]: number[][]): Triangle[] {
  return [[a, b, c], [a, c, d]];
}

function shifted(points: number[][], ...seed: number[]): number[][] {
  return points.map((point) => point.map((value, axis) => value + 1e-3 * (noise(...seed, axis) - 0.5)));
}

const DIRT: Record<string, Dirt> = {
  "Clean": clean,
  "1% missing, 10% flipped, 1% repeated": (corners, i, j) =>
    clean(corners).flatMap((triangle, half) => {
      const luck = noise(i, j, half);
      return luck < 0.01 ? [] : luck < 0.11 ? [triangle.toReversed()] : luck < 0.12 ? [triangle, triangle] : [triangle];
    }),
  "5,000 patches, with gaps and T-junctions": (corners, i, j) => {
    const [a, b, c, d] = shifted(corners, Math.floor(i / 10), Math.floor(j / 10));
    const middle = a.map((value, axis) => (value + b[axis]) / 2);
    return j % 10 === 0 ? [[a, middle, c], [middle, b, c], [a, c, d]] : clean([a, b, c, d]);
  },
  "Every triangle loose, with gaps": (corners, i, j) => clean(corners).map((it, half) => shifted(it, i, j, half)),
  "Every quadrilateral repeated in reverse": (corners) => [...clean(corners), ...clean(corners.toReversed())],
};

function stl(dirt: Dirt): Uint8Array {
  const file = new DataView(new ArrayBuffer(84 + 200 * RING.around * RING.across));
  let count = 0;
  for (let i = 0; i < RING.around; i++) {
    for (let j = 0; j < RING.across; j++) {
      const corners = [ringPoint(i, j), ringPoint(i + 1, j), ringPoint(i + 1, j + 1), ringPoint(i, j + 1)];
      for (const triangle of dirt(corners, i, j)) {
        const start = 96 + 50 * count++;
        triangle.forEach((point, at) =>
          point.forEach((it, axis) => file.setFloat32(start + 12 * at + 4 * axis, it, true))
        );
      }
    }
  }
  file.setUint32(80, count, true);
  return new Uint8Array(file.buffer, 0, 84 + 50 * count);
}

using files = scratch();
let cleanVolume: number | undefined;
console.log("| A million triangles | Read and repair | Error of the volume |\n|---|---|---|");
for (const [name, dirt] of Object.entries(DIRT)) {
  Deno.writeFileSync(files.path("ring.stl"), stl(dirt));
  const start = performance.now();
  using db = await Database.open(files.path("ring.stl"));
  const seconds = (performance.now() - start) / 1000;
  using scene = db.scene();
  const { volumeMm3 } = await scene.voxelizeTo([], { origin: [-110, -110, -110], size: 0.5, shape: [440, 440, 440] });
  cleanVolume ??= volumeMm3;
  console.log(`| ${name} | ${seconds.toFixed(2)} s | ${Math.abs(volumeMm3 / cleanVolume - 1).toExponential(0)} |`);
  console.error(db.warnings.join("\n"));
}
