import assert from "node:assert/strict";
import { mged } from "./support.ts";

const MODEL = `in s2 sph 0 0 0 1; in s10 rpp 0 2 0 3 0 4; r a.r u s2 - s10; regdef 0 2; r air.r u s10; regdef 5 0
  r b.r u s2; g top a.r air.r b.r; arced top/b.r matrix rarc translate 10 0 0`;

Deno.test("ls, tops, tree and their kin list as MGED does", async () => {
  await using m = await mged(`${MODEL}; in {odd name} sph 0 0 0 1; hide b.r`);
  assert.deepEqual(await m.list("ls"), ["a.r/R", "odd name", "s2", "air.r/R", "s10", "top/"]);
  assert.deepEqual(await m.list("ls -r -a"), ["a.r", "air.r", "b.r"]);
  assert.equal(await m.words("t s* -p"), "s10 s2");
  assert.equal(await m.words("ls -A aircode 2"), "air.r/R");
  assert.match(await m.run("ls -l s10"), /^s10 arb8 {2}1 {2}4 \d+\n$/);
  assert.deepEqual(await m.list("tops -n"), ["odd name", "top"]);
  assert.equal(await m.run("tree a.r"), "a.r/R\n\tu s2\n\t- s10\n");
  assert.equal(await m.run("tree -c -v -i 1 top"), "top/\n u a.r/R\n u air.r/R\n [M] u b.r/R\n");
  assert.equal(await m.words("list [find s2] [dbfind -a s2]"), "a.r a.r b.r");
  assert.equal(await m.run("paths top a.r"), "/top/a.r/s2:\n/top/a.r/s10:\n");
  assert.equal(await m.words("summary"), "Summary: 3 primitives 3 region; 1 non-region combinations 7 total objects");
  assert.equal(
    await m.words("list [exists s2] [exists no] [exists -c s2] [exists ! no] [exists no -o top/a.r -a -p s2]"),
    "1 0 0 1 1",
  );
  assert.equal(await m.words("tab s2"), "s2 ell V 0 0 0 A 1 0 0 B 0 1 0 C 0 0 1");
});

Deno.test("l, analyze and bb use the database's units", async () => {
  await using m = await mged(`${MODEL}; mater a.r glass 1 2 3 0; units cm`);
  assert.equal(
    await m.run("l a.r"),
    "a.r:  REGION id=1000  (air=0, los=100, GIFTmater=1) --\nShader 'glass'\nColor 1 2 3\n   u s2\n   - s10\n",
  );
  assert.match(await m.run("l top"), / {3}u b\.r \[1, 0, 0\] scale 1\n$/);
  assert.match(await m.run("cat top"), /a\.r u air\.r u b\.r/);
  const analysis = await m.words("analyze s10");
  assert.match(
    analysis,
    /\| 1234 \| 0\.00000000 0\.00000000 \| 1\.00000000 0\.00000000 0\.00000000 0\.20000000 \| 0\.12000000 \|/,
  );
  assert.match(analysis, /\| 12 0\.30000000 \|.*Volume = 0\.02400000.*Surface Area = 0\.52000000/);
  assert.equal(
    await m.words("bb -q top"),
    "X Length: 1.2 cm Y Length: 0.4 cm Z Length: 0.5 cm Bounding Box Volume: 0.24 cm^3",
  );
  assert.equal(
    await m.words("bb -q -u -c around top; bb -q -e around"),
    "min -1.000000 -1.000000 -1.000000 max 11.000000 1.000000 1.000000",
  );
});

Deno.test("solids, regions and idents write numbered tables", async () => {
  await using m = await mged(MODEL);
  assert.match(await m.run("solids $dir/s top"), /Processed 3 Primitives and 3 Regions/);
  await m.run("regions $dir/r top; idents $dir/i top");
  const [solids, regions, idents] = ["s", "r", "i"].map((name) => Deno.readTextFileSync(m.path(name)));
  assert.match(solids, /u \[3\] s2: {2}ellipsoid \(ELL\)\n\tV \(10, 0, 0\)/);
  assert.match(regions, /\/top\/a\.r:\n {3}u \[1\] s2\n {3}- \[2\] s10\n.*\/top\/air\.r:\n {3}u \[2\] s10\n/);
  assert.deepEqual(idents.match(/\w+\.r(?=:)/g), ["a.r", "air.r", "b.r", "air.r", "b.r", "a.r"]);
});

