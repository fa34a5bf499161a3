import assert from "node:assert/strict";
import * as edit from "../../api/geometry/edit/mod.ts";
import { assertClose, mged, rayStretches } from "./support.ts";

Deno.test("in makes every type, in the database's units", async () => {
  await using m = await mged(
    "units cm; make sk sketch; set f [open $dir/data w]; puts -nonewline $f abcdefgh; close $f",
  );
  const forms = {
    "sph 1 2 3 4": "ell V 10 20 30 A 40 0 0 B 0 40 0 C 0 0 40",
    "ell1 0 0 0 8 0 0 3": "ell V 0 0 0 A 80 0 0 B 0 0 -30 C 0 30 0",
    "ellg -3 0 0 3 0 0 10": "ell V 0 0 0 A 50 0 0 B 0 0 -40 C 0 40 0",
    "rcc 0 0 0 0 0 2 4": "tgc V 0 0 0 H 0 0 20 A 0 -40 0 B 40 0 0 C 0 -40 0 D 40 0 0",
    "tec 0 0 0 0 0 9 4 0 0 0 2 0 2": "tgc V 0 0 0 H 0 0 90 A 40 0 0 B 0 20 0 C 20 0 0 D 0 10 0",
    "tor 0 0 0 0 0 2 3 1": "tor V 0 0 0 H 0 0 1 r_a 30 r_h 10",
    "half 0 0 2 7": "half N 0 0 1 d 70",
    "ehy 0 0 0 0 0 1 0 5 0 3 2": "ehy V 0 0 0 H 0 0 10 A 0 1 0 r_1 50 r_2 30 c 20",
  };
  for (const [words, form] of Object.entries(forms)) {
    assert.equal(await m.words(`kill -q s; in s ${words}; get s`), form);
  }
  const others =
    `ell 0 0 0 1 0 0 0 1 0 0 0 1; rpp 0 1 0 1 0 1; orpp 1 1 1; box 0 0 0 1 0 0 0 1 0 0 0 1; raw 0 0 0 1 0 0 0 1 0 0 0 1
    arb4 0 0 0 1 0 0 0 1 0 0 0 1; trc 0 0 0 0 0 1 2 1; rec 0 0 0 0 0 1 2 0 0 0 1 0; tgc 0 0 0 0 0 1 2 0 0 0 1 0 1 2
    part 0 0 0 0 0 1 2 1; rpc 0 0 0 0 0 1 0 1 0 1; rhc 0 0 0 0 0 1 0 1 0 1 1; epa 0 0 0 0 0 1 2 0 0 1; hyp 0 0 0 0 0 1 2 0 0 1 .5
    eto 0 0 0 0 0 1 9 2 0 1 1; superell 0 0 0 1 0 0 0 1 0 0 0 1 1 2; hrt 0 0 0 1 0 0 0 1 0 0 0 1 1; cline 0 0 0 0 0 1 1 0
    arbn 4 1 0 0 1 0 1 0 1 0 0 1 1 -1 -1 -1 1; ars 3 3 0 0 0 1 0 1 0 1 1 -1 -1 1 0 0 2; bot 3 1 3 1 0 0 0 1 0 0 0 1 0 0 1 2 1 .5
    pipe 2 0 0 0 1 2 3 0 0 9 1 2 3; metaball 1 1 1 0 0 0 1; extrude 0 0 0 0 0 1 1 0 0 0 1 0 sk; revolve 0 0 0 0 0 1 1 0 0 90 sk
    grip 0 0 0 0 0 1 1; joint 0 0 0 1 0 0 0 1 0 3 a b; datum point 1 2 3 plane 0 0 0 0 0 1; annot 1 2 3 hi 4 5 1 2 3 0
    pnts no 1 yes yes yes 1 0 0 0 0 0 1 255 0 0 2; material Steel none book density 7.8 . . . .; script tcl; submodel top 0 other.g
    binunif C $dir/data -1; dsp f $dir/data 2 2 0 ad 1 1; ebm f $dir/data 4 2 1; vol f $dir/data 2 2 2 1 255 1 1 1`;
  for (const words of others.split(/[;\n]\s*/)) {
    const [type] = words.split(" ");
    assert.equal(await m.run(`in ${type} ${words}`), type);
    const stored = /^(rpp|orpp|box|raw|arb4)$/.test(type) ? "arb8" : /^(trc|rec)$/.test(type) ? "tgc" : type;
    assert.equal(m.db.get(type).type, stored);
    assert.match(await m.run(`l -v ${type}`), new RegExp(`^${type}:  \\S`));
  }
  assert.deepEqual(m.warnings, []);
  assert.equal(m.db.get("hyp", "hyp").neckRatio, .5);
  assertClose(m.db.get("revolve", "revolve").angle, Math.PI / 2);
});

