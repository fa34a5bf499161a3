import assert from "node:assert/strict";
import { mged } from "./support.ts";

const REGIONS = "in s sph 0 0 0 1; r a.r u s; r b.r u s";
const TABLE = "# source: a handbook\n1 7.82 Carbon Steel\n2 2.7 Aluminium\n5 1.19 Rubber, Hard\n16 0.93 Rubber, Soft\n";

Deno.test("mater sets, keeps and deletes the shader, colour and inheritance", async () => {
  await using m = await mged(REGIONS);
  const after = async (command: string) => {
    await m.run(command);
    const { shader, color, inherit } = m.db.get("a.r", "comb");
    return [shader, color?.join(), inherit];
  };
  assert.deepEqual(await after("mater a.r {plastic {tr 0.5}} 210 100 100 0"), [
    "plastic {tr 0.5}",
    "210,100,100",
    false,
  ]);
  assert.deepEqual(await after("mater -s a.r . . 7 . y"), ["plastic {tr 0.5}", "210,7,100", true]);
  assert.deepEqual(await after('mater a.r "light invisible=1 fract=.5" {1 2 3} .'), [
    "light {invisible 1 fract .5}",
    "1,2,3",
    true,
  ]);
  assert.deepEqual(await after("mater a.r {stack plastic di=.5;camo} del ."), [
    "stack {{plastic {di .5}} {camo}}",
    undefined,
    true,
  ]);
  assert.deepEqual(await after("mater a.r del . . . 0"), [undefined, undefined, false]);
  assert.deepEqual(await after("shader a.r glass {tr 1}; comb_color a.r 4 5 6"), ["glass {tr 1}", "4,5,6", false]);
  const questions = await m.answering("mater a.r", ["", "", "yes"]);
  assert.match(questions.join(), /now glass.*now 4 5 6.*now no/);
  assert.deepEqual(await after(""), ["glass {tr 1}", "4,5,6", true]);
  assert.equal(await m.words("mater a.r 5 80; list [get a.r GIFTmater] [get a.r los]"), "5 80");
  await m.refuses("mater s plastic 1 2 3 0", /not comb/);
  await m.refuses("mater b.r plastic 1 . 3 0", /no colour yet/);
  await m.refuses("mater b.r plastic 1 2 3 0 0", /too many/);
});

Deno.test("mater -d imports, merges, exports and clears", async () => {
  await using m = await mged();
  Deno.writeTextFileSync(m.path("table"), TABLE);
  Deno.writeTextFileSync(m.path("more"), "2;2,81;Aluminium 7075\n3;none;Glass\n");
  await m.run("mater -d validate $dir/table; mater -d import -v $dir/table; mater -d export $dir/same");
  assert.equal(Deno.readTextFileSync(m.path("same")), TABLE);
  assert.equal(await m.run("ls"), "");
  for (const command of ["validate", "import -v"]) await m.refuses(`mater -d ${command} $dir/more`, /more, line 2/);
  await m.refuses("mater -d import $dir/nothing", /there is no density file/);
  await m.refuses("mater -d export $dir/table", /already exists/);
  await m.run("mater -d import $dir/more; mater -d export $dir/merged");
  assert.match(m.warnings.join(), /skipped .*line 2/);
  assert.match(Deno.readTextFileSync(m.path("merged")), /^1\t7\.82\tCarbon Steel\n2\t2\.81\tAluminium 7075\n5\t/);
  await m.run("mater -d clear");
  await m.refuses("mater -d get *", /no density table/);
});

Deno.test("mater -d get and set use g/mm³, and warn of impossible values", async () => {
  await using m = await mged();
  Deno.writeTextFileSync(m.path("table"), TABLE);
  assert.equal(await m.run("mater -d import $dir/table; mater -d get --id 1"), "1\t0.00782\tCarbon Steel\n");
  const ids = async (query: string) => (await m.run(`mater -d get ${query}`)).match(/^\d+/gm)?.join(" ");
  for (
    const [query, expected] of Object.entries({
      "*": "1 2 5 16",
      "*Soft 2": "2 16",
      "--id 1*": "1 16",
      "--id >=2 --id <16": "2 5",
      "--name Rubber* --id >5": "16",
      "--density >0.002": "1 2",
      "--density 0.001": "5 16",
      "--tol 0.0001 --density=0.001": "16",
      "Gold": undefined,
    })
  ) assert.equal(await ids(query), expected, query);
  assert.deepEqual(m.warnings, []);
  await m.run("mater -d set {9,0.01134,Lead, cast} 10,7.8,Oops; mater -d export $dir/out");
  assert.match(Deno.readTextFileSync(m.path("out")), /9\t11\.34\tLead, cast\n/);
  assert.match(m.warnings.join(), /^mater: Oops, 7.8 g\/mm³ \(7800 g\/cm³\), is denser than any element/);
  await m.refuses("mater -d set 3,-1,Void", /0 or more/);
});

Deno.test("mater -d map goes both ways, with map files", async () => {
  await using m = await mged(`${REGIONS}; attr set b.r material_id 77`);
  Deno.writeTextFileSync(m.path("table"), TABLE);
  Deno.writeTextFileSync(m.path("map"), 'tyre,"Rubber, Soft"\r\n');
  await m.refuses("mater -d map --names-from-ids", /no density table/);
  assert.match(await m.run("mater -d map --names-from-ids $dir/table"), /b\.r has the material_id 77/);
  assert.equal(await m.run("attr get a.r material_name"), "Carbon Steel");
  for (const files of ["$dir/table $dir/map", "-m $dir/map -d $dir/table", "[mater -d import $dir/table]$dir/map"]) {
    await m.run(`attr set b.r material_name tyre material_id 0; mater -d map --ids-from-names ${files}`);
    assert.equal(await m.run("get b.r GIFTmater"), "16");
  }
  assert.equal(
    await m.run("mater -d audit"),
    "b.r[material_name:tyre] unknown material (material_id:16 -> Rubber, Soft)\n",
  );
  Deno.writeTextFileSync(m.path("map"), "tin,Aluminium\ntyre,Rubber\n");
  await m.refuses("mater -d map --ids-from-names -m $dir/map", /line 2 of the map file/);
});
