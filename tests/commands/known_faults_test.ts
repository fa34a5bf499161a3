/** Faults that BRL-CAD's users have met. */
import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { mged } from "./support.ts";

const MODEL = "in s rcc 0 0 0 0 0 9 2; r s.r u s; g top s.r";

Deno.test("a name with a slash is refused", async () => {
  await using m = await mged(`${MODEL}; keep $dir/k.g s`);
  const commands =
    `in a/b sph 0 0 0 1; make -s 1 a/b sph; put a/b sph; cp s a/b; mv s a/b; mvall s a/b; prefix a/ s; g a/b s; r a/b u s
    comb a/b u s; c a/b s u s; i s a/b; mirror s a/b x; inside s a/b 1 1 1; arb a/b 0 0; cpi s a/b; copyeval top/s.r/s a/b
    put_comb a/b No {} {} No {u s}; voxelize a/b s; bb -c a/b s; dbconcat $dir/k.g a/; bo -i u c a/b $dir/k.g`;
  for (const command of commands.split(/[;\n]\s*/)) await m.refuses(command, /\//);
  await m.run("kill s");
  await m.refuses("mvall s a/b", /\//);
});

Deno.test("killtree / is an error", async () => {
  await using m = await mged(MODEL);
  for (const command of ["killtree /", "killtree -f /", "killtree top/s.r", "killall /"]) {
    await m.refuses(command, /is a path/);
  }
});

Deno.test("keep and dbconcat keep units", async () => {
  await using m = await mged("units in; in s sph 0 0 0 1; keep $dir/inch.g s; units cm; dbconcat $dir/inch.g x");
  using kept = await Database.open(m.path("inch.g"), { readOnly: true });
  assert.deepEqual([kept.units, m.db.units], [25.4, 10]);
  assert.deepEqual(m.db.get("xs", "ell").a, [25.4, 0, 0]);
  assert.equal(await m.run("dbconcat -u $dir/inch.g y; units -s"), "in");
});

Deno.test("colour 999 is an error", async () => {
  await using m = await mged(MODEL);
  const commands = `mater s.r . 999 0 0 0; comb_color s.r 0 999 0; color 1 9 0 0 999; attr set s.r color 999/0/0
    adjust s.r rgb {999 0 0}; put x comb rgb {999 0 0} tree {l s}; put_comb s.r No {999 0 0} {} No {u s}`;
  for (const command of commands.split(/[;\n]\s*/)) await m.refuses(command, /255/);
});

Deno.test("-attr x=0 matches", async () => {
  await using m = await mged(`${MODEL}; attr set s x 0; attr set top x 1`);
  assert.equal(await m.words("search . -attr x=0"), "s");
});

Deno.test("a copy can be edited at once", async () => {
  await using m = await mged(
    `${MODEL}; cp s t; adjust t V {1 2 3}; cp s.r t.r; r t.r - t; item t.r 7; mater t.r glass 1 2 3 0`,
  );
  assert.equal(
    await m.words("list [get t V] [get s V] [lt t.r] [lt s.r] [whichid -s 7]"),
    "1 2 3 0 0 0 u s - t u s t.r",
  );
});

Deno.test("a failed push changes nothing", async () => {
  await using m = await mged(`${MODEL}; in first sph 0 0 0 1; g all first top s.r
    arced all/first matrix rarc translate 5 0 0; arced all/top matrix rarc translate 9 0 0`);
  await m.refuses("push all", /s\.r is placed in two ways/);
  m.db.put("nurbs", { type: "brep", data: Uint8Array.of(1, 2, 3) });
  await m.run("rm all s.r; g top nurbs");
  await m.refuses("push all", /nurbs/);
});
