/** The commands of `nmg` and `brep` solids. */
import assert from "node:assert/strict";
import type { Database } from "../../api/geometry/mod.ts";
import { polygonsIn } from "../../api/mged/database/nmg_form.ts";
import { readPlot } from "../../api/view/plot_file.ts";
import { Iges } from "../cad/iges_text.ts";
import { opened } from "../cad/support.ts";
import { mged } from "../commands/support.ts";
import { near } from "../grids/support.ts";

/** From the faces as they are wound. */
function signedVolume(db: Database, name: string): number {
  const { vertices, faces } = polygonsIn(db, name);
  return faces.flat().flatMap((loop) =>
    loop.slice(2).map((last, at) => [loop[0], loop[at + 1], last].map((it) => vertices[it]))
  )
    .reduce(
      (sum, [a, b, c]) =>
        sum +
        [0, 1, 2].reduce(
            (dot, i) => dot + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
            0,
          ) / 6,
      0,
    );
}

Deno.test("nmg builds and changes a solid, in the session's unit, and nmg_fix_normals winds it", async () => {
  await using shell = await mged(`units cm; nmg mm t; nmg t cmface 0 0 0 1 0 0 0 1 0; nmg cmface t 0 0 0 1 0 0 0 0 1
    nmg t cmface 0 0 0 0 1 0 0 0 1; nmg t cmface 1 0 0 0 1 0 0 0 1; nmg_fix_normals t`);
  const { db, run } = shell, count = () => polygonsIn(db, "t").faces.length;
  near(signedVolume(db, "t"), 1000 / 6);
  await run("nmg t move V 0 0 1 0 0 3; nmg t make V 5 5 5");
  near(signedVolume(db, "t"), 500);
  assert.match(shell.warnings.join(), /stored only with a face/);
  await shell.refuses("nmg t kill V 9 9 9", /no vertex at 90 90 90/);
  await shell.refuses("nmg t kill F 4", /face/);
  await shell.refuses("nmg t cmface 0 0 0 1 1 1 2 2 2", /no area/);
  assert.deepEqual([await run("nmg t kill F 3"), count(), await run("nmg t kill V 0 0 3"), count()], ["", 3, "", 1]);
  await shell.refuses("nmg_simplify made t", /not a closed solid/);
});

Deno.test("an nmg is parted into its pieces and its faces, and a cavity faces inwards", async () => {
  await using shell = await mged("in a rpp 0 10 0 10 0 10; in b rpp 2 4 2 4 2 4; bev hollow a - b");
  const { db, run } = shell;
  assert.equal(
    await run("list [decompose hollow] [shells hollow] [shells sh_1]"),
    "{sh_1 sh_2} {shell.0 shell.1} shell.2",
  );
  near(["sh_1", "sh_2"].map((name) => signedVolume(db, name)).sort((a, b) => a - b), [-8, 1000], 1e-6);
  await shell.refuses("decompose hollow", /sh_1 already exists/);
  await shell.refuses("decompose a", /not nmg/);
  assert.match(await run("fracture hollow f"), /^f_01 f_02 .* f_12$/);
  await run("in c rpp 2 4 2 4 -1 11; bev pierced a - c; bev -t cut a - c");
  const loops = (name: string) => polygonsIn(db, name).faces.map((face) => face.length).sort().join("");
  assert.deepEqual([loops("pierced"), loops("cut").length], ["1111111122", 32]);
  near((await db.facetize("pierced")).regions[0].volumeMm3, 960);
  const { vertices, faces } = polygonsIn(db, "hollow");
  const mixed = faces.map(([loop], at) => `F {{${(at % 3 ? loop : loop.toReversed()).join(" ")}}}`);
  await run(
    `put mixed nmg V {${vertices.map((it) => `{${it.join(" ")}}`).join(" ")}} ${
      mixed.join(" ")
    }; nmg_fix_normals mixed`,
  );
  near(signedVolume(db, "mixed"), 992, 1e-6);
});

