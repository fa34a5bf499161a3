import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { Database } from "../../mod.ts";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { ball, contents, contentsOf, failure, group, modelOf, recordOffsets, seeded } from "./support.ts";

const WRITER = [Deno.execPath(), "run", "-A", `${ROOT}tests/database/writer.ts`];
const decoder = new TextDecoder();

async function createCounter(path: string): Promise<void> {
  using db = await Database.create(path);
  db.put("counter", { type: "attributes" }, { attributes: { step: "0" } });
}

/** The step that writer.ts had reached, having checked that all of that step is there and none of the next. */
async function wholeStep(path: string, keepsOldParts = false): Promise<number> {
  using db = await Database.open(path, { readOnly: true });
  const step = Number(db.attributes("counter").step);
  assert.equal(db.list().length, 1 + 5 * (keepsOldParts ? step : Math.min(step, 1)));
  for (let part = 0; step > 0 && part < 5; part++) {
    assert.ok((db.get(`part${step}.${part}`, "binunif").data as Uint32Array).every((element) => element === step));
  }
  return step;
}

Deno.test("a transaction is kept or dropped whole, and nests", () => {
  using db = modelOf({});
  db.transaction(() => {
    db.put("kept", ball());
    assert.throws(() => db.transaction(() => (db.put("dropped", ball()), db.delete("absent"))), /absent/);
    db.put("all", group("kept"));
  });
  assert.deepEqual(db.list(), ["all", "kept"]);
  assert.throws(() => db.transaction(() => Promise.resolve(db.delete("all"))), failure("invalid-argument", /async/));
  {
    using _abandoned = db.begin();
    db.delete("kept");
    assert.throws(() => db.undo(), failure("state", /inside a transaction/));
  }
  assert.deepEqual([db.undo(), db.list(), db.undo()], [true, [], false]);
  assert.deepEqual([db.redo(), db.list(), db.redo()], [true, ["all", "kept"], false]);
});

Deno.test("the file follows every edit, undo and redo", async () => {
  using files = scratch();
  using db = await Database.create(files.path("a.g"));
  const edits = [
    () => db.put("a", ball()),
    () => db.put("all", group("a")),
    () => db.addMembers("all", [{ op: "subtract", name: "b" }]),
    () => db.setHidden("a", true),
    () => db.rename("a", "b"),
    () => db.title = "A longer title than the first",
    () => db.delete("all"),
  ];
  const first = contents(db);
  for (const edit of [...edits, ...edits.map(() => () => db.undo()), () => db.redo(), () => db.undo()]) {
    edit();
    assert.deepEqual(await contentsOf(files.path("a.g")), contents(db));
  }
  assert.deepEqual(contents(db), first);
});

for (const mode of ["immediate", "batch"]) {
  Deno.test(`a kill at a random moment leaves whole transactions, and so does every read meanwhile (${mode})`, async () => {
    using files = scratch();
    const [path, random] = [files.path("a.g"), seeded(5)];
    await createCounter(path);
    for (let round = 0, reached = 0; round < 5; round++) {
      const child = new Deno.Command(WRITER[0], { args: [...WRITER.slice(1), path, mode], stdout: "piped" }).spawn();
      const ended = child.output();
      try {
        const deadline = Date.now() + 60_000;
        while (await wholeStep(path) === reached) assert.ok(await setTimeout(10, Date.now() < deadline), "no progress");
        await assert.rejects(Database.open(path), failure("locked", /already open for writing/));
        await setTimeout(random(40));
      } finally {
        child.kill("SIGKILL");
      }
      const acknowledged = Number(decoder.decode((await ended).stdout).trim().split("\n").at(-1));
      recordOffsets(Deno.readFileSync(path));
      reached = await wholeStep(path);
      if (mode === "immediate") {
        assert.ok(reached >= acknowledged, `${acknowledged} returned, but ${reached} is stored`);
      }
    }
  });
}

function canUnshare(...args: string[]): boolean {
  try {
    return new Deno.Command("unshare", { args }).outputSync().success;
  } catch {
    return false;
  }
}

Deno.test(
  "a full disk refuses the transaction and loses nothing",
  { ignore: Deno.build.os === "windows" },
  async () => {
    using files = scratch();
    await createCounter(files.path("a.g"));
    Deno.mkdirSync(files.path("disk"));
    // A small file system of its own where the system allows one, and otherwise a limit on the size of files.
    const [program, ...args] = canUnshare("-rm", "mount", "-t", "tmpfs", "none", files.path("disk"))
      ? [
        "unshare",
        "-rm",
        "sh",
        "-c",
        'mount -t tmpfs -o size=128k none disk && cp a.g disk && "$@" disk/a.g grow; cp disk/a.g .',
      ]
      : ["sh", "-c", 'trap "" XFSZ; ulimit -f 255; "$@" a.g grow'];
    const { stdout, stderr } = await new Deno.Command(program, { args: [...args, "sh", ...WRITER], cwd: files.folder })
      .output();
    const last = Number(decoder.decode(stdout).trim().split("\n").at(-1));
    assert.ok(last > 3, decoder.decode(stderr));
    assert.match(
      decoder.decode(stderr),
      new RegExp(`cannot write .*a\\.g: (no space left|file too large).*; in memory: ${last}\n`),
    );
    recordOffsets(Deno.readFileSync(files.path("a.g")));
    assert.equal(await wholeStep(files.path("a.g"), true), last);
  },
);

