import assert from "node:assert/strict";
import { Database, type MassReport, type PartMaterial, readPartMaterials, type Vec3 } from "../../api/geometry/mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { near } from "./support.ts";

const DENSITIES = "2 8 Steel\n3 2.5 Aluminium\n7 1 Soft Rubber\n";

/** A cube of one cubic centimetre. */
function cube(x: number, group = ""): string {
  const corners = Array.from({ length: 8 }, (_, i) => `v ${x + 10 * (i & 1)} ${5 * (i & 2)} ${2.5 * (i & 4)}\n`);
  const faces = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"];
  return `g ${group}\n${corners.join("")}${faces.map((it) => `f ${it.replace(/\d/g, (n) => `${+n - 9}`)}\n`).join("")}`;
}

function folder() {
  const files = scratch();
  Deno.writeTextFileSync(files.path("d.txt"), DENSITIES);
  Deno.writeTextFileSync(files.path("hull.obj"), cube(0));
  Deno.writeTextFileSync(files.path("tank.obj"), cube(20));
  Deno.writeTextFileSync(files.path("kit.obj"), cube(40, "bolt1") + cube(60, "bolt2") + cube(80, "door seal"));
  return files;
}

async function weigh(cwd: string, ...args: string[]) {
  const { code, stdout, stderr } = await billet(["mass", ...args, "--json"], { cwd });
  assert.equal(code, 0, stderr);
  return { ...summary(JSON.parse(stdout)), stderr };
}

function summary({ regions }: MassReport) {
  return { parts: regions.map((it) => `${it.path} ${it.materialId} ${it.massG === null ? "-" : it.massG.toFixed(1)}`) };
}

/** A database of one cube for each name, in `frame` and again in `lid`. */
async function assembly(path: string, x: number, table: string, ...names: string[]): Promise<void> {
  using db = await Database.create(path);
  for (const [index, name] of names.entries()) {
    const corner = (i: number) => [x + 20 * index + 10 * +[1, 2].includes(i % 4), 5 * (i & 2), 2.5 * (i & 4)];
    db.put(`${name}.s`, { type: "arb8", points: Array.from({ length: 8 }, (_, i) => corner(i) as Vec3) });
    db.put(name, { type: "comb", region: true, materialId: 2, los: 100, members: [{ name: `${name}.s` }] });
  }
  const members = names.map((name) => ({ name }));
  db.put("frame", { type: "comb", members });
  db.put("lid", { type: "comb", members });
  const up = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 20, 0, 0, 0, 1];
  db.put("all.g", { type: "comb", members: [{ name: "frame" }, { name: "lid", matrix: up }] });
  db.put("_DENSITIES", { type: "binunif", data: Int8Array.from(table, (it) => it.charCodeAt(0)) }, { hidden: true });
}

Deno.test("several files are one model, each of its material", async () => {
  using files = folder();
  assert.deepEqual(await weigh(files.folder, "hull.obj:Steel", "tank.obj:aluminium", "--densities=d.txt"), {
    parts: ["/all/hull/hull.r 2 8.0", "/all/tank/tank.r 3 2.5"],
    stderr: "",
  });
  assert.deepEqual((await weigh(files.folder, "hull.obj:7", "--densities=d.txt")).parts, ["/all/hull.r 7 1.0"]);
  const twice = await weigh(files.folder, "hull.obj:Steel", "hull.obj", "--densities=d.txt");
  assert.deepEqual(twice.parts, ["/all/hull/hull.r 2 8.0", "/all/hull_2/hull_2.r 1 -"]);
  assert.match(twice.stderr, /no material is given for \/all\/hull_2\/hull_2\.r/);
  const run = (...args: string[]) => billet(args, { cwd: files.folder });
  assert.match((await run("mass", "hull.obj:Stel", "--densities=d.txt")).stderr, /no material named "Stel".*"Steel"/);
  assert.match((await run("mass", "hull.obj", "tnak.obj:Steel")).stderr, /tnak\.obj/);
  assert.equal((await run("rt", "hull.obj:Steel", "tank.obj:Aluminium", "-s", "32", "-o", "a.png")).code, 0);
  await run("voxelize", "hull.obj", "--size=5", "-o", "b.stl");
  assert.match((await run("voxelize", "tank.obj", "b.stl:Steel", "--size=5", "-o", "b.stl")).stderr, /input/);
});

