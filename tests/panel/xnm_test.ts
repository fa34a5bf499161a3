import assert from "node:assert/strict";
import { formatXnm, parseXnm, xnmAt, type XnmValue } from "../../api/panel/mod.ts";

const table = (members: Record<string, XnmValue>) => new Map(Object.entries(members));

Deno.test("xnm: separators, words, quotes, comments and backslashes", () => {
  const text = String.raw`a => 1  b = -2.5e+3  c : x_y  d > /tmp/f.txt  # e => 5
    'two words'=>"line one
line # two"  f:'it\'s "so"'  g => a\ b\:c  h => "\n\\"  empty => ""  unit => µm
    nest => { list => [1 [] { deep => yes } "4"] }`;
  assert.deepEqual(
    parseXnm(text),
    table({
      a: "1",
      b: "-2.5e+3",
      c: "x_y",
      d: "/tmp/f.txt",
      "two words": "line one\nline # two",
      f: `it's "so"`,
      g: "a b:c",
      h: "n\\",
      empty: "",
      unit: "µm",
      nest: table({ list: ["1", [], table({ deep: "yes" }), "4"] }),
    }),
  );
  assert.deepEqual(parseXnm(" # nothing"), new Map());
});

Deno.test("xnm: raw bytes are counted, whatever they hold", () => {
  const raw = Uint8Array.of(0, 0xff, 0x22, 0x7d, 0x23, 0x0a);
  const encode = (text: string) => new TextEncoder().encode(text);
  const parsed = parseXnm(Uint8Array.from([...encode("blob => <size=>6>"), ...raw, ...encode("after => 1")]));
  assert.deepEqual(parsed, table({ blob: raw, after: "1" }));
  assert.deepEqual(parseXnm("a => [<size:2>é x]").get("a"), [encode("é"), "x"]);
});

Deno.test("xnm: paths", () => {
  const root = parseXnm("buttons => [{label => A} {label => B sizes => [[1 2]]}]");
  assert.equal(xnmAt(root, "buttons:[0]:label"), "A");
  assert.equal(xnmAt(root, "buttons/[1]/label"), "B");
  assert.equal(xnmAt(root, "buttons[1]/sizes:[0][1]"), "2");
  assert.equal(xnmAt(root, ""), root);
  for (const path of ["buttons:[2]", "buttons:label", "[0]", "buttons:[0]:label:more"]) {
    assert.equal(xnmAt(root, path), undefined, path);
  }
});

Deno.test("xnm: errors give the place and the cause", () => {
  const cases: [string, RegExp][] = [
    ["a => 1\n b 2", /line 2, column 4: expected "=>" after the key "b", found "2"/],
    ['a => "open', /line 1, column 6: the closing " is missing/],
    ["a => {\nb => [1", /line 2, column 6: the closing "]" is missing/],
    ["a =>", /expected a value, found the end/],
    ["a => [1, 2]", /expected a value, found ","/],
    ["}", /expected a key/],
    ["a => <size=>9>abc", /9 raw bytes are announced, but 3 follow/],
    ["a => <size=>-1>", /need a size/],
    [`a => ${"[".repeat(100_000)}`, /nest more than 200 deep/],
  ];
  for (const [text, message] of cases) assert.throws(() => parseXnm(text), { code: "format", message });
});

Deno.test("xnm: whatever is written is read back", () => {
  let seed = 7;
  const below = (limit: number) => (seed = seed * 48271 % 2147483647) % limit;
  const several = <Item>(make: () => Item) => Array.from({ length: below(5) }, make);
  const alphabet = [..."a1-. \n\r\\\"'#{}[]<>=:é🔩"];
  const text = () => several(() => alphabet[below(alphabet.length)]).join("");
  const members = (depth: number) => new Map(several((): [string, XnmValue] => [text(), value(depth + 1)]));
  const value = (depth: number): XnmValue =>
    [
      text,
      () => Uint8Array.from(several(() => below(256))),
      () => several(() => value(depth + 1)),
      () => members(depth),
    ][
      below(depth > 3 ? 2 : 4)
    ]();
  for (let round = 0; round < 300; round++) {
    const document = members(0);
    assert.deepEqual(parseXnm(formatXnm(document)), document);
  }
});