Deno.test("batches are written while idle, without the open transaction", async () => {
  using files = scratch();
  using db = await Database.create(files.path("a.g"), { batch: true });
  db.put("done", ball());
  using open = db.begin();
  db.put("done", ball(7));
  db.put("pending", ball());
  const deadline = Date.now() + 60_000;
  while (!(await contentsOf(files.path("a.g"))).has("done")) assert.ok(await setTimeout(20, Date.now() < deadline));
  using stored = await Database.open(files.path("a.g"), { readOnly: true });
  assert.deepEqual([stored.list(), stored.get("done"), db.get("done")], [["done"], ball(), ball(7)]);
  open.commit();
  db.flush();
  assert.deepEqual(await contentsOf(files.path("a.g")), contents(db));
});

Deno.test("at exit, a batch that cannot be written is reported, and the other files get theirs", async () => {
  using files = scratch();
  const program = `import { Database } from "${new URL("../../api/geometry/mod.ts", import.meta.url)}";
    const both = [await Database.create("a.g", { batch: true }), await Database.create("b.g", { batch: true })];
    Deno.truncateSync("a.g", 8);
    for (const db of both) db.title = "Changed";`;
  const { code, stderr } = await new Deno.Command(Deno.execPath(), { args: ["eval", program], cwd: files.folder })
    .output();
  assert.match(
    `${code} ${decoder.decode(stderr)}`,
    /^1 billet: the last changes are lost: .*a\.g has been changed.*\n$/,
  );
  using other = await Database.open(files.path("b.g"), { readOnly: true });
  assert.equal(other.title, "Changed");
});

Deno.test("a small edit leaves the rest of a large file alone", async () => {
  using files = scratch();
  using db = await Database.create(files.path("a.g"));
  db.put("small", ball());
  db.put("large", { type: "binunif", data: new Uint8Array(1 << 20).fill(7) });
  const [before, { ino }] = [Deno.readFileSync(files.path("a.g")), Deno.statSync(files.path("a.g"))];
  for (let step = 0; step < 30; step++) db.put("small", ball(step));
  const after = Deno.readFileSync(files.path("a.g"));
  assert.equal(Deno.statSync(files.path("a.g")).ino, ino);
  assert.ok(after.length < before.length + 1000 && before.filter((byte, at) => byte !== after[at]).length < 200);
});

Deno.test("another program's changes disturb no reader, and are not overwritten", async () => {
  using files = scratch();
  const path = files.path("a.g");
  using writer = await Database.create(path);
  writer.put("a", ball());
  using reader = await Database.open(path, { readOnly: true });
  assert.throws(() => reader.delete("a"), failure("read-only", /open read-only/));
  await assert.rejects(Database.create(path), failure("exists", /already exists/));
  await assert.rejects(reader.saveAs(path), failure("locked", /already open for writing/));
  Deno.truncateSync(path, 8);
  assert.deepEqual(reader.get("a"), ball());
  assert.throws(() => writer.put("b", ball()), failure("locked", /changed by another program/));
  assert.deepEqual([writer.list(), Deno.statSync(path).size], [["a"], 8]);
});

// Root may write any file, except from inside a user namespace.
const UNPRIVILEGED = Deno.uid() === 0 ? ["unshare", "-U"] : [];

Deno.test(
  "a protected file opens, and refuses edits",
  { ignore: Deno.build.os === "windows" || Deno.uid() === 0 && !canUnshare("-U", "true") },
  async () => {
    using files = scratch();
    await createCounter(files.path("a.g"));
    Deno.chmodSync(files.path("a.g"), 0o444);
    const [program, ...args] = [...UNPRIVILEGED, ...WRITER, files.path("a.g")];
    const { stderr } = await new Deno.Command(program, { args, signal: AbortSignal.timeout(60_000) }).output();
    assert.match(decoder.decode(stderr), /cannot write .*a\.g: permission denied; in memory: 0/);
    assert.equal(await wholeStep(files.path("a.g")), 0);
  },
);

Deno.test("objects that share a stored name keep their own names through edits", async () => {
  using files = scratch();
  for (const x of [1, 2]) {
    using db = modelOf({ s: ball(x) });
    await db.saveAs(files.path("part.g"));
    Deno.writeFileSync(files.path("joined.g"), Deno.readFileSync(files.path("part.g")), { append: true });
  }
  using db = await Database.open(files.path("joined.g"));
  assert.match(db.warnings.join(), /known as A_s/);
  db.put("s", ball(3));
  using again = await Database.open(files.path("joined.g"), { readOnly: true });
  assert.deepEqual([again.get("s"), again.get("A_s"), again.warnings], [ball(3), ball(2), []]);
});