Deno.test("in asks for what is missing, and refuses what is wrong", async () => {
  await using m = await mged();
  const questions = await m.answering("in", ["s sph", "1 2", "3", "4"]);
  assert.deepEqual(questions.slice(1), [
    "Enter X, Y, Z of the vertex: ",
    "Enter Z of the vertex: ",
    "Enter the radius: ",
  ]);
  assert.deepEqual(m.db.get("s"), edit.sphere([1, 2, 3], 4));
  await m.refuses("in t sph 1 2 3", /more arguments needed.*radius/);
  await m.refuses("in s sph 0 0 0 1", /s already exists/);
  await m.refuses("in t sph 0 0 0 -1", /radius must be above zero/);
  await m.refuses("in t sph 0 x 0 1", /Y of the vertex must be a number, not "x"/);
  await m.refuses("in t tor 0 0 0 0 0 1 2 10", /radius 2 must be less/);
  await m.refuses("in t rpp 0 1 5 2 0 1", /YMIN must be less than YMAX/);
  await m.refuses("in t pipe 3 0 0 0 1 2 9 5 0 0 1 2 9 5 5 0 1 2 9", /bends do not fit/);
  await m.refuses("in t constructor", /cannot type in/);
});

Deno.test("make gives a solid of each type that fits its size", async () => {
  await using m = await mged();
  const types = await m.list("make -t");
  assert.ok(types.length > 30);
  for (const type of types) await m.run(`make -o {1 2 3} -s 10 ${type} ${type}`);
  for (const type of types.filter((type) => !["pnts", "nmg"].includes(type))) {
    await m.run(`kill -q copy; put copy {*}[get ${type}]`);
    assert.deepEqual(m.db.get("copy"), m.db.get(type));
  }
  for (const type of ["arb8", "sph"]) {
    assert.equal(await m.words(`bb -q -e ${type}`), "min -4.000000 -3.000000 -2.000000 max 6.000000 7.000000 8.000000");
  }
  assert.deepEqual(await m.list("lmap n {arb4 arb5 arb6 arb7} {get_type $n}"), ["arb4", "arb5", "arb6", "arb7"]);
  assert.equal(m.db.get(m.db.get("extrude", "extrude").sketch).type, "sketch");
});

Deno.test("plates lie in the planes that were asked for", async () => {
  await using m = await mged("3ptarb p 0 0 0 10 0 0 10 10 5 z 0 10 2; arb a 30 20");
  await m.answering("rfarb", ["r", "0 0 0", "0", "45", "z 10 0", "z 10 10", "z", "0 10", "2"]);
  const points = (name: string) => m.db.get(name, "arb8").points;
  assertClose(points("p").slice(3, 5), [[0, 10, 5], [0, -2 / Math.sqrt(5), 4 / Math.sqrt(5)]]);
  assertClose(points("r").slice(2, 5), [[10, 10, -10], [0, 10, 0], [Math.SQRT2, 0, Math.SQRT2]]);
  assert.match(await m.run("analyze a"), /1234 \| +30\.00000000 +20\.00000000 \|/);
  await m.refuses("3ptarb q 0 0 0 1 1 1 2 2 2 z 0 1 1", /in a line/);
  await m.refuses("3ptarb q 0 0 0 1 0 0 1 0 1 z 0 1 1", /parallel to z/);
});

Deno.test("inside asks for each wall by name", async () => {
  await using m = await mged("in can rcc 0 0 0 0 0 20 5; in w raw 0 0 0 9 0 0 0 9 0 0 0 9; in h half 0 0 1 0");
  assert.equal(
    await m.words("inside can hole 1 2 0.5; get hole"),
    "tgc V 0 0 1 H 0 0 17 A 0 -4.5 0 B 4.5 0 0 C 0 -4.5 0 D 4.5 0 0",
  );
  const questions = await m.answering("inside w core", ["1", "1", "1", "1", "1"]);
  assert.deepEqual(questions.map((text) => [.../\d+/.exec(text)![0]].sort().join("")), [
    "1234",
    "2356",
    "1456",
    "125",
    "346",
  ]);
  await m.refuses("inside h x 1", /type half/);
});

