import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { session } from "./support.ts";

const BALLS = "foreach name {b1.s b2.s {b[exit].s} s} {in $name sph 0 0 0 1}";

Deno.test("TypeScript evaluates scripts and registers commands", async () => {
  await using s = await session();
  s.shell.register({ name: "twice", usage: "number", summary: "Doubles.", run: ([text]) => 2 * Number(text) });
  await s.run("in ball.s sph 0 0 0 [twice 5]");
  assert.deepEqual(s.db.get("ball.s", "ell").a, [10, 0, 0]);
  assert.equal(await s.shell.call("string", "length", "[exit] $x"), "9");
  assert.equal(await s.run("help twice"), "Usage: twice number\n    Doubles.");
  await s.shell.close();
  assert(s.db.has("ball.s"), "a borrowed database stays open");
});

Deno.test("a script may rename or replace a command before its group has loaded", async () => {
  await using s = await session("rename vadd2 plus; proc vsub2 args {return mine}");
  assert.equal(await s.run("list [plus {1 2 3} {1 1 1}] [vsub2] [info commands vadd2]"), "{2 3 4} mine {}");
});

Deno.test("typed lines glob object names, and scripts do not", async () => {
  await using s = await session(BALLS);
  const lines = {
    "echo b?.s": "b1.s b2.s",
    "echo b[2-9].s none* x[0-9]": "b2.s none* x[0-9]",
    "llength \\[list b* \\]": "3",
    'echo \\*.s "*" {*.s}': "*.s * *.s",
    "echo [list s] [expr 2 * 3]": "s 6",
    'llength \\"a b\\"': "2",
    "in b3.s sph 0 0 0 1; echo b[3]*": "b3.s\nb3.s",
    "set glob_compat_mode 0; echo b*": "0\nb*",
  };
  for (const [line, printed] of Object.entries(lines)) assert.equal(await s.type(line), `${printed}\n`, line);
  assert.equal(await s.run("set glob_compat_mode 1; echo b*"), "b*");
});

Deno.test("only a typed command asks for its arguments", async () => {
  await using s = await session();
  await s.type("in a.s", "sph 1 2", "3 4");
  assert.equal(s.shell.history.at(-1), "in a.s sph 1 2 3 4");
  assert.equal(await s.run("get a.s V"), "1 2 3");
  await assert.rejects(s.type("eval in b.s sph", "0 0 0 1"), { message: /more arguments needed/ });
  assert.equal(await s.run("set_more_default 5; get_more_default"), "5");
});

Deno.test("hist steps through the typed lines", async () => {
  await using s = await session("hist add {ae 35 25}");
  await s.type("ae 0 90");
  assert.equal(await s.run("list [hist prev] [hist prev] [hist next]"), "{ae 0 90} {ae 35 25} {ae 0 90}");
  await s.fails("hist next", /no later command/);
});

Deno.test("output_hook takes what commands print, in order, until it is removed", async () => {
  await using s = await session("proc keep text {lappend ::log $text}; output_hook keep");
  s.shell.register({ name: "say", run: ([word], context) => context.print(word) });
  assert.equal(await s.type("echo result"), "");
  assert.equal(await s.run("say {[a]}; lappend log next; join $log"), "result\n [a]\n next");
  assert.equal(await s.type("output_hook; say b"), "b\n");
  await s.fails("output_hook nothing", /no command nothing/);
});

Deno.test("undo and redo go a command at a time", async () => {
  await using s = await session("in a.s sph 0 0 0 1; r a.r u a.s; killtree a.r");
  const names = async (script: string) => (await s.run(script), s.db.list().sort());
  assert.deepEqual(await names("undo"), ["a.r", "a.s"]);
  assert.deepEqual(await names("undo; undo; redo"), ["a.s"]);
  assert.deepEqual(await names("redo 2"), []);
  await s.fails("redo", /nothing to redo/);
});

Deno.test("a journal replays what was typed, without what failed", async () => {
  using folder = scratch();
  const path = folder.path("journal.tcl");
  await using first = await session();
  await first.type(`journal -d ${path}`);
  await first.type("in a.s sph", "1 2 3 4");
  await assert.rejects(first.type("nonsense"));
  await first.type("cp a* b.s");
  await first.type("journal");
  assert.match(await Deno.readTextFile(path), /^delay \d+ \d+\nin a.s sph 1 2 3 4\ndelay \d+ \d+\n# nonsense\n/);
  await using second = await session(`source ${path}`);
  assert.deepEqual(second.db.get("b.s"), first.db.get("a.s"));
});

Deno.test("completion knows commands, variables, objects and paths", async () => {
  await using s = await session(`${BALLS}; g all b1.s; set mine 1`);
  const lines = { "kill": "killtree", "x; [help vad": "vadd2", "l b2": "b2.s", "l all/": "all/b1.s", "l $mi": "$mine" };
  for (const [line, word] of Object.entries(lines)) {
    assert((await s.shell.complete(line)).candidates.includes(word), line);
  }
});

Deno.test("help lists, describes and finds commands", async () => {
  await using s = await session();
  assert.match(await s.run("?"), /^The shell:\n[^]*\bundo\b[^]*\bkilltree\b/);
  assert.match(await s.run("help"), /\nzoom factor\n {4}Makes things/);
  assert.match(await s.run("help e"), /^Usage: draw [^]*Also called: e/);
  assert.match(await s.run("apropos keypoint"), /\btranslate\b/);
  await s.fails("help nonsense", /no help for nonsense/);
});

Deno.test("MGED's vector arithmetic and unit variables", async () => {
  await using s = await session("units in");
  assert.equal(
    await s.run("list $local2base [vcross {1 0 0} {0 1 0}] [expr {[magnitude {3 4 0}] / 2}]"),
    "25.4 {0 0 1} 2.5",
  );
  await s.near("mat4x3pnt [mat_mul [mat_scale_about_pnt {1 0 0} 2] [mat_angles 0 0 90]] {1 0 0}", "-1 2 0");
  await s.fails("vadd2 {1 2} {1 2 3}", /u takes 3 numbers, not 2/);
});
