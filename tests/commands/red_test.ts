import assert from "node:assert/strict";
import { applyCombinationText, combinationText } from "../../api/mged/database/combination_text.ts";
import { mged, snapshot } from "./support.ts";

const MODEL = `in s sph 0 0 0 1; in t sph 1 0 0 1; in {a b} sph 2 0 0 1; r w.r u s - t; g other s
  arced w.r/t matrix rarc rot 20.2 30.1 10.4; attr set w.r note "one\\ntwo = 2 "`;

const NEEDS_SED = { ignore: Deno.build.os === "windows" };

/** Runs `red` with sed as the editor. */
async function red(m: Awaited<ReturnType<typeof mged>>, words: string, edits: string): Promise<void> {
  Deno.writeTextFileSync(m.path("edits.sed"), edits);
  const former = Deno.env.get("VISUAL");
  Deno.env.set("VISUAL", `sed -i.old -f '${m.path("edits.sed")}'`);
  try {
    await m.run(`red ${words}`);
  } finally {
    if (former === undefined) Deno.env.delete("VISUAL");
    else Deno.env.set("VISUAL", former);
  }
}

Deno.test("red shows a combination in MGED's form", async () => {
  await using m = await mged(
    "in s sph 0 0 0 1; r w.r u s - s; comb_color w.r 1 2 3; putmat w.r/s 1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1",
  );
  assert.equal(
    combinationText(m.db, "w.r").replace(/ +/g, " "),
    "name = w.r\nregion = R\nregion_id = 1000\nmaterial_id = 1\nmaterial_name = \naircode = \nlos = 100\ncolor = 1/2/3\n" +
      "shader = \ninherit = \nmtime = \n---------- Combination Tree ----------\n\n u s 1 0 0 5 0 1 0 0 0 0 1 0 0 0 0 1\n - s\n",
  );
});

Deno.test("red changes what was edited and nothing else, in one step", NEEDS_SED, async () => {
  await using m = await mged(MODEL);
  const [before, { members }] = [snapshot(m.db), m.db.get("w.r", "comb")];
  await red(m, "w.r", "s/  */ /g");
  assert.deepEqual(snapshot(m.db), before);
  await red(
    m,
    "w.r",
    "s/^los.*/los =/\ns/^aircode.*/air = 7/\ns/^color.*/color=9,8,7/\ns/^region .*/region = yes/\n$s/$/\\\n + a b/",
  );
  assert.deepEqual(m.db.get("w.r"), {
    type: "comb",
    members: [...members, { op: "intersect", name: "a b" }],
    region: true,
    regionId: 1000,
    materialId: 1,
    airCode: 7,
    color: [9, 8, 7],
    inherit: false,
  });
  assert.equal(m.db.attributes("w.r").note, "one\ntwo = 2 ");
  await m.run("undo");
  assert.deepEqual(snapshot(m.db), before);
  await red(m, "w.r", "s/^region .*/region = no/\n/^ [u-] /d");
  assert.deepEqual([m.db.entry("w.r")!.region, m.db.references("w.r")], [false, []]);
});

Deno.test("red makes a combination, or under another name a copy", NEEDS_SED, async () => {
  await using m = await mged(MODEL);
  await red(m, "fresh", "$s/$/ u s\\\n - gone/");
  assert.equal(await m.words("lt fresh"), "u s - gone");
  assert.match(m.warnings.join(""), /gone does not exist/);
  await red(m, "w.r", "s/= w.r/= v.r/\ns/1000/2000/");
  assert.equal(await m.run("list [whatid w.r] [whatid v.r]"), "1000 2000");
  await red(m, "-f w.r", "s/= w.r/= other/");
  assert.deepEqual(m.db.get("other"), m.db.get("w.r"));
  await m.refuses("red s", /of type ell|of type sph/);
});

Deno.test("a text that red cannot use changes nothing, and the warning says why", NEEDS_SED, async () => {
  await using m = await mged(MODEL);
  const before = snapshot(m.db);
  for (
    const [edits, why] of Object.entries({
      "s/ u s/i like pancakes/": /operator must be/,
      "s/^color.*/color = -123/": /a colour is/,
      "s/= w.r/=/": /name is empty/,
      "s/= w.r/= other/": /other already exists/,
      "s/^los.*/los = most/": /los is a whole number/,
      "/Combination Tree/d": /is missing/,
      "s/ 0 0 0 1$/ 0 1/": /16 numbers, not 14/,
    })
  ) {
    await red(m, "w.r", `s/1000/2000/\n${edits}`);
    assert.match(m.warnings.pop()!, why);
    assert.deepEqual(snapshot(m.db), before);
  }
});

Deno.test("red reads what Windows saves", async () => {
  await using m = await mged(MODEL);
  const text = combinationText(m.db, "w.r"), before = snapshot(m.db);
  applyCombinationText(m.db, "w.r", text.replaceAll("\n", "\r\n"));
  assert.deepEqual(snapshot(m.db), before);
});
