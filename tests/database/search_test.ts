import assert from "node:assert/strict";
import { Database, type NamedMember, searchWords } from "../../mod.ts";
import { putTclForm } from "../../api/geometry/database/tcl_form.ts";
import { scratch } from "../support/scratch.ts";
import { ball, EVERY_TYPE, failure, group, modelOf, seeded } from "./support.ts";

const MOVED = [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function car(): Database {
  return modelOf({
    s2: ball(),
    s10: ball(),
    r: { type: "comb", region: true, regionId: 7, members: [{ name: "s10" }, { op: "subtract", name: "s2" }] },
    car: group("r", "absent"),
  });
}

async function lines(db: Database, words: string): Promise<string> {
  return (await Array.fromAsync(searchWords(db, words.split(" ")))).join("").trimEnd().replaceAll("\n", ", ");
}

/** A path as the uses along it, and a plan with what it means for one path. */
type Path = NamedMember[];
type Case = [plan: string, passes: (path: Path) => boolean];

const spell = (path: Path): string => path.map(({ name }) => `/${name}`).join("");

/** Every path at or below `path`, stopping where one meets itself. */
function expand(db: Database, path: Path): Path[] {
  const { name } = path.at(-1)!, object = db.get(name);
  if (object.type !== "comb" || path.slice(0, -1).some((step) => step.name === name)) return [path];
  return [path, ...object.members.flatMap((member) => expand(db, [...path, member as NamedMember]))];
}

function randomCase(random: (limit: number) => number, all: Path[], depth: number): Case {
  const n = random(4), k = random(7);
  const [sign, holds] = ([
    ["<", (x) => x < n],
    ["<=", (x) => x <= n],
    ["=", (x) => x === n],
    [">=", (x) => x >= n],
    [">", (x) => x > n],
  ] as [string, (x: number) => boolean][])[random(5)];
  if (depth === 0) {
    return ([
      [`-name n[${k}${n}]`, (path) => [`n${k}`, `n${n}`].includes(path.at(-1)!.name)],
      [`-depth ${sign}${n}`, (path) => holds(path.length - 1)],
      ["-bool -", (path) => path.at(-1)!.op === "subtract"],
      ["-matrix IDN", (path) => !path.at(-1)!.matrix],
      [`-path *${n}/*${k}`, (path) => new RegExp(`${n}/.*${k}$`).test(spell(path))],
      [`-iregex N${n}/n[^${k}]`, (path) => new RegExp(`n${n}/n[^${k}]`).test(spell(path))],
    ] as Case[])[random(6)];
  }
  const [[a, first], [b, second]] = [randomCase(random, all, depth - 1), randomCase(random, all, random(depth))];
  const matching = all.filter(first);
  const isAbove = (upper: Path, lower: Path): boolean =>
    lower.length > upper.length && holds(lower.length - upper.length) && upper.every((step, at) => step === lower[at]);
  return ([
    [`! ${a}`, (path) => !first(path)],
    [`( ${a} ${b} )`, (path) => first(path) && second(path)],
    [`( ${a} -or ${b} )`, (path) => first(path) || second(path)],
    [`-above${sign}${n} ${a}`, (path) => matching.some((other) => isAbove(path, other))],
    [`-below${sign}${n} ${a}`, (path) => matching.some((other) => isAbove(other, path))],
  ] as Case[])[random(5)];
}

Deno.test("random plans on random graphs, cyclic ones too, find what expanding every path finds", () => {
  const random = seeded(9);
  let found = 0;
  for (let model = 0; model < 40; model++) {
    using db = modelOf({ n6: ball() });
    for (let node = 0; node < 6; node++) {
      const members = Array.from({ length: 1 + random(3) }, (_, at): NamedMember => ({
        name: `n${random(8) === 0 ? random(7) : node + 1 + random(6 - node)}`,
        op: at > 0 && random(3) === 0 ? "subtract" : "union",
        matrix: random(3) === 0 ? MOVED : undefined,
      }));
      db.put(`n${node}`, { type: "comb", members });
    }
    const all = expand(db, [{ name: "n0" }]);
    for (let round = 0; round < 25; round++) {
      const [plan, passes] = randomCase(random, all, random(4));
      const expected = all.filter(passes);
      const names = [...new Set(expected.map((path) => path.at(-1)!.name))].sort();
      assert.deepEqual(db.search(plan, { paths: ["n0"] }), expected.map(spell).sort(), plan);
      assert.deepEqual(db.search(plan, { paths: ["n0"], unique: true }), names, plan);
      found += expected.length;
    }
  }
  assert.ok(found > 2000);
});

Deno.test("paths are in the natural order of their whole text, as in MGED", async () => {
  using db = modelOf({ s: ball(), a: group("s"), a2: ball(), a10: ball(), "a.r": ball(), az: ball() });
  db.put("g", group("az", "a", "a.r", "a10", "a2"));
  db.addMembers("g", [{ op: "subtract", name: "a" }]);
  assert.equal(await lines(db, "/"), "/g, /g/a, /g/a, /g/a2, /g/a10, /g/a.r, /g/a/s, /g/a/s, /g/az");
  assert.equal(await lines(db, "-vv / -name s"), "/u g/- a/u s, /u g/u a/u s, [2] items found in search");
});

Deno.test("MGED's path forms and flags", async () => {
  using db = car();
  const cases = {
    "-type shape": "s2, s10",
    "/ -type shape": "/car/r/s2, /car/r/s10",
    "r /r -name s2": "s2, /r/s2",
    "/car/r -maxdepth 0": "/car/r",
    "| -depth 0": "car, r, s2, s10",
    "|/ -name s2": "/car/r/s2, /r/s2, /s2",
    "|. -depth 1": "r, s2, s10",
    "|/r -maxdepth 0": "/r, /s2, /s10",
    ". -name r -print -or -name car": "r",
    "-v . -name r": "r, [1] items found in search",
    "-vv -v / -name s2": "/u car(c)/u r(r)/- s2(ell), [1] items found in search",
    "-Q . -nonsense": "",
  };
  for (const [words, expected] of Object.entries(cases)) assert.equal(await lines(db, words), expected, words);
  db.setHidden("r", true);
  assert.deepEqual([await lines(db, "."), await lines(db, "-a . -type shape")], ["car", "s2, s10"]);
  assert.deepEqual(db.search("", { flat: true }), ["car", "s2", "s10"]);
  assert.deepEqual(db.search("-name r", { hidden: true }), ["/car/r"]);
  assert.deepEqual(db.search("-name *", { paths: [] }), []);
});

Deno.test("tests of single objects", async () => {
  using files = scratch();
  Deno.writeTextFileSync(
    files.path("a.asc"),
    `${EVERY_TYPE}put round ell A {2 0 0} B {0 2 0} C {0 0 2}; put can tgc H {0 0 1} A {1 0 0} B {0 1 0} C {1 0 0} D {0 1 0}
    put tetra arb8 V2 {1 0 0} V3 {0 1 0} V5 {0 0 1}; attr set tor x 0 mass 2.5 note {left wheel}; attr set ell los 5`,
  );
  using db = await Database.open(files.path("a.asc"));
  const cases = {
    "-type sph": "round sph",
    "-type rec": "can rec",
    "-type arb[4-7]": "tetra",
    "-type arb8": "arb8",
    "-type plate": "bot",
    "-type shape ! -type volume": "bot sketch",
    "-type r": "comb",
    "-iname TO?": "tor",
    "-attr x=0": "tor",
    "-attr mass>2.4 -attr m*<10": "tor",
    '-attr "note=left *" -attr note>k': "tor",
    "-attr region_id>=8": "",
    "-stdattr": "ell",
    "-param r_h>1.5": "tor",
    "-param mode=plate": "bot",
    "-nnodes 4": "comb",
    "-size >3000": "nmg",
  };
  for (const [plan, names] of Object.entries(cases)) {
    assert.equal(db.search(plan, { flat: true }).join(" "), names, plan);
  }
});

Deno.test("a bad plan names the word at fault", async () => {
  using db = car();
  const cases = {
    "-name a -nonsense": /-nonsense is not a test/,
    "-name a b": /b is not a test/,
    "( -type tor": /\( has no matching/,
    "-type tor )": /\) has no matching/,
    "-name": /-name needs an argument/,
    "-name a -or": /must follow -or/,
    "-depth deep": /-depth needs a whole number.*deep/,
    "-below=x -name a": /-below=x needs/,
    "-regex a(": /-regex needs a valid pattern \(unclosed group\), not a\(/,
    "-bool x": /-bool needs u, \+ or -, not x/,
    "-exec kill {}": /-exec must end with ;/,
    "-exec kill {} ;": /-exec needs an exec function/,
  };
  for (const [plan, message] of Object.entries(cases)) {
    assert.throws(() => db.search(plan), failure("invalid-argument", message));
  }
  await assert.rejects(searchWords(db, ["-exec", ";"]).next(), failure("invalid-argument", /-exec needs a command/));
  assert.throws(() => db.search("! ".repeat(5000) + "-print"), failure("limit", /nests deeper/));
  assert.throws(() => db.search("", { paths: ["cra"] }), failure("not-found", /did you mean car/));
});

Deno.test("-exec runs once for each result, decides it, and does not see what it makes", () => {
  using db = car();
  db.addMembers("car", [{ name: "r" }]);
  const calls: string[] = [];
  const exec = (words: string[], name: string): boolean => {
    calls.push(words.join(" "));
    if (words[0] === "copy") db.copy(name, words[1]);
    db.addMembers("car", [{ name: words[1] }]);
    return name === "s10";
  };
  assert.deepEqual(db.search("-type shape -exec copy {}.new ; -exec then {} ;", { unique: true, exec }), ["s10"]);
  assert.deepEqual(calls, ["copy s2.new", "copy s10.new", "then s10"]);
  const paths: string[] = [];
  db.search("-name s2 -exec ;", { exec: (_, path) => void paths.push(path) });
  assert.deepEqual(paths, ["/car/r/s2", "/car/r/s2"]);
});

Deno.test("cycles are reported and not followed", () => {
  using db = modelOf({ top: group("a"), a: group("b"), b: group("a", "s"), self: group("self"), s: ball() });
  const warnings: string[] = [];
  assert.deepEqual(db.search("-name a", { onWarning: (warning) => warnings.push(warning) }), ["/top/a", "/top/a/b/a"]);
  assert.deepEqual(warnings, ["the cyclic path /top/a/b/a is not followed further"]);
  assert.deepEqual(db.cyclicPaths(), ["/a/b/a", "/b/a/b", "/self/self"]);
  assert.deepEqual([db.cyclicPaths("b"), db.cyclicPaths("top")], [["/b/a/b"], []]);
});

Deno.test("2^40 paths get an answer or a refusal", () => {
  using db = modelOf({ a40: ball(), b40: ball() });
  for (let level = 0; level < 40; level++) {
    for (const side of "ab") db.put(side + level, group(`a${level + 1}`, `b${level + 1}`));
  }
  assert.deepEqual(db.search("-below=40 -name b0 -path /b0/a1/*/a39/b*", { unique: true }), ["b40"]);
  assert.deepEqual(db.search("-above=39 -type ell -name a*"), ["/a0/a1", "/b0/a1"]);
  assert.equal(db.search("-regex ^(/a[0-9]+)*$").length, 41);
  assert.throws(() => db.search("-type ell"), failure("limit", /2199023255552 paths match/));
});

Deno.test("a chain 100,000 deep gets an answer or a refusal", async () => {
  using files = scratch();
  const links = Array.from({ length: 100_000 }, (_, at) => `put c${at} comb tree {l c${at + 1}}\n`);
  Deno.writeTextFileSync(files.path("chain.asc"), `${links.join("")}put c100000 ell`);
  using db = await Database.open(files.path("chain.asc"));
  assert.equal(db.search("-depth 100000 -below -above -type ell")[0].split("/").length, 100_002);
  assert.throws(() => db.search("-name c*"), failure("limit", /100001 paths match/));
  assert.deepEqual(db.cyclicPaths(), []);
  await assert.rejects(db.saveAs(files.path("chain.stl")), /has no bot, ars or nmg solid/);
});

Deno.test("an expression 100,000 deep is read, written and searched", () => {
  using db = modelOf({ s: ball() });
  putTclForm(db, "deep", "comb", ["tree", `${"- {l s} {".repeat(100_000)}l s${"}".repeat(100_000)}`]);
  db.put("copy", db.get("deep"));
  assert.ok(db.getRaw("copy").body.join() === db.getRaw("deep").body.join());
  assert.deepEqual(db.search("-param tree -nnodes 100001", { unique: true }), ["copy", "deep"]);
});