Deno.test("nmg_simplify finds each kind of arb and cone again, and nmg_collapse keeps to its error", async () => {
  await using shell = await mged(
    "in trc trc 1 2 3 3 0 4 5 2; in tec tec 0 0 0 1 0 9 4 0 0 0 2 0 2; in sph sph 0 0 0 9",
  );
  const { db, run } = shell,
    volume = async (name: string) => (await db.facetize(name, { tolerance: 1e-3 })).regions[0].volumeMm3;
  for (const name of ["arb4", "arb5", "arb6", "arb7", "arb8", "trc", "tec"]) {
    await run(
      `${
        db.has(name) ? "" : `make -s 10 ${name} ${name}`
      }; facetize -n ${name} ${name}.n; nmg_simplify ${name}.s ${name}.n`,
    );
    assert.equal(db.entry(`${name}.s`)?.type, db.entry(name)?.type, name);
    near(await volume(`${name}.s`) / await volume(name), 1, 1e-6);
  }
  await shell.refuses("nmg_simplify arb made trc.n", /shape of any arb/);
  await run("facetize -n -T sph sph.n; nmg_simplify sph.s sph.n");
  assert.equal(db.entry("sph.s")?.type, "bot");
  const removed = parseInt(await run("nmg_collapse sph.n few 0.5")),
    faces = (name: string) => polygonsIn(db, name).faces.length;
  assert(removed > 50 && faces("few") === faces("sph.n") - 2 * removed);
  assert(parseInt(await run("nmg_collapse sph.n blunt 0.5 35")) < removed);
  near(signedVolume(db, "few"), signedVolume(db, "sph.n"), 0.25 * 4 * Math.PI * 81);
});

/** Lines of the plane y = 0, turned about z. */
async function turned(...lines: number[][]) {
  const iges = new Iges(), axis = iges.part(110, [0, 0, 0, 0, 0, 1]);
  for (const line of lines) iges.add(120, [axis, iges.part(110, line), 0, 2 * Math.PI]);
  using db = await opened("part.igs", String(iges));
  return db.get("part.s", "brep");
}

Deno.test("brep lists, plots and meshes solids, sheets and plates", async () => {
  await using shell = await mged("in a rpp 0 1 0 1 0 1; tol rel 0 abs 0.001");
  const { db, run, words } = shell, wall = [2, 0, 0, 2, 0, 5];
  db.put("can", await turned([0, 0, 0, 2, 0, 0], wall, [2, 0, 5, 0, 0, 5]));
  db.put("tube", await turned(wall));
  assert.match(
    await words("brep can info"),
    /^can -- Valid: YES, Solid: YES, Plate mode: NO faces: 3 .* free edges: 0$/,
  );
  assert.match(await run("brep can info F 1-2"), /^face 1: .*edges [-+]\d.*\nface 2: .*\n$/);
  assert.equal(
    await words("list [brep can solid] [brep tube solid] [brep tube valid]"),
    "brep is solid brep is NOT solid brep is valid",
  );
  await shell.refuses("brep can info F 3", /index/);
  await shell.refuses("brep a info", /not brep/);
  await shell.refuses("brep can plate_mode 1", /closed/);
  await run("brep -C 0/255/0 tube plot F 0; brep can plot I 1; brep can plot V; plot -float $dir/all.plot3");
  const green = readPlot(Deno.readFileSync(shell.path("all.plot3")), "").find(({ color }) =>
    String(color) === "0,255,0"
  );
  const ends = Array.from(green!.lines!),
    radii = ends.flatMap((x, at) => at % 3 !== 0 ? [] : Math.hypot(x, ends[at + 1]));
  near([Math.min(...radii), Math.max(...radii), Math.max(...ends)], [2, 2, 5], 1e-6);
  assert.equal((await shell.list("who p")).length, 3);
  await run("brep can bot; brep tube bot sheet; brep tube plate_mode 0.1; brep tube plate_mode nocos; brep tube bot");
  assert.equal(
    await run("list [brep tube plate_mode] [bot get type sheet] [bot get type tube.bot]"),
    "{0.1 (NOCOS)} surface plate_nocos",
  );
  const { regions } = await db.facetize(["can.bot", "tube.bot"]);
  near(regions.map((it) => it.volumeMm3), [20 * Math.PI, 2 * Math.PI], 0.05);
});
