import assert from "node:assert/strict";
import { Interpreter } from "../../api/tcl/interpreter.ts";
import { formatList, parseList } from "../../api/tcl/list.ts";
import { scanScript, splitCommands } from "../../api/tcl/script.ts";

function* awkwardTexts(pieces: string[], count: number): Generator<string> {
  let seed = 12345;
  const next = (below: number) => (seed = seed * 48271 % 2147483647) % below;
  for (let index = 0; index < count; index++) {
    yield Array.from({ length: next(9) }, () => pieces[next(pieces.length)]).join("");
  }
}

const PIECES = [...' \t\n{}[]$";\\#an7é\0', "😀", "\\\n", "\\x41"];

Deno.test("nested values become lists", () => {
  assert.equal(formatList(["a b", [1, [2.5, true]], "", -Infinity]), "{a b} {1 {2.5 1}} {} -Inf");
  assert.throws(() => parseList("a {b"), { code: "format", message: "unmatched open brace in list" });
});

Deno.test("any text stays one word when a formatted list is evaluated", async () => {
  await using tcl = await Interpreter.open();
  const seen: string[][] = [];
  tcl.register({ name: "see", run: (words) => void seen.push(words) });
  const lists = [...awkwardTexts(PIECES, 1500)].map((text) => [text, `#${text}`]);
  await tcl.evaluate(lists.map((words) => formatList(["see", ...words])).join("\n"));
  assert.deepEqual(seen, lists);
  for (const words of lists) assert.deepEqual(parseList(formatList(words)), words);
});

Deno.test("lists are split, or refused, as Tcl does", async () => {
  await using tcl = await Interpreter.open();
  const seen: (string[] | undefined)[] = [];
  tcl.register({ name: "see", run: (words) => void seen.push(words) });
  tcl.register({ name: "refuse", run: () => void seen.push(undefined) });
  const texts = [...awkwardTexts(PIECES.filter((piece) => piece !== "😀"), 1500)];
  await tcl.evaluate(`foreach text ${formatList([texts])} {if {[catch {see {*}$text}]} refuse}`);
  texts.forEach((text, index) => {
    if (seen[index]) assert.deepEqual(parseList(text), seen[index], JSON.stringify(text));
    else assert.throws(() => parseList(text), { code: "format" }, JSON.stringify(text));
  });
});

Deno.test("scripts are split into commands, and open ones are told apart", () => {
  const script = 'tops; set a "x;y" ;# no; way\nproc f {} {\n a; b\n}\nlist [a; b] \\\n c\\;d';
  assert.deepEqual(splitCommands(script), ["tops", 'set a "x;y"', "proc f {} {\n a; b\n}", "list [a; b] \\\n c\\;d"]);
  for (const open of ["a {", 'a "b', "a [b {c}", "a \\", "a ${b", 'a "[b"']) assert(!scanScript(open).complete, open);
  for (const whole of ["", "a b{", 'a b"', "# {", "a \\{", "a \\\\", 'a {"}']) {
    assert(scanScript(whole).complete, whole);
  }
});