Deno.test("a mirror image is hit as the original is under a reflection", async () => {
  await using m = await mged("in k bot 4 4 2 2 0 0 0 20 0 0 0 20 0 0 0 20 0 2 1 0 1 3 1 2 3 0 3 2");
  const types = ["arb7", "arbn", "tgc", "tor", "eto", "rhc", "ehy", "hyp", "pipe"];
  for (const type of types) await m.run(`make -o {3 1 2} -s 30 ${type} ${type}`);
  await m.run("r both u tgc - tor; arced both/tor matrix rarc rot 0 40 0");
  for (const name of [...types, "k", "both"]) {
    await m.run(`kill -q image; mirror -d {3 0 4} -p {0 0 2.5} ${name} image`);
    m.db.put("wanted", {
      type: "comb",
      members: [{ name, matrix: edit.reflection({ normal: [.6, 0, .8], distance: 2 }) }],
    });
    assertClose(rayStretches(m.db, "image"), rayStretches(m.db, "wanted"), 1e-6);
  }
  assert.equal(await m.words("mirror tor tz z; mirror -x -o 10 tor tx; list [get tz V] [get tx V]"), "3 1 -2 7 1 2");
});

Deno.test("copyeval, get and l place the end of a path", async () => {
  await using m = await mged(
    "in s sph 1 0 0 2; g a s; g b a; putmat a/s 1 0 0 4 0 1 0 0 0 0 1 0 0 0 0 1; arced b/a matrix rarc scale 2",
  );
  await m.run("copyeval b/a/s one; copyeval two b a s");
  await m.answering("copyeval", ["b a s", "three"]);
  for (const name of ["one", "two", "three"]) assert.deepEqual(m.db.get(name), edit.sphere([10, 0, 0], 4));
  assert.equal(await m.words("get /b/a/s V"), "10 0 0");
  for (const command of ["l b/a/s", "l -r b", "listeval b a"]) {
    assert.match(await m.run(command), /V \(10, 0, 0\)\n\tA \(4, 0, 0\) mag=4/);
  }
  assert.equal(await m.words("copymat a/s b/a; get b/a/s V"), "9 0 0");
  await m.refuses("copyeval b/s four", /s is not a member of b/);
});

Deno.test("a track is one unbroken band around its wheels", async () => {
  const sizes = "100 -100 20 20 -150 40 15 150 45 12 -10 10 3";
  await using m = await mged(`track ${sizes}; track ${sizes}; track left ${sizes}`);
  assert.deepEqual(m.db.tops(), ["left", "track1", "track2"]);
  assert.deepEqual(m.db.references("track.r.12"), ["track.s.12", "track.s.13", "track.s.14"]);
  using scene = m.db.scene(["left"]);
  for (let degrees = 0.5; degrees < 360; degrees++) {
    const hits = scene.shoot([0, 0, 35], [8 * Math.cos(degrees * Math.PI / 180), 0, Math.sin(degrees * Math.PI / 180)]);
    assert.ok(hits.some((hit) => hit.in > 0), `a gap at ${degrees}°`);
  }
  assertClose(scene.shoot([0, 0, 10], [0, 0, -1]).map((hit) => [hit.in, hit.out]), [10, 13]);
  await m.refuses("track -100 100 20 20 -150 40 15 150 45 12 -10 10 3", /first road wheel must be in front/);
  await m.refuses(`track left ${sizes}`, /already exists/);
});

Deno.test("voxelize makes named boxes in one region, in one transaction, with air", async () => {
  await using m = await mged("in s rpp 0 6 0 4 0 3; regdef 0 1; r air u s; units cm; voxelize -s {0.2 0.2 0.1} v air");
  assert.equal(m.db.references("v").length, 18);
  assert.deepEqual(m.db.get("v.x2y1z2.s"), edit.box([4, 2, 2], [6, 4, 3]));
  assert.equal(await m.words("list [get v region] [get v id]"), "yes 1000");
  m.db.undo();
  assert.deepEqual(m.db.list(), ["air", "s"]);
  await m.run("in w.x1y0z0.s sph 0 0 0 1");
  await m.refuses("voxelize w air", /w.x1y0z0.s already exists/);
  await m.refuses("voxelize w nothing", /nothing/);
  await m.refuses("voxelize -t 2 x air", /threshold/);
  await m.refuses("voxelize -s 0 x air", /size/);
  await m.refuses("voxelize -s 0.005 x air", /over 250000 boxes.*billet voxelize/);
  await m.refuses("voxelize -s 0.0001 x air", /billet voxelize/);
});

