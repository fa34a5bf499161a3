import assert from "node:assert/strict";
import { parseScript } from "../../api/mged/nirt/script.ts";
import { printf } from "../../api/mged/printf.ts";
import { readPlot } from "../../api/view/plot_file.ts";
import { BilletError } from "../../mod.ts";
import { mged } from "../commands/support.ts";
import { seededFractions } from "../support/random.ts";

/** Along x: `a.r` from 3 to 1, a gap, `b.r` from -1 to -3, and `c.r` from -2 to -5. Air fills the gap. */
const MODEL =
  `in a.s rpp 1 3 -1 1 -1 1; in b.s rpp -3 -1 -1 1 -1 1; in c.s rpp -5 -2 -1 1 -1 1; in air.s rpp -1 1 -1 1 -1 1
  foreach n {a b c air} {r $n.r u $n.s}; adjust air.r air 1 id 0; adjust a.r los 50; comb_color a.r 1 2 3
  g all a.r b.r c.r air.r; B all; ae 0 0; center 0 0 0`;
const BARE = 'fmt r ""; fmt h ""; fmt o ""';

Deno.test("nirt's built-in formats are BRL-CAD's", async () => {
  await using s = await mged(MODEL);
  assert.equal(
    await s.run("nirt -f gap2 -A rgb 9 0 0.5"),
    `Origin (x y z) = (9.00000000 0.00000000 0.50000000)  (h v d) = (0.0000 0.5000 9.0000)
Direction (x y z) = (-1.00000000 0.00000000 0.00000000)  (az el) = (0.00000000 0.00000000)
    Region Name               Entry (x y z)              LOS  Obliq_in Attrib
a.r                  (   3.0000    0.0000    0.5000)   2.0000   0.0000 color=1/2/3${" "}
GAP: xyz_in=(1 0 0.5) xyz_out=(-1 0 0.5) los=2
b.r                  (  -1.0000    0.0000    0.5000)   2.0000   0.0000${" "}
OVERLAP: 'c.r' and 'b.r' xyz_in=(-2 0 0.5) los=1
c.r                  (  -3.0000    0.0000    0.5000)   2.0000   0.0000${" "}`,
  );
  assert.match(
    await s.run('mvall a.r {a"b}; nirt -f csv'),
    /\n"a""b","\/all\/a""b",1000,3.000000,.*,2.000000,1.000000,/,
  );
  for (const name of (await s.run("nirt -L")).split("\n").map((line) => line.split(" ")[0])) {
    assert.match(await s.run(`nirt -f ${name}`), /c\.r/, name);
  }
  assert.match(await s.run("nirt -f csv -E"), /^Origin \(x y z\) = \(9.0000 0.0000 0.0000\)\nDirection/);
  await s.refuses("nirt -f cvs", /no file, and none of the formats/);
});

Deno.test("nirt's commands aim the ray, and set units, air and claims", async () => {
  await using s = await mged(MODEL);
  const said = (script: string, items = "%s:%g", names = "reg_name los") =>
    s.shell.call("nirt", "-e", `${BARE}; fmt p "${items} " ${names}; ${script}`).then((text) => text.trim());
  assert.equal(await said(""), "a.r:2 b.r:2 c.r:2");
  assert.equal(await said("backout 0"), "b.r:2 c.r:2");
  assert.equal(await said("useair 1; units cm; ae 180 0; erase all; draw a.r air.r"), "air.r:0.2 a.r:0.2");
  assert.equal(await said("overlap_claims rebuild_all"), "a.r:2 b.r:2 c.r:3");
  assert.equal(
    await said("overlap_claims 3", "%s:%g:%g", "claimant_list x_in nm_x_out"),
    "a.r:3:-1 b.r:-1:-1 b.r c.r:-2:-1 c.r:-3:-1",
  );
  assert.equal(await said("ae 90 0; hv -2 0.5; xyz; s; print z_out"), "(x, y, z) = (2.00, 0.00, 0.50)\na.r:2 0.5");
  assert.equal(
    await said("xyz 2 0 0; dir 0 1 -2", "%.2f %.2f %.3f", "obliq_in nm_v_in scaled_los"),
    "26.57 0.45 1.118",
  );
  assert.equal(await said("xyz 0 9 0; s; q; s"), "You missed the target");
  assert.equal(
    await said("state model_bounds; units; q"),
    "model_min = (-5, -1, -1)    model_max = (3, 1, 1)\nunits = 'mm'",
  );
  assert.match(await s.run("press top; size 8; vnirt 1024 0"), /\na.r +\(2.0000 0.0000 1.0000\)/);
  const refusals = {
    "fmt p %d los": /los needs a conversion such as %f/,
    "fmt p %n los": /not a conversion/,
    "fmt p %f%f los": /2 conversions, and 1 items/,
    "fmt p %f lost": /there is no item lost/,
    'fmt p "open': /quote is not closed/,
    "dir 0 0 0": /needs a length/,
    "dest | touch it": /starts no program/,
    "constructor": /no command "constructor"/,
  };
  for (const [script, message] of Object.entries(refusals)) await s.refuses(`nirt -e {${script}}`, message);
});

