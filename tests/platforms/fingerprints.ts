/**
 * Prints a hash of the hits, grids and picture of each kind of solid, and of any model files that are named, so
 * that two platforms can be compared bit for bit. The solids are made by Tcl, which is thereby tried too.
 *
 *     deno run -A tests/platforms/fingerprints.ts [MODEL…]
 */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { Database, type Scene, Shell } from "../../mod.ts";
import { seededFractions } from "../support/random.ts";

const TYPES = "arb8 arbn ars bot ehy ell epa eto hyp metaball part pipe rhc rpc superell tgc tor".split(" ");
/** A turn that is exact in decimals, so that no sine of JavaScript's goes into the input. */
const TURN = [0.36, 0.48, -0.8, 3, -0.8, 0.6, 0, 5, 0.48, 0.64, 0.6, 7, 0, 0, 0, 1];
const RAYS = 512;
/** Under emulation the automatic detail takes too long on the other types, and any grid on these. */
const AUTOMATIC = ["arb8", "bot", "ell", "tgc", "tor"];
const ONLY_HITS = /(superell|metaball)$/;

function print(name: string, result: object): void {
  const hash = createHash("sha256");
  const bulkApart = (_key: string, value: unknown) =>
    ArrayBuffer.isView(value) ? void hash.update(value as Uint8Array) : value;
  const rest = JSON.stringify({ ...result }, bulkApart);
  console.log(`${hash.update(rest).digest("hex").slice(0, 16)} ${name}`);
}

async function fingerprint(name: string, scene: Scene): Promise<void> {
  const { min, max } = scene.bounds!, next = seededFractions(1);
  const within = () => min.map((low, axis) => low + (max[axis] - low) * next());
  const rays = Array.from({ length: RAYS }, () => [...within(), next() - 0.5, next() - 0.5, next() - 0.5]);
  const hits = scene.shoot(Float64Array.from(rays.flat()));
  print(`${name}: ${hits.offsets[RAYS]} hits`, hits);
  if (ONLY_HITS.test(name)) return;
  print(`${name} grid`, await scene.voxelize({ cells: 16, detail: 2, field: "fill" }));
  if (AUTOMATIC.includes(name)) {
    print(`${name} auto`, await scene.voxelize({ cells: 6, detail: "auto", field: "fill" }));
  }
  print(`${name} picture`, await scene.render({ width: 24, height: 24 }));
}

{
  using db = Database.inMemory();
  await using shell = await Shell.open({ database: db });
  for (const type of TYPES) {
    await shell.call("make", type, type);
    if (type === "superell") await shell.call("adjust", type, "n", "0.7", "e", "1.3");
    db.put(`${type}.r`, { type: "comb", region: true, members: [{ name: type, matrix: TURN as never }] });
    using scene = db.scene(`${type}.r`);
    await fingerprint(type, scene);
  }
}
for (const path of Deno.args) {
  using db = await Database.open(path, { readOnly: true });
  for (const top of db.tops()) {
    using scene = db.scene(top);
    if (scene.bounds) await fingerprint(`${basename(path)} ${top}`, scene);
  }
}
