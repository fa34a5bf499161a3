/** `billet mass`, `billet overlaps` and `billet area`. */
import assert from "node:assert/strict";
import { assertClose, box, group, modelFile, region } from "../scene/support.ts";
import { billet } from "../support/billet.ts";

const MODEL = {
  a: box([0, 0, 0], [10, 10, 10]),
  b: box([8, 0, 0], [20, 10, 10]),
  "a.r": region("a", { materialId: 1 }),
  'b,"1".r': region("b", { materialId: 2 }),
  all: group('a.r u b,"1".r'),
};

/** The standard output of a subcommand as tables, JSON and CSV, and the warnings of the first. */
async function reports(subcommand: string, ...flags: string[]) {
  using model = await modelFile(MODEL);
  Deno.writeTextFileSync(model.path("table"), '1 8 =HYPERLINK("x")\n');
  const [text, json, csv] = await Promise.all(
    [[], ["--json"], ["--csv"]].map((form) =>
      billet([subcommand, "model.g", ...flags, ...form], { cwd: model.folder })
    ),
  );
  assert.deepEqual([text.code, json.code, csv.code], [0, 0, 0], text.stderr);
  return { text: text.stdout, json: JSON.parse(json.stdout), csv: csv.stdout.split("\n"), warnings: text.stderr };
}

Deno.test("mass prints its error estimate, names what has no density, and keeps names as text in CSV", async () => {
  const { text, json, csv, warnings } = await reports("mass", "--densities=table", "--tolerance=0.2%");
  assert.match(text, /^mass +[78][\d.]* g, without 1 region that has no density\n.*^error +about [\d.]+%/ms);
  assert.match(warnings, /no density for material 2, so no mass in \/all\/b,"1"\.r/);
  assertClose([json.volumeMm3 / 250, json.massG, ...json.centroid], [8, 8, 5, 5, 5], 0.02);
  assert.ok(json.error <= 0.002);
  assert.ok(csv[2].startsWith('region,"/all/b,""1"".r",2,,100,'), csv[2]);
  assert.ok(csv[3].startsWith(`material,"'=HYPERLINK(""x"")",1,8,`), csv[3]);
  assert.deepEqual([csv[0], csv[1], csv[5]].map((row) => row.split(",").length), [17, 17, 17]);
});

Deno.test("overlaps prints each pair", async () => {
  const { text, json, csv } = await reports("overlaps", "--spacing=0.01cm");
  assert.match(text, /^region +overlaps +volume.*\n\/all\/a\.r +\/all\/b,"1"\.r +(199|200).*\n$/);
  assertClose(json.overlaps[0].volumeMm3, 200, 1);
  assert.ok(csv[1].startsWith(`/all/a.r,"/all/b,""1"".r",${json.overlaps[0].volumeMm3},`));
  assert.equal((await reports("overlaps", "--spacing=1", "--min-depth=20")).text, "no overlaps found\n");
});

Deno.test("area prints the total and each region's share", async () => {
  const { text, json, csv } = await reports("area", "-a", "90");
  assert.match(text, /^area +(199|200)[\d.]* mm²\nerror/m);
  assertClose(json.regions.map(({ areaMm2 }: { areaMm2: number }) => areaMm2), [100, 100], 0.5);
  assert.equal(csv[3], `total,${json.areaMm2}`);
});

Deno.test("mass shows what a region loses in an overlap, and marks a row that is rough", async () => {
  using model = await modelFile({ a: box([0, 0, 0], [40, 20, 10]), b: box([30, 0, 0], [50, 20, 10]) });
  const printed = async (...flags: string[]) => (await billet(["mass", model.file, "a", "b", ...flags])).stdout;
  assert.match(await printed(), /error % +lost mm³\n\/a .* 0\n\/b .* (199\d|200\d)[.\d]*\n/);
  assert.match(await printed("--spacing=4"), /^\/b .* rough$/m);
});
