/** Padding, boxes, graded grids and several fields. */
import assert from "node:assert/strict";
import { VoxelGrid, type VoxelizeOptions } from "../../mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { box, model, near } from "./support.ts";

const block = () => model({ block: [box([0, 0, 0], [10, 6, 4]), 3] });
const EDGES: [number[], number[], number[]] = [[-1, 1.5, 10, 12], [0, 6], [-2, 1, 5]];

Deno.test("padding adds whole voxels and leaves the rest in place, and a box takes the place of the model's", async () => {
  using db = block();
  using scene = db.scene("all");
  const cases: [VoxelizeOptions, number[], number][] = [
    [{ size: 2, pad: 3 }, [-4, -4, -4, 9, 7, 6], 30],
    [{ cells: 5, padVoxels: [1, 0, 2] }, [-2, 0, -4, 7, 3, 6], 30],
    [{ size: 2, box: { min: [-2, 2, 0], max: [4, 5, 2] } }, [-2, 2, 0, 3, 2, 1], 4],
    [{ shape: [2, 1, 4], box: { min: [0, 0, 0], max: [20, 1, 8] }, pad: [0, 1, 0] }, [0, -1, 0, 2, 3, 4], 4],
    [{ edges: EDGES, padVoxels: 1 }, [-3.5, -6, -5, 5, 3, 4], 1],
  ];
  for (const [options, place, filled] of cases) {
    const grid = await scene.voxelize({ ...options, detail: "auto", balance: false });
    assert.deepEqual([[...grid.origin, ...grid.shape], grid.filled, grid.warnings], [place, filled, []]);
  }
});

Deno.test("options that contradict each other, or make no grid, are refused", async () => {
  using db = block();
  using scene = db.scene("all");
  const cases: [object, RegExp][] = [
    [{ box: { min: [0, 0, 0], max: [1, 0, 1] } }, /min must be below its max/],
    [{ box: { min: [0, 0, 0], max: [1, 1, 1] }, origin: [0, 0, 0] }, /a box or origin, not both/],
    [{ edges: EDGES, size: 1 }, /edges or size, not both/],
    [{ edges: [[0, 2, 1], [0, 1], [0, 1]] }, /along x must rise, but 1 follows 2/],
    [{ edges: [[0, 1], [0], [0, 1]] }, /two edges or more along y/],
    [{ edges: [[0, 1], [0, 1], [0, NaN]] }, /finite/],
    [{ pad: -1 }, /pad must be from 0/],
    [{ pad: 1e9 }, /65536 a side/],
    [{ size: 1e300 }, /voxels of 1e\+300 mm/],
    [{ detail: "fine" }, /auto or a whole number/],
    [{ fields: ["fill", "fill"] }, /named twice/],
    [{ fields: ["fill", "sdf"] }, /voxelizeFields/],
    [{ field: "sdf", conservative: true }, /solid, region or material/],
  ];
  for (const [options, message] of cases) await assert.rejects(scene.voxelize(options), message);
});

Deno.test("a grid that misses the model says so", async () => {
  using db = model({ a: [box([0, 0, 0], [1, 1, 1])], b: [box([9, 9, 9], [10, 10, 10])] });
  using scene = db.scene("all");
  for (const [corner, field] of [[50, "solid"], [4, "solid"], [4, "fill"]] as const) {
    const { warnings } = await scene.voxelize({ origin: [corner, corner, corner], size: 1, shape: [2, 2, 2], field });
    assert.match(warnings.join(), /^the grid misses the model: it spans .* the model spans 0, 0, 0 to 10, 10, 10$/);
  }
});

Deno.test("the program writes several fields of a graded grid into one file", async () => {
  using files = scratch();
  using db = block();
  await db.saveAs(files.path("m.g"));
  const flags = [
    "--edges=-1,1.5,1cm,12;0,6;-2,1,5",
    "--field=fill,sdf",
    "--field=material",
    "--detail=auto",
    "-o",
    "g.vtr",
    "--json",
  ];
  const { stdout, stderr } = await billet(["voxelize", "m.g", ...flags], { cwd: files.folder });
  assert.deepEqual(JSON.parse(stdout || "{}").edges, EDGES, stderr);
  const load = async (
    field: "fill" | "sdf" | "material",
  ) => [...(await VoxelGrid.load(files.path("g.vtr"), { field })).data];
  near(await load("fill"), [0.2, 1 / 3, 0, 0.45, 0.75, 0]);
  near(await load("sdf"), [0.5, 0.5, Math.hypot(1, 0.5), -0.25, -1, 1], 0.1);
  assert.deepEqual(await load("material"), [0, 0, 0, 0, 3, 0]);
});

const SPELLINGS = [
  "-1 1.5 10 12\n0 6\n-2 1 5\n",
  "# planes\nz: -2, 1, 5\nx (mm) = -1, 1.5,\n  10, 12\ny 0 6 # two\n",
  "x,y,z\r\n-1,0,-2\r\n1.5,6,1\r\n10,,5\r\n12,,\r\n",
  '\ufeff"Y";"X";"Z"\n0;-1;-2\n6;1,5;1\n;10;5\n;12;\n',
  JSON.stringify(EDGES),
  JSON.stringify({ x: EDGES[0], y: EDGES[1], z: EDGES[2] }, null, 2),
];

Deno.test("a file of edges is read in each spelling, and a doubtful one is refused", async () => {
  using files = scratch();
  using db = block();
  using scene = db.scene("all");
  const read = async (text: string) => {
    Deno.writeTextFileSync(files.path("e"), text);
    return (await scene.voxelize({ edges: files.path("e") })).edges;
  };
  for (const text of SPELLINGS) assert.deepEqual(await read(text), EDGES, text);
  await assert.rejects(read("x (cm) 0 1\ny 0 1\nz 0 1"), /in mm, not cm/);
  await assert.rejects(read("0 1,5 2\n0 1\n0 1"), /by commas or by blanks, not both/);
  await assert.rejects(read("x y z\n0 0 0\n1 1 1\n2 2"), /3 cells/);
  await assert.rejects(scene.voxelizeTo([], { edges: files.path("none") }), /none/);
});
