import assert from "node:assert/strict";
import { edit } from "../../mod.ts";
import { assertClose, mged } from "./support.ts";

Deno.test("pnts reads and writes every column", async () => {
  await using m = await mged("units cm");
  Deno.writeTextFileSync(m.path("in.txt"), "1 2 3 10 20 255 0 0 1 2\n4 5 6.5 0 0 0 1 0 0 3\n");
  await m.run(
    "pnts read -f xyzrgbijks -u cm $dir/in.txt p; pnts write p $dir/out.txt; pnts write --ply -p 1 p $dir/out.ply",
  );
  assert.equal(Deno.readTextFileSync(m.path("out.txt")), "10 20 30 0 0 1 20 10 20 255\n40 50 65 1 0 0 30 0 0 0\n");
  assert.match(
    Deno.readTextFileSync(m.path("out.ply")),
    /vertex 2\n[^]*blue\nend_header\n10.0 20.0 30.0 0.0 0.0 1.0 10 20 255\n/,
  );
  await m.run("pnts read $dir/out.txt again; make_pnts few $dir/in.txt zyx??????? 2 1.5");
  assert.deepEqual(m.db.get("again"), m.db.get("p"));
  assert.match(m.warnings.join(""), /to be xyzijksrgb/);
  assert.deepEqual(m.db.get("few"), {
    type: "pnts",
    size: 15,
    points: [{ position: [6, 4, 2] }, { position: [13, 10, 8] }],
  });
  await m.refuses("pnts read -f xyz $dir/in.txt q", /line 1 has 10 numbers, and not the 3/);
  await m.refuses("pnts read -f xyzr $dir/in.txt q", /must have x, y and z/);
});

Deno.test("points are read as people save them", () => {
  for (
    const text of [
      "1.5 2 -3",
      "x,y,z\r\n1.5,2,-3\r\n",
      "# scan 7\n1,5;2;-3",
      "1,5\t2,0\t-3",
      "v (1.5, 2, -3)",
      '"1.5","2","-3"',
      "x=1.5 y=2 z=-3",
      "id,Z (mm),Y,X\n7,-3,2,1.5",
    ]
  ) {
    assert.deepEqual(edit.parsePoints(text).points, [{ position: [1.5, 2, -3] }], text);
  }
  assert.throws(() => edit.parsePoints("1 2 3\nnan nan nan"), /line 2 has 0 numbers/);
});

Deno.test("pnts gen samples a surface, analyze sorts points, and tri faces them outward", async () => {
  await using m = await mged(
    "in s sph 0 0 0 10; in core sph 0 0 0 5; r shell u s - core; in cap rpp -11 11 -11 11 5 11",
  );
  const radii = (name: string) =>
    new Set(m.db.get(name, "pnts").points.map(({ position }) => Math.hypot(...position).toFixed(6)));
  await m.run("pnts gen -t 2 shell both; pnts gen --surface --sobol --max-pnts 4000 shell outer");
  assert.deepEqual([radii("both"), radii("outer")], [new Set(["10.000000", "5.000000"]), new Set(["10.000000"])]);
  const { points } = m.db.get("outer", "pnts");
  assertClose(points.map(({ normal }) => normal), points.map(({ position }) => position.map((part) => part / 10)));
  // A quarter of a sphere's surface is above half its radius.
  const above = points.filter(({ position }) => position[2] > 5).length;
  assertClose(above, 1000, 0.05);
  assert.equal(
    await m.run("list [analyze intersect -o top outer cap] [analyze subtract outer cap core]"),
    `${above} ${4000 - above}`,
  );
  assert.equal(m.db.get("top", "pnts").points.length, above);
  m.db.put("one", { type: "pnts", points: [{ position: [0, 0, 7], normal: [0, 0, -2] }] });
  await m.run("pnts tri -s 3 one flake");
  const [ax, ay, az, bx, by, , cx, cy] = m.db.get("flake", "bot").vertices;
  assertClose([(bx - ax) * (cy - ay) - (by - ay) * (cx - ax), az, ax + bx + cx], [-18 * Math.sqrt(3), 7, 0]);
});

Deno.test("dsp gives samples and differences, from a file or a binary object", async () => {
  await using m = await mged();
  const heights = [0, 1, 65535, 300, 0, 7],
    bytes = (all: number[]) => Uint8Array.from(all.flatMap((h) => [h >> 8, h & 255]));
  Deno.writeFileSync(m.path("a.dsp"), bytes(heights));
  Deno.writeFileSync(m.path("b.raw"), new Uint8Array(Uint16Array.of(10, 11, 12, 13, 14, 15).buffer));
  await m.run("dbbinary -i u S data $dir/b.raw");
  m.db.put("a", { type: "dsp", dataName: m.path("a.dsp"), width: 3, length: 2, matrix: edit.scaling(3) });
  m.db.put("b", { type: "dsp", dataName: "data", source: "object", width: 3, length: 2 });
  assert.equal(await m.run("lmap {x y} {0 0 1 0 2 0 0 1 1 1 2 1} {dsp a xy $x $y}"), heights.join(" "));
  assert.equal(await m.run("dsp a diff b 14"), "(0,1): 287\n(1,1): 14\n(2,0): 65523\n");
  await m.refuses("dsp a xy 3 0", /from 0 to 2/);
});

Deno.test("annotate makes a label", async () => {
  await using m = await mged("in s sph 1 2 3 4; units cm");
  assert.equal(await m.run("list [annotate s] [annotate s -p 1 0 0 -t Lid]"), "s.annot s.annot1");
  const labels = ["s.annot", "s.annot1"].map((name) => m.db.get(name, "annot"));
  assert.deepEqual(labels.map(({ anchor, segments: [, label] }) => [anchor, "text" in label && label.text]), [[[
    1,
    2,
    3,
  ], "s"], [[10, 0, 0], "Lid"]]);
  await m.refuses("annotate -n s s", /already exists/);
});