Deno.test("region codes are set, found, written and read back", async () => {
  await using m = await mged(MODEL);
  assert.equal(await m.words("item a.r 7; list [whatid a.r] [whichid -s 5-7] [whichair -s 2]"), "7 b.r a.r air.r");
  assert.equal(await m.words("whichid -U 3:9"), "Unused idents: 3-4 6 8-9");
  assert.equal(
    await m.words("edcomb top R 42 0 60 9; lrange [get top] 0 8"),
    "comb region yes id 42 los 60 GIFTmater 9",
  );
  await m.run("edcomb top 0 0 0 0 0; wcodes $dir/codes top");
  Deno.writeTextFileSync(m.path("codes"), Deno.readTextFileSync(m.path("codes")).replace(/^7 +0 +1 /, "8,0,4,"));
  assert.equal(await m.words("list [rcodes $dir/codes] [get a.r id] [get a.r GIFTmater]"), "1 region updated 8 4");
  Deno.writeTextFileSync(m.path("codes"), "9 0 1 100 /top/a.r\n9 x 1 100 /top/b.r\n");
  await m.refuses("rcodes $dir/codes", /line 2/);
  await m.refuses("item top 3", /not a region/);
});

Deno.test("colours of ids cut into one another", async () => {
  await using m = await mged();
  assert.equal(await m.run("prcolor"), "none");
  assert.equal(await m.words("color 1 10 1 2 3 hull; color 5 20 4 5 6; prcolor"), "1..4 1, 2, 3 5..20 4, 5, 6");
  await m.refuses("color 9 1 0 0 0", /high id/);
});

Deno.test("attr reads and writes, by pattern and under either spelling", async () => {
  await using m = await mged(
    `${MODEL}; attr set a*.r maker {North Works} lot 7; attr append a.r lot b; attr copy a.r lot old`,
  );
  assert.deepEqual(await m.list("attr get a.r maker old"), ["North Works", "7b"]);
  assert.equal(await m.run("attr get a*.r lot"), "a.r: 7b\nair.r: 7");
  assert.equal(await m.run("attr list * l?t *"), "lot=7\nlot=7b\n");
  assert.equal(await m.words("attr rm a.r lot; dict exists [attr get a.r] lot"), "0");
  assert.equal(
    await m.words("comb_color a.r 1 2 3; attr set a.r rgb 4/5/6; list [get a.r rgb] [attr get a.r color]"),
    "4 5 6 4/5/6",
  );
  assert.equal(await m.run("attr show a.r maker"), "a.r region:\n\tmaker North Works\n");
  await m.refuses("attr get a.r constructor", /no attribute constructor/);
  await m.refuses("attr set a.r lonely", /value for "lonely" is missing/);
});

Deno.test("db, get, put, adjust and tol serve scripts", async () => {
  await using m = await mged("db put s ell V {0 0 1} A {2 0 0} B {0 3 0} C {0 0 4}; db adjust s V {5 5 5}; db g top s");
  assert.equal(await m.words("list [db get s V] [db find s] [db version] [db match s*]"), "5 5 5 top 5 s");
  await m.refuses("db get", /Usage/);
  await m.refuses("db exit", /subcommands are/);
  assert.equal(await m.words("tol dist 0.01 abs 2; list [tol dist] [tol abs] [tol norm]"), "0.01 2 None");
});

