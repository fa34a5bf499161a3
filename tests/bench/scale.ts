/** Very large models, at one size and at ten times that, as whole processes. */
import { Database, type Vec3 } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, printHeadings, printRow, withPeak } from "./process_timing.ts";

/** Puts a solid 0.8 mm across at `corner`. */
type Maker = (db: Database, name: string, corner: Vec3) => void;

const box: Maker = (db, name, [x, y, z]) => {
  const face = (at: number): Vec3[] => [[at, y, z], [at, y + 0.8, z], [at, y + 0.8, z + 0.8], [at, y, z + 0.8]];
  db.put(name, { type: "arb8", points: [...face(x), ...face(x + 0.8)] });
};

const cylinder: Maker = (db, name, base) => {
  const [a, b]: Vec3[] = [[0.4, 0, 0], [0, 0.4, 0]];
  db.put(name, { type: "tgc", base, height: [0, 0, 0.8], a, b, c: a, d: b });
};

async function build(path: string, count: number, make: Maker, region: boolean): Promise<void> {
  using db = await Database.create(path, { overwrite: true });
  const side = Math.ceil(Math.cbrt(count));
  const members = Array.from({ length: count }, (_, index) => ({ name: `s${index}` }));
  db.transaction(() => {
    members.forEach(({ name }, n) =>
      make(db, name, [n % side, Math.floor(n / side) % side, Math.floor(n / side ** 2)])
    );
    db.put("all", { type: "comb", region, members });
  });
}

using files = scratch();
const path = files.path("large.g");
printHeadings("Model", "Voxelize at 512 cells, s", "MB", "`rt -B -s1024`, s", "MB");
for (
  const [label, count, make, region] of [
    ["boxes in one region", 30_000, box, true],
    ["boxes in one region", 300_000, box, true],
    ["cylinders in one group", 40_000, cylinder, false],
    ["cylinders in one group", 400_000, cylinder, false],
  ] as const
) {
  await build(path, count, make, region);
  const grid = await withPeak(billetCommand("voxelize", path, "all", "--cells=512"));
  const picture = await withPeak(billetCommand("rt", "-B", "-s1024", "-o", files.path("large.pix"), path, "all"));
  printRow(`${count.toLocaleString("en")} ${label}`, grid.seconds, grid.megabytes, picture.seconds, picture.megabytes);
}

printHeadings("Job", "s", "MB");
for (const count of [8_000, 80_000]) {
  {
    using db = await Database.create(path, { overwrite: true });
    const members = Array.from({ length: count }, (_, index) => ({ name: `r${index}` }));
    db.transaction(() => {
      members.forEach(({ name }, n) => {
        cylinder(db, `s${n}`, [n, 0, 0]);
        db.put(name, { type: "comb", region: true, members: [{ name: `s${n}` }] });
      });
      db.put("all", { type: "comb", members });
    });
  }
  const { seconds, megabytes } = await withPeak(billetCommand("mged", path, "clone -t 1000 0 0 all"));
  printRow(`\`clone\` of ${count.toLocaleString("en")} regions with numbered names`, seconds, megabytes);
}
for (const count of [20_000, 200_000]) {
  const lines = Array.from({ length: count }, (_, n) => `attr set g key${n} value${n}\n`);
  Deno.writeTextFileSync(files.path("large.asc"), `put g comb\n${lines.join("")}`);
  const { seconds, megabytes } = await withPeak(billetCommand("convert", files.path("large.asc"), path));
  printRow(`\`convert\` of ${count.toLocaleString("en")} \`attr set\` lines on one object`, seconds, megabytes);
}
