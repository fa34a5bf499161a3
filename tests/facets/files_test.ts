import assert from "node:assert/strict";
import { validateBytes } from "npm:gltf-validator@2.0.0-dev.3.10";
import { Database } from "../../api/geometry/mod.ts";
import { ball, box, near, python } from "../grids/support.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { askew, modelOf, rod } from "./support.ts";

/** Two blocks that touch, and two uses of a coloured nut with an awkward name. */
function assembly(): Database {
  const nut = `n<u>t&"s".r`;
  return modelOf({
    a: box([0, 0, 0], [10, 10, 10]),
    b: box([10, 0, 0], [20, 10, 10]),
    c: ball([0, 40, 0], 5),
    d: rod([0, 40, -9], 18, 2),
    "a.r": "a",
    "b.r": "b",
    [nut]: {
      type: "comb",
      region: true,
      color: [255, 128, 0],
      members: [{ name: "c" }, { op: "subtract", name: "d" }],
    },
    nuts: { type: "comb", members: [{ name: nut }, { name: nut, matrix: askew(1) }] },
    all: { type: "comb", members: [{ name: "a.r" }, { name: "b.r" }, { name: "nuts" }] },
  });
}

Deno.test("every format opens again with the same volume and place, and trimesh finds it watertight", async () => {
  using db = assembly(), files = scratch();
  const paths = ["stl", "obj", "ply", "glb", "3mf", "g"].map((extension) => files.path(`out.${extension}`));
  const { regions } = await db.facetizeTo(paths, "all", { tolerance: 0.1 });
  const volume = regions.reduce((sum, region) => sum + region.volumeMm3, 0);
  using original = db.scene("all");
  const { centroid } = await original.mass();
  for (const path of paths) {
    using copy = await Database.open(path), scene = copy.scene();
    const found = await scene.mass();
    assert.deepEqual([...copy.warnings, ...scene.warnings], [], path);
    near(found.volumeMm3 / volume, 1, 0.003);
    near(found.centroid!, centroid!, 0.5);
  }
  const script = `
import sys, trimesh
for path in sys.argv[1:]:
    scene = trimesh.load_scene(path)
    parts = [trimesh.Trimesh(part.vertices, part.faces) for part in scene.dump()]
    assert all(part.is_volume for part in parts), path
    print(sum(part.volume for part in parts) * (1e9 if path.endswith("glb") else 1))`;
  near(
    (await python(["-c", script, ...paths.slice(0, 4)])).trim().split("\n").map(Number),
    Array(4).fill(volume),
    0.05,
  );
});

Deno.test("a .glb has the tree, the colours and one copy of each mesh", async () => {
  using db = assembly(), files = scratch();
  await db.facetizeTo(files.path("out.glb"));
  const bytes = Deno.readFileSync(files.path("out.glb")), length = new DataView(bytes.buffer).getUint32(12, true);
  const { nodes, meshes, materials } = JSON.parse(new TextDecoder().decode(bytes.subarray(20, 20 + length)));
  assert.deepEqual(nodes.map((it: { children?: number[]; mesh?: number }) => it.children ?? it.mesh), [
    [1, 2, 3],
    0,
    1,
    [4, 5],
    2,
    2,
  ]);
  assert.deepEqual([nodes[3].name, meshes.length], ["nuts", 3]);
  near(materials[1].pbrMetallicRoughness.baseColorFactor, [1, 0.2159, 0, 1], 1e-4);
});

Deno.test("the Khronos validator passes a .glb, whose normals are smooth but at creases", async () => {
  using db = assembly(), files = scratch();
  for (const normals of [false, true]) {
    await db.facetizeTo(files.path("out.glb"), "all", { normals });
    const { issues } = await validateBytes(Deno.readFileSync(files.path("out.glb")));
    assert.deepEqual(issues.messages, []);
  }
  const script = `
import sys, numpy, trimesh
block, _, nut = trimesh.load_scene(sys.argv[1]).geometry.values()
spokes = (nut.vertices - [0, 0, -0.04]) / 0.005
along = (spokes * nut.vertex_normals).sum(axis=1)
print(len(block.vertices), abs(block.vertex_normals).max(axis=1).min(), along[along > 0].min(), (along > 0).mean() > 0.5)`;
  const [count, square, radial, mostly] = (await python(["-c", script, files.path("out.glb")])).trim().split(" ");
  near([count, square, radial].map(Number), [24, 1, 1], 0.03);
  assert.equal(mostly, "True");
});

Deno.test("lib3mf reads a .3mf strictly, and finds its objects closed, coloured and in their places", async () => {
  using db = assembly(), files = scratch();
  await db.facetizeTo(files.path("out.3mf"));
  const script = `
import json, sys, lib3mf
model = lib3mf.get_wrapper().CreateModel()
reader = model.QueryReader("3mf")
reader.SetStrictModeActive(True)
reader.ReadFromFile(sys.argv[1])
items, found = model.GetBuildItems(), []
while items.MoveNext():
    item = items.GetCurrent()
    mesh = model.GetMeshObjectByID(item.GetObjectResourceID())
    group, index, _ = mesh.GetObjectLevelProperty()
    green = group and model.GetBaseMaterialGroupByID(group).GetDisplayColor(index).Green
    found.append([mesh.GetName(), mesh.IsManifoldAndOriented(), green, round(item.GetObjectTransform().Fields[3][0])])
print(json.dumps([reader.GetWarningCount(), found]))`;
  const nuts = [0, 100].map((shift) => [`n<u>t&"s".r`, true, 128, shift]);
  assert.deepEqual(JSON.parse(await python(["-c", script, files.path("out.3mf")])), [0, [
    ["a.r", true, 0, 0],
    ["b.r", true, 0, 0],
    ...nuts,
  ]]);
});

Deno.test("the command line meshes, merges and converts, and never writes over its input", async () => {
  using db = assembly(), files = scratch();
  await db.saveAs(files.path("m.g"));
  const run = (line: string) => billet(line.split(" "), { cwd: files.folder });
  const merged = JSON.parse((await run("facetize m.g a.r b.r --merge --tolerance=0.1in -o two.obj --json")).stdout);
  near([merged.tolerance, merged.regions.length, merged.regions[0].areaMm2], [2.54, 1, 1000], 1e-3);
  await Promise.all([run("convert m.g one.stl"), run("facetize m.g -o same.stl")]);
  assert.deepEqual(Deno.readFileSync(files.path("one.stl")), Deno.readFileSync(files.path("same.stl")));
  assert.match((await run("facetize m.g -o m.g")).stderr, /cannot write m\.g/);
  assert.match((await run("facetize m.g -o m.xyz")).stderr, /end its name in one of \.stl/);
  assert.match((await run("facetize m.g")).stderr, /name a file to write with -o/);
});

Deno.test("a grid of fills gives a smooth, closed .stl", async () => {
  using db = modelOf({ ball: ball([0.3, 0.1, 0], 10) }), files = scratch();
  await db.saveAs(files.path("m.g"));
  await billet(["voxelize", "m.g", "--size=1", "--detail=4", "--field=fill", "-o", "ball.stl"], { cwd: files.folder });
  const script = "import sys, trimesh; it = trimesh.load(sys.argv[1]); print(int(it.is_volume), it.volume, it.area)";
  const [closed, volume, area] = (await python(["-c", script, files.path("ball.stl")])).split(" ").map(Number);
  // The faces of voxels would have half as much area again.
  near([closed, volume / (4000 * Math.PI / 3), area / (400 * Math.PI)], [1, 1, 1], 0.03);
});
