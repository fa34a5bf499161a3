import assert from "node:assert/strict";
import { Database, diffDatabases, edit, formatDifferences, mergeDatabases } from "../../mod.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ball, contents, EVERY_TYPE, group, modelOf } from "./support.ts";

const MESH = { type: "bot", vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], faces: [0, 1, 2] } as const;
const meshWith = (changes = {}) => structuredClone({ ...MESH, ...changes }) as never;
const original = () => modelOf({ a: ball(), b: ball(5), c: ball(9), mesh: meshWith(), top: group("a", "b") });
const listed = (...args: Parameters<typeof diffDatabases>) =>
  formatDifferences(diffDatabases(...args).filter(({ change }) => change !== "unchanged")).trim().replaceAll(
    "\n",
    ", ",
  );

Deno.test("a diff finds each kind of change, and a tolerance hides only small lengths", () => {
  using left = original(), right = original();
  assert.equal(listed(left, right), "");
  right.put("a", ball(0.01));
  right.rename("c", "d");
  right.setHidden("b", true);
  right.put("mesh", meshWith({ faces: [0, 1, 3] }));
  edit.placeMember(right, "top", "a", () => edit.rotation([0, 0, 0.1]));
  right.title = "Other";
  assert.equal(listed(left, right), "M _GLOBAL, M a, M b, D c, A d, M mesh, M top");
  assert.equal(listed(left, right, { tolerance: 5 }), "M _GLOBAL, M b, D c, A d, M mesh, M top");
  assert.equal(listed(left, right, { filter: "-name [cd]" }), "D c, A d");
  assert.deepEqual(diffDatabases(left, right, { filter: "-name a" })[0].fields, [
    { name: "center", attribute: false, change: "modified", left: "[0,0,0]", right: "[0.01,0,0]" },
  ]);
});

Deno.test("every type equals its copy, and can be shown", async () => {
  using files = scratch(), empty = Database.inMemory();
  Deno.writeTextFileSync(files.path("all.asc"), EVERY_TYPE);
  using all = await Database.open(files.path("all.asc"), { readOnly: true }), marked = Database.inMemory();
  edit.importObjects(marked, all, { title: true, units: true });
  for (const name of marked.list()) marked.setAttributes(name, { seen: "1" });
  const fields = diffDatabases(all, marked).flatMap((object) => object.fields.map(({ name }) => name));
  assert.deepEqual(fields, marked.list().map(() => "seen"));
  assert.ok(formatDifferences(diffDatabases(empty, all), 2).split("\n").length > 4 * fields.length);
});

Deno.test("a merge takes each side's changes, field by field, and sets conflicts aside", () => {
  using ancestor = original(), left = original(), right = original();
  left.put("a", ball(2));
  right.put("a", ball(0, 3), { attributes: { note: "big" } });
  left.delete("b");
  right.setAttributes("b", { note: "keep" });
  right.delete("c");
  left.put("mesh", meshWith({ faces: [0, 1, 3] }));
  right.put("mesh", meshWith({ vertices: MESH.vertices.slice(0, 9) }));
  edit.updateCombination(left, "top", { color: [1, 2, 3] });
  right.addMembers("top", [{ name: "same" }]);
  for (const db of [left, right]) db.put("same", ball(7));
  left.put("twin", ball(1));
  right.put("twin", ball(2));
  left.units = 10;
  right.title = "Joined";
  assert.equal(listed(left, right, { ancestor }), "M _GLOBAL, M a, C b, D(R) c, C mesh, A(B) same, M top, C twin");

  const { db, conflicts } = mergeDatabases(left, right, { ancestor });
  using merged = db;
  assert.deepEqual(conflicts, ["b", "mesh", "twin"]);
  assert.deepEqual([merged.get("a"), merged.attributes("a"), merged.title, merged.units], [
    ball(2, 3),
    { note: "big" },
    "Joined",
    10,
  ]);
  assert.deepEqual([merged.references("top"), merged.get("top", "comb").color], [["a", "b", "same"], [1, 2, 3]]);
  assert.deepEqual(merged.list({ pattern: "*[bc]*" }), [
    "CONFLICT(b).ancestor",
    "CONFLICT(b).right",
    "CONFLICT(mesh).ancestor",
  ]);
  assert.deepEqual(merged.get("CONFLICT(twin).right"), ball(2));

  using oneSided = mergeDatabases(ancestor, right, { ancestor }).db, alone = mergeDatabases(left, left).db;
  assert.deepEqual([contents(oneSided), contents(alone)], [contents(right), contents(left)]);
});

Deno.test("billet diff lists, merges and sets its status", async () => {
  using files = scratch(), db = original();
  const run = (...args: string[]) => billet(["diff", ...args], { cwd: files.folder });
  await db.saveAs(files.path("old.g"));
  db.put("a", ball(2));
  await db.saveAs(files.path("mine.g"));
  db.undo();
  db.delete("c");
  await db.saveAs(files.path("theirs.asc"));
  assert.deepEqual(await run("-v", "--exit-code", "old.g", "mine.g"), {
    code: 1,
    stdout: '- "a" center(p): [0,0,0]\n+ "a" center(p): [2,0,0]\n',
    stderr: "",
  });
  const { code, stdout } = await run("--json", "-d", "-M", "both.g", "mine.g", "old.g", "theirs.asc");
  assert.deepEqual([
    code,
    JSON.parse(stdout).objects.map((each: { name: string; side: string }) => [each.name, each.side]),
  ], [0, [["c", "right"]]]);
  using both = await Database.open(files.path("both.g"));
  assert.deepEqual([both.has("c"), both.get("a")], [false, ball(2)]);
  assert.notEqual((await run("-M", "mine.g", "mine.g", "old.g")).code, 0);
});

Deno.test("a merge names what one side deleted and the other began to use", () => {
  using ancestor = original(), left = original(), right = original();
  for (const db of [ancestor, left, right]) for (const name of ["spare", "idle"]) db.put(name, ball(3));
  for (const name of ["spare", "idle"]) left.delete(name);
  right.put("kit", { type: "comb", members: [{ name: "spare" }] });
  for (const [first, second] of [[left, right], [right, left]]) {
    const { db, missing } = mergeDatabases(first, second, { ancestor });
    db.close();
    assert.deepEqual(missing, ["spare"]);
  }
});