Deno.test("nirt runs files, writes reports and its state, and converses", async () => {
  await using s = await mged(MODEL);
  const script = `# Only the names.\r\n${BARE}\r\nfmt p "%s;\\t\\"#\\"\\n" reg_name\r\nunits in\r\nae 180 0\r\n`;
  Deno.writeTextFileSync(s.path("my.nrt"), script);
  const report = ["c", "b", "a"].map((name) => `${name}.r;\t"#"\n`).join("");
  assert.equal(await s.run('nirt -f $dir/my.nrt -e "statefile $dir/state; dump; dest $dir/out; s"'), "");
  assert.equal(Deno.readTextFileSync(s.path("out")), report);
  assert.equal(await s.run('nirt -e "statefile $dir/state; load; s; units"'), `${report}units = 'in'`);
  await s.refuses('nirt -f $dir/my.nrt -e "dest $dir/my.nrt"', /input/);
  assert.equal(await s.run('nirt -A rgb -e "statefile $dir/state; dump; attr -f; load; attr -p; q"'), '"color"');
  Deno.writeTextFileSync(s.path("bad.nrt"), "s\n\nxyz 1 2\n");
  await s.refuses("nirt -f $dir/bad.nrt", /bad\.nrt:3: .*3 numbers/);
  s.warnings.length = 0;
  const questions = await s.answering("nirt -i", [BARE, "oops", 'fmt p "%s  " reg_name', "s", "q", "unread"]);
  assert.deepEqual([questions.length, s.warnings.at(-1)], [5, "a.r  b.r  c.r  \n"]);
  assert.match(s.warnings[0], /no command "oops"/);
  await s.refuses("nirt -i", /in a script use -e/);
});

Deno.test("qray sets nirt's formats, script and marks", async () => {
  await using s = await mged(`${MODEL}; nirt; plot -float $dir/ray.pl`);
  const marks = readPlot(Deno.readFileSync(s.path("ray.pl")), "");
  const stretches = (color: string) =>
    Array.from(marks.find((mark) => mark.color.join() === color)!.lines!).filter((_, at) => at % 3 === 0);
  assert.deepEqual(["0,255,255", "255,255,0", "255,0,255", "255,255,255"].map(stretches), [[3, 1, -3, -5], [-1, -3], [
    1,
    -1,
  ], [-2, -3]]);
  assert.equal(await s.run("erase query_ray; qray effects t; nirt; who p"), "");
  assert.equal(
    await s.run("qray effects g; qray basename q; qray oddcolor 1 1 1; list [nirt] [lindex [who p] 0]"),
    "{} q010101",
  );
  await s.run(
    `qray effects b; qray script {dir 1 0 0}; qray fmt p {"%s " reg_name}; foreach t {r h o} {qray fmt $t {""}}`,
  );
  assert.equal(await s.run("list [nirt] [qray fmt p] [qray oddcolor]"), '{c.r b.r a.r } {"%s " reg_name} {1 1 1}');
  assert.match(await s.run("qray vars"), /^basename = q\nscript = dir 1 0 0\neffects = b\n/);
  await s.refuses("qray fmt p {%d los}", /needs a conversion/);
});

Deno.test("printf agrees with Tcl's format, and an open quote is named by its line", async () => {
  await using s = await mged(MODEL);
  const next = seededFractions(5), formats = "%f %8.2f %-9.1f| %+.0f %012.3e %g %.3G % .10g %.17f";
  for (
    const value of [
      0.5,
      1.5,
      2.5,
      0.125,
      1e21,
      123456789,
      1e-5,
      ...Array.from({ length: 40 }, () => (next() - 0.5) * 10 ** (8 * next())),
    ]
  ) {
    if (value < 0 && value > -0.5) continue;
    const values = Array(9).fill(value);
    assert.equal(printf(formats, values), await s.shell.call("format", formats, ...values));
  }
  assert.equal(printf("%5d|%-4s|%.2s|%03d|%x|%%", [42, "a", "xyz", -7, 255]), "   42|a   |xy|-07|ff|%");
  assert.throws(
    () => parseScript('\n"a', (line) => `${line}: `),
    (error) => error instanceof BilletError && /^2: /.test(error.message),
  );
});

Deno.test("rt_gettrees makes a command that shoots rays", async () => {
  await using s = await mged(`${MODEL}; units in; rt_gettrees plain all; rt_gettrees airy -u all
    proc ins {hits} {lmap hit $hits {list [dict get $hit in dist] [dict get $hit out solid]}}`);
  assert.equal(
    (await s.list("plain shootray {9 0 0} at {0 0 0}"))[0].replace(/ surfno \d+/g, ""),
    "in {dist 6 point {3 0 0} normal {1 0 0} solid a.s} out {dist 8 point {1 0 0} normal {-1 0 0} solid a.s} region /all/a.r",
  );
  assert.equal(await s.run("llength [airy shootray {9 0 0} dir {-2 0 0}]"), "4");
  assert.equal(await s.run("plain onehit 1; ins [plain shootray {9 0 0} dir {-1 0 0}]"), "{6 a.s}");
  assert.equal(
    await s.words("plain onehit 0; plain no_bool 1; ins [plain shootray {9 0 0} dir {-1 0 0}]"),
    "6 a.s 8 air.s 10 b.s 11 c.s",
  );
  assert.equal(await s.run("rt_gettrees plain c.r; plain prep; ins [plain shootray {9 0 0} dir {-1 0 0}]"), "{11 c.s}");
  await s.refuses("rt_gettrees ls all", /already the name of a command/);
});
