/**
 * The solids whose equations are hardest, one at a time, in a picture and in a grid, as whole processes.
 * BRLCAD_BIN adds BRL-CAD: `rt`, and `probe` for its voxelizer. Arguments choose some of the solids.
 */
import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, fastest, printHeadings, printRow } from "./process_timing.ts";

const peer = Deno.env.get("BRLCAD_BIN");
const TERRAIN = 256;
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** A model with a region named after each type. The terrain's samples go beside it. */
async function writeModel(path: string, samples: string): Promise<void> {
  using db = Database.inMemory();
  const center: [number, number, number] = [0, 0, 0];
  db.put("eto.s", { type: "eto", center, normal: [1, 2, 6], majorAxis: [20, 0, 20], radius: 70, minorRadius: 15 });
  db.put("hrt.s", { type: "hrt", center, x: [100, 0, 0], y: [0, 100, 0], z: [0, 0, 100], cuspDistance: 1 });
  db.put("superell.s", {
    type: "superell",
    center,
    a: [100, 0, 0],
    b: [0, 80, 0],
    c: [0, 0, 60],
    northSouth: 0.6,
    eastWest: 1.4,
  });
  const corner = (at: number) => ({
    position: [70 * Math.cos(1.6 * at), 70 * Math.sin(1.6 * at), 9 * at] as typeof center,
    outerDiameter: 24,
    innerDiameter: 16,
    bendRadius: 30,
  });
  db.put("pipe.s", { type: "pipe", points: range(16).map(corner) });
  const source = (at: number) => ({
    position: [60 * Math.cos(2.4 * at), 60 * Math.sin(2.4 * at), 12 * at] as typeof center,
    strength: 22,
    blobbiness: 1,
  });
  db.put("metaball.s", { type: "metaball", method: "isopotential", threshold: 1, points: range(8).map(source) });

  // A gear whose teeth have straight flanks and round tips, with a bore.
  const spoke = (at: number): [number, number] => {
    const radius = at % 3 === 0 ? 80 : 100;
    return [radius * Math.cos(at * Math.PI / 18), radius * Math.sin(at * Math.PI / 18)];
  };
  const side = (start: number) =>
    start % 3 === 1
      ? { kind: "arc", start, end: start + 1, radius: 12, centerIsLeft: true } as const
      : { kind: "line", start, end: (start + 1) % 36 } as const;
  db.put("gear", {
    type: "sketch",
    origin: center,
    u: [1, 0, 0],
    v: [0, 1, 0],
    vertices: [...range(36).map(spoke), [30, 0], [0, 0]],
    segments: [...range(36).map(side), { kind: "arc", start: 36, end: 37, radius: -30 }],
  });
  db.put("extrude.s", {
    type: "extrude",
    base: center,
    height: [0, 0, 80],
    u: [1, 0, 0],
    v: [0, 1, 0],
    sketch: "gear",
  });

  const heights = new DataView(new ArrayBuffer(2 * TERRAIN * TERRAIN));
  for (const at of range(TERRAIN * TERRAIN)) {
    const [x, y] = [at % TERRAIN, Math.floor(at / TERRAIN)];
    const hills = Math.sin(x / 23) * Math.cos(y / 31) + 0.2 * Math.sin(x / 5 + y / 7);
    heights.setUint16(2 * at, 6000 + 3000 * hills);
  }
  Deno.writeFileSync(samples, new Uint8Array(heights.buffer));
  const matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.01, 0, 0, 0, 0, 1];
  db.put("dsp.s", { type: "dsp", source: "file", dataName: samples, width: TERRAIN, length: TERRAIN, matrix });
  await db.saveAs(path);
}

using files = scratch();
const [model, picture] = [files.path("solids.g"), files.path("picture.pix")];
await writeModel(model, files.path("terrain.dsp"));
// Given a file that exists, rt traces only the pixels that it lacks.
const before = (): void => Deno.writeFileSync(picture, new Uint8Array());
const rtFlags = ["-B", "-s3072", `-P${navigator.hardwareConcurrency}`, "-o", picture];

const sides = ["Billet, s", "BRL-CAD, s", "Ratio"];
printHeadings("Solid", ...["`rt`", "Voxels"].flatMap((job) => [`${job}: ${sides[0]}`, ...sides.slice(1)]));
for (
  const type of Deno.args.length > 0 ? Deno.args : ["eto", "pipe", "extrude", "dsp", "metaball", "hrt", "superell"]
) {
  const object = [model, `${type}.s`];
  const jobs = [
    [billetCommand("rt", ...rtFlags, ...object), [`${peer}/rt`, ...rtFlags, ...object]],
    [billetCommand("voxelize", ...object, "--cells=256", "--detail=6"), [`${peer}/probe`, "bench", ...object]],
  ];
  const cells: string[] = [];
  for (const [ours, theirs] of jobs) {
    const billet = (await fastest(ours, { before })).seconds;
    const brlcad = peer && (await fastest(theirs, { runs: 1, input: "256 6", before })).seconds;
    cells.push(billet.toFixed(3), ...brlcad ? [brlcad.toFixed(3), `${(brlcad / billet).toFixed(1)}×`] : ["", ""]);
  }
  printRow(`\`${type}\``, ...cells);
}
