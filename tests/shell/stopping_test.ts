/** A script loses no work when its reader goes away, and stops when it is told to. */
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { Database, Shell } from "../../mod.ts";
import { BILLET, billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const UNIX = Deno.build.os !== "windows";

/** Runs the program with an output that nobody reads. */
async function unread(args: string[], cwd: string, input = "") {
  const options = { args: [...BILLET, ...args], cwd, stdin: "piped", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  await child.stdout.cancel();
  await new Blob([input]).stream().pipeTo(child.stdin);
  return { stderr: await new Response(child.stderr).text(), code: (await child.status).code };
}

Deno.test("a closed output loses no work, whoever prints", { ignore: !UNIX }, async () => {
  using files = scratch();
  const script = Array.from({ length: 50 }, (_, n) => `in s${n} sph 0 0 0 1; ls; puts ${n}; flush stdout\n`).join("");
  Deno.writeTextFileSync(files.path("s.tcl"), script);
  assert.deepEqual(await unread(["mged", "a.g"], files.folder, script), { stderr: "", code: 0 });
  assert.deepEqual(await unread(["mged", "b.g", "source", "s.tcl"], files.folder), { stderr: "", code: 0 });
  for (const name of ["a.g", "b.g"]) {
    using db = await Database.open(files.path(name));
    assert.equal(db.list().length, 50);
  }
  const endless = await unread(["mged", "c.g", "while 1 {puts y}"], files.folder);
  assert.equal(endless.code, 1);
  assert.match(endless.stderr, /output is closed/);
  assert.match((await billet(["run"], { input: "puts nowhere x" })).stderr, /can not find channel named "nowhere"/);
});

Deno.test(
  "a signal stops a command that keeps JavaScript busy, and takes its edits back",
  { ignore: !UNIX },
  async () => {
    using files = scratch();
    const path = files.path("m.g");
    {
      using db = await Database.create(path);
      db.put("s", { type: "ell", center: [0, 0, 0], a: [1, 0, 0], b: [0, 1, 0], c: [0, 0, 1] });
      // Each level doubles the paths to the solid.
      for (let level = 0; level < 17; level++) {
        const name = level ? `g${level - 1}` : "s", matrix = [1, 0, 0, 2 ** level, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
        const members = [{ name }, { name, matrix }];
        db.put(`g${level}`, { type: "comb", members });
      }
    }
    const cases = [["SIGINT", 130, "clone -n 900000 s"], ["SIGTERM", 143, "xpush g16"]] as const;
    for (const [signal, status, command] of cases) {
      const args = [...BILLET, "mged", path, `title ${signal}; puts go; ${command}`];
      const child = new Deno.Command(Deno.execPath(), { args, stdin: "null", stdout: "piped", stderr: "null" }).spawn();
      const reader = child.stdout.getReader();
      await reader.read();
      await setTimeout(300);
      child.kill(signal);
      assert.equal((await child.status).code, status);
      await reader.cancel();
      using db = await Database.open(path);
      assert.deepEqual([db.title, db.list().length], [signal, 18]);
    }
  },
);

Deno.test("a program can stop a clone", async () => {
  using database = Database.inMemory();
  await using shell = await Shell.open({ database });
  await shell.evaluate("in s sph 0 0 0 1");
  const controller = new AbortController();
  database.onChange(() => globalThis.setTimeout(() => controller.abort()));
  await assert.rejects(shell.evaluate("clone -n 900000 s", { signal: controller.signal }), { code: "aborted" });
  assert.deepEqual(database.list(), ["s"]);
});

Deno.test("history lists typed lines, and has Tcl's subcommands", async () => {
  await using shell = await Shell.open({ onOutput() {} });
  assert.equal(await shell.evaluate("history"), "");
  await shell.enter("set a 1");
  await shell.evaluate("history add {set b 2}");
  await shell.enter("incr a");
  assert.deepEqual((await shell.evaluate("history")).split(/\s*\n\s*/), ["     1  set a 1", "2  set b 2", "3  incr a"]);
  await shell.enter("history redo", { ask: () => Promise.resolve(undefined) });
  assert.equal(await shell.evaluate("set a"), "3");
  await assert.rejects(shell.evaluate("history banana"), /unknown or ambiguous subcommand/);
  assert.equal(await shell.evaluate("tcl_wordBreakAfter {ab cd} 0"), "2");
});