Deno.test("voxelize -m covers the same voxels with few boxes", async () => {
  await using m = await mged("in s sph 0 0 0 8; voxelize -d 2 fine s; voxelize -d 2 -m coarse s");
  const boxes = m.db.references("coarse"), count = m.db.references("fine").length;
  assert.ok(boxes.length < count / 10);
  assertClose(boxes.reduce((sum, name) => sum + edit.measure(m.db.get(name, "arb8")).volume!, 0), count);
  assertClose(rayStretches(m.db, "coarse"), rayStretches(m.db, "fine"), 1e-3);
});

Deno.test("in, analyze, measure and tracing say the same of an irregular solid", async () => {
  await using m = await mged("in w arb6 0 0 0 0 6 0 0 3 4 10 0 0 10 6 0 10 3 4");
  const [typed] = m.warnings.splice(0);
  assert.match(await m.run("analyze w"), /Volume += +120\.00000000 /);
  using wedge = m.db.scene(["w"]);
  assert.match(wedge.warnings[0], /^w \(arb8\): its points are not in order/);
  assert.deepEqual([typed, ...m.warnings.splice(0)].map((text) => text.trim()), [...wedge.warnings, ...wedge.warnings]);

  await m.run("put p pipe V0 {0 0 0} O0 10 I0 0 R0 10 V1 {0 0 50} O1 10 I1 0 R1 10 V2 {0 0 20} O2 10 I2 0 R2 10");
  const fault = /is invalid: at point 1, it doubles back on itself/;
  assert.match(await m.run("analyze p"), /Volume += COULD NOT DETERMINE/);
  assert.match(m.warnings.splice(0).join(), fault);
  const { volume, warnings } = edit.measure(m.db.get("p", "pipe"));
  assert.equal(volume, undefined);
  assert.match(warnings![0], fault);
  assert.throws(() => m.db.scene(["p"], { strict: true }), fault);
  await m.refuses("in q pipe 3 0 0 0 0 10 10 0 0 50 0 10 10 0 0 20 0 10 10", /doubles back/);
});

Deno.test("a concave arb is analyzed as it is traced, and has no inside", async () => {
  await using m = await mged("in c arb8 0 0 0 2 0 0 .5 .5 0 0 2 0 0 0 1 2 0 1 .5 .5 1 0 2 1");
  assert.match(await m.run("analyze c"), /Centroid: \(0\.5, 0\.5, 0\.5\).*Volume += 1\.00000000 /s);
  assert.deepEqual(m.warnings, []);
  assert.throws(() => edit.inside(m.db.get("c", "arb8"), Array(6).fill(.01)), /concave|no volume/);
  const raw = m.db.getRaw("c");
  new DataView(raw.body.buffer, raw.body.byteOffset).setFloat64(8, NaN);
  m.db.putRaw("c", raw);
  assert.throws(
    () => m.db.scene(["c"], { strict: true }),
    /c \(arb8\) is invalid: a number in its points is not finite/,
  );
  assert.match(await m.run("l c"), /1 \(0, nan, 0\)/);
});

Deno.test("a misspelt field is refused at any depth", async () => {
  await using m = await mged();
  const sketch = edit.prototype("sketch"), mesh = edit.prototype("bot");
  const objects = {
    innerDiametre: {
      type: "pipe",
      points: [{ position: [0, 0, 0], innerDiametre: 1, outerDiameter: 2, bendRadius: 2 }],
    },
    centre: { ...edit.sphere([0, 0, 0], 1), centre: [1, 1, 1] },
    clockWise: { ...sketch, segments: [{ kind: "arc", start: 0, end: 1, radius: 1, clockWise: true }] },
    orient: { ...mesh, orient: "clockwise" },
    indices: { ...mesh, normals: { values: [], faces: [], indices: [] } },
    regionID: { type: "comb", members: [], regionID: 3 },
    matirx: { type: "comb", members: [{ members: [{ name: "a", matirx: edit.scaling(2) }] }] },
    bytes: { type: "script", data: new Uint8Array(4), bytes: 4 },
  };
  for (const [field, object] of Object.entries(objects)) {
    assert.throws(() => m.db.put("x", object as never), {
      code: "invalid-argument",
      message: RegExp(`^x: .*\`${field}\``),
    });
  }
  m.db.put("x", { type: "comb", members: [] });
  assert.throws(() => m.db.addMembers("x", [{ name: "a", opp: "subtract" } as never]), /`opp`/);
});
