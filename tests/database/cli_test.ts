import assert from "node:assert/strict";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const MODEL = `title {Two balls}
units in
put s1 ell V {0 0 0} A {1 0 0} B {0 1 0} C {0 0 1}
put s2 ell V {9 0 0} A {1 0 0} B {0 1 0} C {0 0 1}
put pair.r comb region yes tree {u {l s1} {l s2}}
`;

Deno.test("convert, info, search and repair", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("a.asc"), MODEL);
  const run = (words: string) => billet(words.split(" "), { cwd: files.folder });
  assert.deepEqual(await run("convert a.asc a.g"), { code: 0, stdout: "", stderr: "" });
  assert.deepEqual(JSON.parse((await run("info a.g --json")).stdout), {
    title: "Two balls",
    format: "v5",
    units: "in",
    mmPerUnit: 25.4,
    tops: ["pair.r"],
    counts: { objects: 3, primitives: 2, regions: 1, groups: 0, types: { comb: 1, ell: 2 } },
    bounds: { min: [-1, -1, -1], max: [10, 1, 1] },
  });
  assert.match((await run("info a.asc")).stdout, /Tops: +pair\.r\n.*Bounds: +-1 -1 -1 to 10 1 1 mm/s);
  assert.equal(
    (await run("search -v a.g / ! -type region")).stdout,
    "/pair.r/s1\n/pair.r/s2\n[2] items found in search\n",
  );
  assert.equal((await run("search a.g -name s1 -exec attr set {} seen --json ; -print --json")).stdout, '["s1"]\n');
  assert.equal((await run("search a.g -attr seen=--json")).stdout, "s1\n");
  Deno.truncateSync(files.path("a.g"), Deno.statSync(files.path("a.g")).size - 8);
  const cutOff = await run("info a.g");
  assert.match(`${cutOff.code} ${cutOff.stderr}`, /^1 billet: a\.g: the file is cut off .*\n$/);
  assert.match((await run("repair a.g")).stdout, /Salvaged 2 objects into a\.repaired\.g/);
});

Deno.test("wrong usage gets one line and status 2", async () => {
  using files = scratch();
  Deno.writeTextFileSync(files.path("a.asc"), MODEL);
  const cases = {
    "search a.asc . -nonsense": /-nonsense/,
    "convert a.asc a.txt": /end its name in \.g/,
    "convert a.asc ./a.asc": /is the input/,
  };
  for (const [words, message] of Object.entries(cases)) {
    const { code, stdout, stderr } = await billet(words.split(" "), { cwd: files.folder });
    assert.deepEqual([code, stdout, stderr.split("\n").length], [2, "", 2]);
    assert.match(stderr, message);
  }
});

Deno.test("the manual's example runs", async () => {
  using files = scratch();
  const example = new URL("../../docs/examples/database.ts", import.meta.url).href;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["run", "-A", example], cwd: files.folder })
    .output();
  assert.equal(new TextDecoder().decode(stdout), "/cart/wheel.r/hub.s\n/cart/wheel.r/hub.s\nmajor radius 250\n");
});