Deno.test("a material grid tells named materials apart, with a table or without", async () => {
  using files = folder();
  const named = [["hull", "Steel"], ["tank", "Aluminium"]].map(([name, material]) => ({
    path: files.path(`${name}.obj`),
    material,
  }));
  using db = await Database.openTogether(named);
  using scene = db.scene();
  for (const [densityFile, ids] of [[undefined, [1, 2]], [files.path("d.txt"), [2, 3]]] as const) {
    const grid = await scene.voxelize({ size: 10, field: "material", densityFile });
    assert.deepEqual([...grid.data], [ids[0], 0, ids[1]]);
    assert.deepEqual(grid.legend.map(({ name }) => name), ["Steel", "Aluminium"]);
  }
  const { data } = await scene.voxelize({ size: 10, field: "density", densityFile: files.path("d.txt") });
  near([...data], [8, 0, 2.5], 1e-4);
});

Deno.test("databases keep their own densities when their names and ids clash, and objects are not files", async () => {
  using files = folder();
  await assembly(files.path("a.g"), 0, "2 8 Steel\n", "bolt.r");
  await assembly(files.path("all.g"), 100, "2 11 Lead\n", "bolt.r");
  assert.deepEqual((await weigh(files.folder, "a.g", "all.g")).parts, [
    "/all.g/frame/bolt.r 2 8.0",
    "/all.g/lid/bolt.r 2 8.0",
  ]);
  assert.deepEqual((await weigh(files.folder, "a.g", "lid", "./all.g", "frame", "tank.obj:Lead")).parts, [
    "/all/a/lid/bolt.r 2 8.0",
    "/all/all_2/frame/bolt_2.r 3 11.0",
    "/all/tank/tank.r 3 11.0",
  ]);
});

Deno.test("parts get materials by name, glob and path; a name that fits nothing is an error", async () => {
  using files = folder();
  await assembly(files.path("a.g"), 0, DENSITIES, "bolt.r", "bolt_2.r", "door_seal.r");
  using db = await Database.open(files.path("a.g"), { readOnly: true });
  const given = async (rules: Record<string, string | number>) => {
    const materials = Object.entries(rules).map(([part, material]): PartMaterial => ({ part, material }));
    using scene = db.scene([], { materials });
    return [(await scene.mass()).regions.map(({ materialId }) => materialId).join(""), scene.warnings.join()];
  };
  assert.deepEqual(await given({ "bolt*": "Aluminium", "door seal": "soft_rubber" }), ["337337", ""]);
  assert.deepEqual(await given({ lid: 7, "lid/bolt?2": 3 }), ["222737", ""]);
  assert.match((await given({ bolt: 3 }))[1], /no name fits \/all\.g\/frame\/bolt_2\.r/);
  assert.match((await given({ "door_seal.r": 3, "*": 7 }))[1], /later names cover all its parts/);
  await assert.rejects(given({ Door: 3 }), {
    code: "not-found",
    message: /no part is named Door; did you mean door_seal/,
  });
  await assert.rejects(given({ lid: "" }), { code: "invalid-argument" });
  Deno.writeTextFileSync(files.path("m.csv"), "Part,Material\nbolt*,Steel\n");
  const flags = [
    "--materials=m.csv",
    "--material=bolt2=Aluminium",
    "--material=door seal=Soft Rubber",
    "--densities=d.txt",
  ];
  assert.deepEqual(await weigh(files.folder, "kit.obj", ...flags), {
    parts: ["/all/bolt1.r 2 8.0", "/all/bolt2.r 3 2.5", "/all/door_seal.r 7 1.0"],
    stderr: "",
  });
});

Deno.test("a file of materials, as people type it and as spreadsheets save it", () => {
  using files = scratch();
  const read = (text: string) => (Deno.writeTextFileSync(files.path("m"), text), readPartMaterials(files.path("m")));
  for (
    const text of [
      "# parts\nM6 bolt = Steel, mild  # zinc plated\nlid* = 7\n",
      '\ufeffM6 bolt,"Steel, mild"\r\nlid*,7,,\r\n,,\r\n',
      '"M6 bolt" "Steel, mild"\nlid*   7',
      "Bill of materials\n\nNo.;Material;Part;Qty\n1;Steel, mild;M6 bolt;4\n2;7;lid*;1\n",
      "part\tmaterial\nM6 bolt\tSteel, mild\nlid*\t7\n",
    ]
  ) assert.deepEqual(read(text), [{ part: "M6 bolt", material: "Steel, mild" }, { part: "lid*", material: 7 }], text);
  assert.throws(() => read("a = Steel\nlid\n"), /line 2: "lid" must be a part and then its material/);
  assert.throws(() => read("# nothing\n"), /gives no part a material/);
});