Deno.test("search finds paths, and -exec runs Tcl as a test", async () => {
  await using m = await mged(`${MODEL}; proc round {name} {get $name A; return}`);
  assert.equal(await m.words("search . -name s*"), "s2 s10");
  assert.equal(await m.words("lsort [search /top -bool -]"), "/top/a.r/s10");
  assert.equal(await m.words("search . -type shape -exec round {{}} {;} -print"), "s2");
  await m.run("search . -type region -exec attr set {{}} seen yes {;}");
  assert.equal(await m.words("search . -attr seen=yes"), "a.r air.r b.r");
  await m.refuses("search . -nonsense", /-nonsense/);
});

Deno.test("paths and their matrices, hidden names, patterns and forms", async () => {
  await using m = await mged(`in a.s sph 0 0 0 1; in b.s sph 5 0 0 1; g low a.s b.s; g top low
    arced top/low matrix rarc translate 1 2 3; arced low/a.s matrix rarc translate 10 0 0`);
  assert.equal(await m.run("pathlist top"), "/top/low/a.s /top/low/b.s");
  assert.equal(await m.run("pathlist -noleaf top/low/b.s"), "/top/low");
  assert.equal(await m.words("showmats -a top/low/a.s"), "1 0 0 11 0 1 0 2 0 0 1 3 0 0 0 1");
  assert.match(
    await m.words("showmats top/low/a.s"),
    /^top MATRIX : 1.000 0.000 0.000 1.000 .* a.s Accumulated .* 11.000 /,
  );
  assert.equal(await m.run("db_glob {g all ?.s x*}"), "g all a.s b.s x*");
  assert.deepEqual(await m.list("hide a.s; set hidden [ls -p]; unhide a.s; list $hidden [ls -p]"), ["b.s", "a.s b.s"]);
  assert.equal(await m.run("killrefs -n a.s"), "low");
  assert.equal(await m.words("killrefs a.s; list [lt low] [exists a.s]"), "u b.s 1");
  assert.equal(await m.run("form tor"), "V {%f %f %f} H {%f %f %f} r_a %f r_h %f");
  assert.equal(await m.run("dbversion"), "5");
});

Deno.test("rcodes reads what wcodes wrote, whatever blanks the names have", async () => {
  await using m = await mged("in s sph 0 0 0 1");
  const names = ["b", "b ", "my r", " c", "d\u00a0e", 'f"g\t', "h "];
  for (const name of names) await m.shell.call("r", name, "u", "s");
  await m.shell.call("g", "a g", ...names);
  await m.run("wcodes $dir/codes {a g}");
  const written = Deno.readTextFileSync(m.path("codes")).replace(/^10/gm, "20");
  // The last is as MGED writes it.
  Deno.writeTextFileSync(m.path("codes"), `id air material los path\n${written.replace('"/a g/h "', "/a g/h ")}`);
  await m.run("rcodes $dir/codes");
  assert.deepEqual(names.map((name) => m.db.get(name, "comb").regionId), [2000, 2001, 2002, 2003, 2004, 2005, 2006]);
  Deno.writeTextFileSync(m.path("codes"), "id,material,air,los,path\n1,2,0,100,b\n");
  await m.refuses("rcodes $dir/codes", /line 1: /);
  Deno.writeTextFileSync(m.path("codes"), "1,0,2,100,/my r,\n");
  assert.equal(await m.run("rcodes $dir/codes; whatid {my r}"), "1");
});

Deno.test("a pattern means the same to ls, search, attr and mater", async () => {
  await using m = await mged(`foreach {id n} {1 fig 2 !x 3 g7 4 {{f,g}}} {
    put $n sph V {0 0 0} A {1 0 0} B {0 1 0} C {0 0 1}; attr set fig $n 1; mater -d set $id,0.001,$n}`);
  for (const [pattern, names] of [["[!f]*", "!x g7 {f,g}"], ["?[[:digit:]]", "g7"], ["\\{f,g}*", "{f,g}"]]) {
    await m.shell.call("set", "p", pattern);
    for (const script of ["ls -p $p", "attr list fig $p", "search . -name $p", "mater -d get --name $p"]) {
      const text = await m.run(script), found = ["!x", "fig", "g7", "{f,g}"].filter((name) => text.includes(name));
      assert.equal(found.join(" "), names, `${script} with ${pattern}`);
    }
  }
});
