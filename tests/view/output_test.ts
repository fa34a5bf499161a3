import assert from "node:assert/strict";
import { pointAt } from "../../api/geometry/math/vector.ts";
import { evaluateWireframe } from "../../api/view/evaluated_wireframe.ts";
import type { Database } from "../../mod.ts";
import { session } from "../shell/support.ts";
import { BILLET, billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const CUBE = "in cube.s rpp 0 10 0 10 0 10";

/** The length of the evaluated lines of each solid. */
function evaluatedLengths(db: Database, path: string): number[] {
  const steps = evaluateWireframe(db, path);
  let step = steps.next();
  while (!step.done) step = steps.next();
  const { solids, lines } = step.value;
  return solids.map(({ firstLine, lineCount }) => {
    let total = 0;
    for (let line = firstLine; line < firstLine + lineCount; line++) {
      total += Math.hypot(...pointAt(lines, 2 * line).map((start, axis) => start - lines[6 * line + 3 + axis]));
    }
    return Math.round(total * 10) / 10;
  });
}

Deno.test("E keeps the edges that are on the region's surface", async () => {
  await using s = await session(`${CUBE}
    in corner.s rpp 6 20 6 20 6 20; in flush.s rpp 6 10 6 10 6 10; in far.s sph 50 0 0 1; in bore.s rcc 5 5 0 0 0 10 2
    r notched u cube.s - corner.s - far.s; r common u cube.s + corner.s; r both u cube.s u corner.s
    r flush u cube.s - flush.s; r bored u cube.s - bore.s`);
  assert.deepEqual(evaluatedLengths(s.db, "notched"), [108, 12, 0]);
  assert.deepEqual(evaluatedLengths(s.db, "common"), [12, 12]);
  assert.deepEqual(evaluatedLengths(s.db, "both"), [108, 156]);
  assert.deepEqual(evaluatedLengths(s.db, "flush"), [108, 36]);
  assert.deepEqual(evaluatedLengths(s.db, "bored"), [120, ...evaluatedLengths(s.db, "bore.s")]);
  assert.match(await s.run("Z; E notched; x"), /corner.s\n.* lines=3\n/);
  assert.match(await s.run("adjust far.s V {3 3 3}; x"), /far.s\n.* lines=[1-9]/);
});

Deno.test("area, rays, mass and overlaps of what is on display", async () => {
  await using s = await session(`${CUBE}; in ball.s sph 5 5 12 3; r cube.r u cube.s; r ball.r u ball.s
    g all cube.r ball.r; mater -d set 1,0.002,stuff; B all; press top; center 5 5 0; size 40`);
  await s.near("lindex [area] end", "100", 0.5);
  assert.equal(await s.run("solids_on_ray 0 0"), "/all/ball.r/ball.s /all/cube.r/cube.s");
  assert.equal(await s.run("list [solids_on_ray 450 450] [solids_on_ray 1000 0]"), "/all/cube.r/cube.s {}");
  assert.match(await s.run("nirt"), /\nball.r +\(5.0000 5.0000 15.0000\) 5.0000 0.0000\ncube.r .* 10.0000 0.0000$/);
  assert.match(await s.run("rtcheck"), /^OVERLAP <\/all\/cube.r, \/all\/ball.r>.*\n1 overlap detected$/);
  await s.near("lindex [rtweight cube.r] end-1", "0.002", 1e-5);
  assert.match(await s.run("units in; rtweight cube.r"), /Centroid: X = 0.19[^]*Total mass = 0.0044\d* lbs.$/);
  await s.fails("Z; area", /nothing is on display/);
});

Deno.test("plot writes plot3 in 2-D and 3-D, clipped, to a file or a filter", async () => {
  using folder = scratch();
  await using s = await session(`${CUBE}; press top; center 0 0 0; size 16`);
  /** The lines of a plot, which follow its extent and an erase, a colour and a style. */
  const lines = async (options: string, letter: string, axes: number) => {
    await s.run(`plot ${options} | cat > ${folder.path("out")}`);
    const bytes = (await Deno.readFile(folder.path("out"))).slice(1 + 4 * axes + 1 + 4 + "fsolid\n".length);
    const size = 1 + 4 * axes;
    return Array.from({ length: bytes.length / size }, (_, index) => {
      assert.equal(String.fromCharCode(bytes[index * size]), letter);
      return [...new Int16Array(bytes.slice(index * size + 1, (index + 1) * size).buffer)];
    });
  };
  const flat = await lines("-2d", "l", 2);
  assert.deepEqual([flat.length, Math.max(...flat.flat())], [5, 2047]);
  assert.equal(Math.max(...(await lines("", "L", 3)).flat()), Math.round(2047 * 10 / 8));
  assert.equal((await lines("-zclip", "L", 3)).length, 3);
  await s.run(`plot -float ${folder.path("real")}`);
  assert.equal((await Deno.stat(folder.path("real"))).size, 49 + 1 + 4 + 7 + 12 * 49);
  await s.fails("plot | exit 3", /status 3/);
});

Deno.test("a saved view loads again, and its script traces the picture that rt does", async () => {
  using folder = scratch();
  const mged = (script: string) => billet(["mged", "my model.g", script], { cwd: folder.folder });
  const view = "list [ae] [center] [size] [who]";
  const program = [Deno.execPath(), ...BILLET, "rt"].map((word) => `'${word}'`).join(" ");
  const saved = await mged(`in it's.s rpp 0 10 0 20 0 30; ae 20 30 40; center 4 5 6
    rt -B -s32 -o direct.pix; saveview -e {${program}} view.sh -B -s32; ${view}`);
  assert.equal((await mged(`loadview view.sh; ${view}`)).stdout, saved.stdout.replace("it's.s\n", ""));
  assert((await new Deno.Command("sh", { args: ["view.sh"], cwd: folder.folder }).output()).success);
  const [direct, scripted] = ["direct.pix", "view.pix"].map((name) => Deno.readFileSync(folder.path(name)));
  assert(direct.some((part) => part > 50));
  assert(direct.length === scripted.length && direct.every((part, at) => Math.abs(part - scripted[at]) <= 2));
});

Deno.test("preview plays keyframes, with or without times, and animation scripts", async () => {
  using folder = scratch();
  const [timed, plain, script] = ["timed", "plain", "script"].map(folder.path);
  await using s = await session(
    `${CUBE}; foreach n {1 2 3} {ae \${n}0 5; size $n; savekey ${timed} 0.0$n; savekey ${plain}}`,
  );
  await s.near(`press top; preview ${timed}; list [ae] [size]`, "30 5 0  3");
  await s.near(`preview -K 1 ${plain}; list [ae] [size] [center]`, "20 5 0  2  5 5 5");
  await Deno.writeTextFile(
    script,
    "tree cube.s; viewsize 8; eye_pt 0 0 9; orientation 0 0 0 1; start 0; end;\nexec ls;",
  );
  await s.fails(`preview ${script}`, /line 2: the command "exec"/);
  await Deno.writeTextFile(script, "tree cube.s; viewsize 8; eye_pt 0 0 9; orientation 0 0 0 1; start 0; end;");
  await s.near(`Z; preview ${script}; list [llength [who]] [center]`, "1  0 0 5");
});
