import assert from "node:assert/strict";
import { Unit } from "../../api/host/unit.ts";
import { Grammar, type Syntax, usageOf } from "../../api/tcl/grammar.ts";
import { parseList } from "../../api/tcl/list.ts";
import { session } from "../shell/support.ts";

const read = (takes: string, line: string, syntax?: Syntax) =>
  new Grammar(takes, syntax).read(parseList(line), (problem) => new Error(problem ?? "usage"), { unit: new Unit(10) });

Deno.test("operands are read by their kinds, and only lengths by the unit", () => {
  const rows: [string, string, unknown[] | RegExp][] = [
    ["a:length b:angle c:integer d:boolean", "2 2 -2 yes", [20, 2, -2, true]],
    ["point vector [end:b|t]", "1 2 3 {4 5} 6 t", [[10, 20, 30], [4, 5, 6], "t"]],
    ["name [h,v:length]", "a {1, 2}", ["a", [10, 20]]],
    ["name [point]", "a", ["a"]],
    ["[name] file", "f", [undefined, "f"]],
    ["name size:length…", "a 1 2", ["a", 10, 20]],
    ["name object…", "-a -b", ["-a", "-b"]],
    ["rgb", "1/2/3", [[1, 2, 3]]],
    ["name object…", "a", /^usage$/],
    ["name", "a b", /^usage$/],
    ["point", "1 2 3 4", /takes 3 numbers, not 4/],
    ["depth:0..9", "10", /depth must be a whole number from 0 to 9, not "10"/],
    ["end:b|t", "x", /end must be one of b, t, not "x"/],
    ["size:length", "{}", /size must be a number/],
  ];
  for (const [takes, line, expected] of rows) {
    if (expected instanceof RegExp) assert.throws(() => read(takes, line), { message: expected }, line);
    else assert.deepEqual(read(takes, line), expected, line);
  }
});

Deno.test("flags are read in the manner of getopt and of Tk", () => {
  const takes = "[-a|-b] [-n step:integer] [-t point] [--id id…] [word…]";
  assert.deepEqual(read(takes, "-abn3 -t 1 -2 3 -5 -a"), [{ a: true, b: true, n: 3, t: [10, -20, 30] }, "-5", "-a"]);
  assert.deepEqual(read(takes, "--id=1 --id 2 -- -a"), [{ id: ["1", "2"] }, "-a"]);
  assert.deepEqual(read(takes, "x --all", { anywhere: true, spellings: { "--all": "a" } }), [{ a: true }, "x"]);
  assert.deepEqual(read("word", "-P 2 x", { ignores: "[-P count]" }), ["x"]);
  assert.throws(() => read(takes, "-az"), /unknown option -z/);
  assert.throws(() => read(takes, "-n"), /-n needs a value/);
  const tk = "name [-width w:integer] [-window] [-x x]";
  assert.deepEqual(read(tk, "-odd -wid 3 -x -1"), [{ width: 3, x: "-1" }, "-odd"]);
  assert.throws(() => read(tk, "a -wi 3"), /ambiguous option "-wi"/);
  assert.equal(
    usageOf(`${takes} end:b|t [dx,dy:length]`),
    "[-a|-b] [-n step] [-t x y z] [--id id…] [word…] b|t [dx dy]",
  );
});

Deno.test("completion offers what a command's grammar expects", async () => {
  await using s = await session("in deno.s sph 0 0 0 1; dm_open .d null");
  const offered = async (line: string) => (await s.shell.complete(line)).candidates.join(" ");
  const rows = {
    "tree -": "-a -c -d -i -o -v",
    "tree -o deno.": "deno.json",
    "tree -o x -a deno.": "deno.s",
    "kill mod.": "",
    "source mod.": "mod.ts",
    "zoom d": "",
    "puts [rcc-tgc deno.s tip 1 2 3 ": "b t",
    "view_ring t": "toggle",
    "material import --": "--id --name",
    "attr s": "set show sort",
    ".d drawS": "drawSList drawString",
    "tree -z deno.": "deno.s",
  };
  for (const [line, candidates] of Object.entries(rows)) assert.equal(await offered(line), candidates, line);
});
