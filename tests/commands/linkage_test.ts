import assert from "node:assert/strict";
import { parseJoints } from "../../api/geometry/edit/joints.ts";
import { Database, edit, Shell } from "../../mod.ts";
import { billet } from "../support/billet.ts";
import { assertClose, mged, snapshot } from "./support.ts";

const ARM = "in hand sph 30 0 0 1; g fore hand; g arm fore; arced arm/fore matrix rarc translate 0 0 5";
const JOINTS = `# An elbow that also slides.
units cm;
joint elbow {
  arc = arm/fore; location = (1, 0, 0);
  rotate { direction = (0, 0, 2); limits = -90, 90, 0; }
  translate { direction = (0, 0, 1); lower = 0; upper = INF; current = 0; }
};
constraint reach { joints = { start = elbow; }; }
`;

/** The parameter section of an IGES file for a line from the origin to (30, 0, 0), and on to (30, 0, 40). */
const SPLINE = [
  "112,3,0,3,2,0.,1.,3.,",
  "0.,3.D1,0.,0.,0.,0.,0.,0.,0.,0.,0.,0.,",
  "30.,0.,0.,0.,0.,0.,0.,0.,0.,20.,0.,0.,",
  "30.,0.,0.,0.,0.,0.,0.,0.,40.,20.,0.,0.;",
]
  .map((row, at) => `${row.padEnd(71)}1P${String(at + 1).padStart(7)}\n`).join("");

Deno.test("joint poses a model while its joints are loaded", async () => {
  await using m = await mged(ARM);
  const before = snapshot(m.db),
    hand = async (script: string) => (await m.list(`${script}; get arm/fore/hand V`)).map(Number);
  Deno.writeTextFileSync(m.path("arm.jnt"), JOINTS);
  assert.equal(await m.run("joint load $dir/arm.jnt; list [joint list] [joint holds]"), "elbow reach");
  assertClose(await hand("joint move elbow 90"), [10, 20, 5]);
  assertClose(await hand("joint accept; joint move elbow - 7; joint save $dir/posed.jnt"), [10, 20, 12]);
  assertClose(await hand("undo"), [10, 20, 5]);
  assertClose(await hand("joint move elbow 0; joint reject elbow"), [10, 20, 5]);
  await m.refuses("joint move elbow 91", /outside -90 to 90/);
  await m.refuses("joint solve", /does not solve/);
  assertClose(await hand("joint load $dir/posed.jnt"), [10, 20, 12]);
  await m.run("joint unload");
  assert.deepEqual(snapshot(m.db), before);

  await m.run("dump $dir/arm.g");
  const shell = await Shell.open();
  await shell.call("opendb", m.path("arm.g"));
  await shell.call("joint", "load", m.path("posed.jnt"));
  await shell.close();
  using closed = await Database.open(m.path("arm.g"));
  assert.deepEqual(snapshot(closed), before);
});

Deno.test("joint2 turns a part by a drag", async () => {
  await using m = await mged(ARM);
  m.db.put("j", {
    type: "joint",
    location: [10, 0, 5],
    path1: "arm/fore",
    direction1: [1, 0, 0],
    direction2: [0, 1, 0],
  });
  await m.refuses("joint2 j selection translate grip 1 0 0", /no selection grip/);
  await m.run("joint2 j selection replace grip 20 0 50 0 0 -1; joint2 j selection translate grip -10 10 0");
  assertClose((await m.list("get arm/fore/hand V")).map(Number), [10, 20, 5]);
});

Deno.test("tracker lays links end to end", async () => {
  await using m = await mged("in pin1 sph 0 0 0 1; in tip1 sph 10 0 0 1; g link1 pin1 tip1");
  Deno.writeTextFileSync(m.path("path.igs"), SPLINE);
  const links = await m.list("tracker 7 100 $dir/path.igs link1");
  const ends = links.map((link) =>
    edit.solidPaths(m.db, link).map(({ name, matrix }) => edit.transformSolid(m.db.get(name, "ell"), matrix).center)
  );
  const pins = [[0, 0, 0], [10, 0, 0], [20, 0, 0], [30, 0, 0], [30, 0, 10], [30, 0, 20], [30, 0, 30], [30, 0, 40]];
  assertClose(ends, pins.slice(1).map((pin, at) => [pins[at], pin]), 1e-7);
  assert.equal(await m.run("undo; llength [ls]"), "3");
  await m.run("tracker -f 7 100 $dir/path.igs pin1 0.25 tip1 0.75");
  assert.match(m.warnings.join(""), /pin1: 2\.(5|49999)\d* mm/);
  await m.refuses("tracker 7 100 $dir/path.igs pin1 0.5 tip1 0.75", /add up to 1/);
});

Deno.test("a fault in a file of joints is named, with its line", () => {
  assert.throws(() => parseJoints(JOINTS.replace("(1, 0, 0);", "(1, 0, 0)")), /line 4: location takes 3 numbers/);
});

Deno.test("cc and constraint store rules", async () => {
  await using m = await mged("cc k {a = b + 1}; constraint set k fixed ell.V; constraint set c2 tangent car road");
  assert.equal(await m.run("constraint get k c2"), "k formula a = b + 1\nk fixed ell.V\nc2 tangent car road\n");
  assert.equal(await m.run("constraint show c2"), "c2:\n\ttangent = car road\n");
  await m.run("constraint eval c2; undo");
  assert.match(m.warnings.join(""), /not evaluated/);
  assert.equal(m.db.has("c2"), false);
});

Deno.test("a pose that a killed process left is announced, and can be undone", async () => {
  await using m = await mged(ARM);
  Deno.writeTextFileSync(m.path("arm.jnt"), JOINTS);
  await m.run("joint load $dir/arm.jnt; joint move elbow 90");
  await m.db.saveAs(m.path("left.g"));
  const hand = async (script: string) => (await m.list(`${script}; get arm/fore/hand V`)).map(Number);
  assertClose(await hand("opendb $dir/left.g"), [10, 20, 5]);
  assert.equal(m.warnings.filter((warning) => /has left arm\/fore posed/.test(warning)).length, 1);
  assert.match((await billet(["voxelize", m.path("left.g"), "arm", "--cells=8"])).stderr, /has left arm\/fore posed/);
  assertClose(await hand("joint unload"), [30, 0, 5]);
  assertClose(await hand("undo; joint load $dir/arm.jnt; joint move elbow -90"), [10, -20, 5]);
});
