/** Very large models, at one size and at ten times that, as whole processes. */
import { type BotObject, Database, type Member, type Vec3 } from "../../api/geometry/mod.ts";
import { translation } from "../../api/geometry/math/matrix.ts";
import { seededFractions } from "../support/random.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand, printHeadings, printRow, withPeak } from "./process_timing.ts";

/** Puts a solid at `corner`, or gives a member that places one there. */
type Maker = (db: Database, name: string, corner: Vec3) => Member | void;

const box: Maker = (db, name, [x, y, z]) => {
  const face = (at: number): Vec3[] => [[at, y, z], [at, y + 0.8, z], [at, y + 0.8, z + 0.8], [at, y, z + 0.8]];
  db.put(name, { type: "arb8", points: [...face(x), ...face(x + 0.8)] });
};

function cylinder(db: Database, name: string, base: Vec3, radius = 0.4): void {
  const [a, b]: Vec3[] = [[radius, 0, 0], [0, radius, 0]];
  db.put(name, { type: "tgc", base, height: [0, 0, 0.8], a, b, c: a, d: b });
}

const oddCylinder: Maker = (db, name, base) => cylinder(db, name, base, 0.3 + Number(name.slice(1)) / 4e6);

const placedCylinder: Maker = (db, name, corner) => {
  if (name === "s0") cylinder(db, name, [0, 0, 0]);
  return { name: "s0", matrix: translation(corner) };
};

/** So large that all of them share one place. */
const crowdedSphere: Maker = (db, name, center) =>
  db.put(name, { type: "ell", center, a: [20, 0, 0], b: [0, 20, 0], c: [0, 0, 20] });

const triangle: Maker = (db, name, [x, y, z]) => {
  const [vertices, faces] = [Float64Array.of(x, y, z, x + 1, y, z, x, y + 1, z + 1), Uint32Array.of(0, 1, 2, 0, 2, 1)];
  db.put(name, { type: "bot", mode: "solid", orientation: "unoriented", vertices, faces });
};

/** A torus of `side` × `side` squares, each of two triangles that are wound against each other. */
function miswoundRing(side: number): BotObject {
  const vertices: number[] = [],
    faces: number[] = [],
    at = (i: number, j: number): number => i % side * side + j % side;
  for (let index = 0; index < side ** 2; index++) {
    const [i, j] = [Math.floor(index / side), index % side], [u, v] = [i, j].map((step) => 2 * Math.PI * step / side);
    vertices.push((100 + 30 * Math.cos(v)) * Math.cos(u), (100 + 30 * Math.cos(v)) * Math.sin(u), 30 * Math.sin(v));
    faces.push(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j), at(i, j + 1), at(i + 1, j + 1));
  }
  return { type: "bot", vertices, faces };
}

async function build(path: string, count: number, make: Maker, region: boolean): Promise<void> {
  using db = await Database.create(path, { overwrite: true });
  const side = Math.ceil(Math.cbrt(count));
  db.transaction(() => {
    const corner = (n: number): Vec3 => [n % side, Math.floor(n / side) % side, Math.floor(n / side ** 2)];
    const members = Array.from({ length: count }, (_, n) => make(db, `s${n}`, corner(n)) ?? { name: `s${n}` });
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
    ["like cylinders in one group", 40_000, cylinder, false],
    ["like cylinders in one group", 400_000, cylinder, false],
    ["cylinders, no two alike", 400_000, oddCylinder, false],
    ["places of one cylinder", 400_000, placedCylinder, false],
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
for (const count of [20, 200, 2_000]) {
  {
    using db = await Database.create(path, { overwrite: true });
    const next = seededFractions(1), side = 20 * Math.cbrt(count);
    const position = (): Vec3 => [side * next(), side * next(), side * next()];
    const points = Array.from({ length: count }, () => ({ position: position(), strength: 5, blobbiness: 1 }));
    db.put("all", { type: "metaball", threshold: 0.5 * Math.cbrt(count), points });
  }
  const { seconds, megabytes } = await withPeak(
    billetCommand("rt", "-s256", "-o", files.path("large.pix"), path, "all"),
  );
  printRow(`\`rt -s256\` of a metaball of ${count.toLocaleString("en")} points`, seconds, megabytes);
}
for (const side of [224, 707]) {
  {
    using db = await Database.create(path, { overwrite: true });
    db.put("all", miswoundRing(side));
  }
  const { seconds, megabytes } = await withPeak(billetCommand("mged", path, "bot_sync all"));
  printRow(`\`bot_sync\` of ${(2 * side ** 2).toLocaleString("en")} faces`, seconds, megabytes);
}

printHeadings("Measure", "Small", "s", "Larger", "s");
for (
  const [label, subcommand, counts, make, region] of [
    ["spheres that all share one place", "overlaps", [10, 30], crowdedSphere, false],
    ["overlapping spheres in one region", "mass", [100, 1000], crowdedSphere, true],
    ["triangles, which have no volume", "mass", [1, 10], triangle, true],
    ["cylinders, each a region", "mass", [1000, 10_000], cylinder, false],
  ] as const
) {
  const cells: (string | number)[] = [];
  for (const count of counts) {
    await build(path, count, make, region);
    cells.push(count.toLocaleString("en"), (await withPeak(billetCommand(subcommand, path, "all"))).seconds);
  }
  printRow(`\`${subcommand}\`, ${label}`, ...cells);
}
