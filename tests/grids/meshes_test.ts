import assert from "node:assert/strict";
import { Database, type Vec3 } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ball, near, python, readBack } from "./support.ts";

type Polygon = Vec3[];
const QUADS = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

function corners(low: number, high: number): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => [1, 2, 4].map((bit) => i & bit ? high : low) as Vec3);
}

function cube(low: number, high: number): Polygon[] {
  return QUADS.map((quad) => quad.map((index) => corners(low, high)[index]));
}

function flipped(polygons: Polygon[]): Polygon[] {
  return polygons.map((polygon) => polygon.toReversed());
}

function obj(polygons: Polygon[]): string {
  const face = (points: Polygon) => `f ${points.map((_, i) => i - points.length).join(" ")}\n`;
  return polygons.map((points) => points.map((point) => `v ${point.join(" ")}\n`).join("") + face(points)).join("");
}

/** Opens `contents` as a mesh file, and voxelizes it in a grid far larger than it, where a streak would show. */
async function opened(name: string, contents: string | Uint8Array) {
  using files = scratch();
  Deno.writeFileSync(files.path(name), typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
  using db = await Database.open(files.path(name));
  using scene = db.scene();
  const { volumeMm3 } = await scene.voxelize({ origin: [-10, -10, -10], size: 1, shape: [50, 50, 50] });
  return {
    volume: Math.round(volumeMm3),
    warnings: db.warnings.join("\n"),
    regions: scene.regions.map(({ path }) => path),
  };
}

Deno.test("trimesh's files open as solids, and ours open in trimesh", async () => {
  using files = scratch();
  const script = `
import trimesh
ring = trimesh.creation.annulus(2, 4, 3)
for name in ["binary.stl", "a.obj", "binary.ply"]: ring.export(name)
ring.export("text.stl", file_type="stl_ascii")
ring.export("text.ply", encoding="ascii")
print(ring.volume)`;
  const volume = Number(await python(["-c", script], files.folder)) * 1000;
  const outputs: string[] = [];
  for (const name of ["binary.stl", "text.stl", "a.obj", "binary.ply", "text.ply"]) {
    using db = await Database.open(files.path(name), { units: 10 });
    using scene = db.scene();
    near((await scene.voxelize({ size: 1, detail: 2 })).volumeMm3 / volume, 1, 0.003);
    outputs.push(files.path(`out-${name}`));
    assert.deepEqual([db.warnings, await db.saveAs(outputs.at(-1)!)], [[], []]);
  }
  for (const found of await readBack(outputs)) {
    assert(found.closed);
    near(found.volume / volume, 1, 1e-5);
  }
});

Deno.test("a faulty mesh gets a warning that names the fault, and fills with no streaks", async () => {
  const sound = cube(0, 10);
  const jittered = sound.map((face, i) => face.map((point) => point.map((value) => value + i * 1e-6) as Vec3));
  const cases: [Polygon[], number, RegExp][] = [
    [sound, 1000, /^$/],
    [sound.slice(0, 5), 1000, /^the mesh has 1 hole; capped/],
    [sound.slice(0, 4), 1000, /^the mesh has 2 holes/],
    [[...sound.slice(0, 5), ...flipped(sound.slice(5))], 1000, /^the mesh has 2 flipped faces; turned over$/],
    [
      [...sound.slice(1, 5), ...flipped(sound.slice(5))],
      1000,
      /^the mesh has 2 flipped faces; turned over. It has 1 hole/,
    ],
    [flipped(sound), 1000, /1 shell with its faces flipped/],
    [[...sound, sound[0]], 1000, /2 repeated faces/],
    [jittered, 1000, /^the mesh has 16 vertices on cracks; joined up$/],
    [[...sound, ...flipped(cube(2, 6))], 936, /^$/],
    [[...flipped(sound), ...cube(2, 6)], 936, /2 shells with their faces flipped/],
    [[...sound, ...flipped(cube(20, 22))], 1008, /1 shell with its faces flipped/],
    [
      [
        ...sound,
        ...cube(5, 15),
        ...[1, 3].flatMap((x) => cube(1, 2).map((face) => face.map(([a, b, c]): Vec3 => [a + x, b, c]))),
      ],
      1875,
      /^$/,
    ],
    [[sound[0]], 0, /flat piece/],
  ];
  for (const [polygons, volume, warning] of cases) {
    const found = await opened("a.obj", obj(polygons));
    assert.equal(found.volume, volume, String(warning));
    assert.match(found.warnings, warning);
  }
});

Deno.test("OBJ: groups, a bare g, corners with slashes, concave faces and continued lines", async () => {
  const closed = await opened("a.obj", `g left\n${obj(cube(0, 2))}g\n${obj(cube(4, 7))}`);
  assert.deepEqual([closed.volume, closed.regions], [35, ["/all/a.r", "/all/left.r"]]);
  const vertices = corners(0, 10).map((point) => `v ${point.join(" ")}\r\n`).join("");
  const patches = QUADS.map((quad, i) =>
    `g side${i}\r\nf ${quad.map((v) => `${v + 1}/1/1`).join(" \\\r\n ")} # side\r\n`
  );
  assert.deepEqual(await opened("a.OBJ", `\ufeff${vertices}${patches.join("")}`), {
    volume: 1000,
    warnings: "",
    regions: ["/all/a.r"],
  });
  const outline = (x: number) => [[4, 1], [1, 1], [1, 4], [0, 4], [0, 0], [4, 0]].map(([y, z]): Vec3 => [x, y, z]);
  const walls = outline(0).map((start, i) => [start, outline(0)[(i + 1) % 6], outline(2)[(i + 1) % 6], outline(2)[i]]);
  assert.equal((await opened("a.obj", obj([outline(2), outline(0).toReversed(), ...walls]))).volume, 14);
});

Deno.test("a file that cannot be read says where", async () => {
  const ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\n" +
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n";
  const cases: [string, string | Uint8Array, RegExp][] = [
    ["a.obj", "v 0 0 0\nv 1 0 0\n\nf 1 2 9\n", /a\.obj: line 4: a face uses vertex 9, but there are 2/],
    ["a.obj", "v 0 0 0\nf -1 -2 -1\n", /line 2: a face uses vertex -2/],
    ["a.obj", "v 0 nan 0\n", /line 1: a coordinate is not finite/],
    ["a.obj", "v 0 0 0\n", /it has no faces/],
    ["a.ply", `${ply}3 0 0 5\n`, /line 11: a face uses vertex 5, but there are 1/],
    ["a.ply", ply.replace("vertex 1", "vertex 99999999999"), /it is cut short/],
    ["a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 1;5 0 0\n", /line 4: "1;5" is not a number/],
    ["a.stl", new Uint8Array(140).fill(9, 80, 81), /it is cut short: it has 1 of 9 triangles/],
  ];
  for (const [name, contents, message] of cases) {
    await assert.rejects(opened(name, contents), { code: "format", message });
  }
});

Deno.test("the command line converts a mesh in inches, and exports meshes where the tree puts them", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("inch.obj"), obj(cube(0, 1).slice(1)));
  const converted = await billet(["convert", "inch.obj", "inch.g", "--units=in"], { cwd: files.folder });
  assert.match(converted.stderr, /warning: the mesh has 1 hole/);
  using db = await Database.open(files.path("inch.g"));
  const mirror = [-1, 0, 0, -5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  db.put("ball", ball([0, 0, 0], 1));
  db.put("pair", { type: "comb", members: [{ name: "all" }, { name: "all", matrix: mirror }, { name: "ball" }] });
  assert.deepEqual(await db.saveAs(files.path("pair.stl")), ["left out, as they are not meshes: ball"]);
  const [pair] = await readBack([files.path("pair.stl")]);
  near([pair.volume, pair.bounds[0][0], pair.bounds[1][0]], [2 * 25.4 ** 3, -30.4, 25.4], 0.01);
  await assert.rejects(
    Database.open(files.path("inch.g"), { units: 2 }),
    /only \.stl, \.obj, \.ply, .* files take units/,
  );
});
