/** Both halves of the writer keep the same promises, through everything that writes. */
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { writeOutput } from "../../api/files/mod.ts";
import { BufferCapture, Database, Shell } from "../../mod.ts";
import { BILLET, billet, ROOT } from "../support/billet.ts";
import { workshop } from "./support.ts";

const UNIX = Deno.build.os !== "windows";
const COMMANDS = [
  ...["wcodes", "wmater", "solids", "idents", "regions"].map((name) => `${name} $f all`),
  "tree -o $f all",
  "saveview $f",
  "savekey $f",
  "plot $f",
  "rtweight -s 4 -d $table -o $f",
  "rtcheck -s 4 -o $f",
  "rt -s 4 -o $f",
  "bo -o $f _DENSITIES",
  "journal $f",
];

/** The ways to write a file that ends in the given extension: TypeScript's, and those of the native libraries. */
const WRITERS: Record<string, (db: Database, path: string) => Promise<unknown>> = {
  txt: (_, path) => Promise.try(() => writeOutput(path, "text")),
  asc: (db, path) => db.saveAs(path),
  g: async (_, path) => (await Database.create(path, { overwrite: true })).close(),
  async npy(db, path) {
    using scene = db.scene(["all"]);
    await scene.voxelizeTo([path], { cells: 4 });
  },
};

Deno.test("no command writes over the open database, under any of its names", async () => {
  using files = await workshop();
  await billet(["mged", "m.g", "mater -d import d.csv"], { cwd: files.folder });
  // Windows lets few users make a symbolic link.
  if (UNIX) Deno.symlinkSync("m.g", files.path("soft.png"));
  Deno.linkSync(files.path("m.g"), files.path("hard.png"));
  const before = files.read("m.g");
  for (const readOnly of [true, false]) {
    using database = await Database.open(files.path("m.g"), { readOnly });
    await using shell = await Shell.open({ database, onOutput() {} });
    await shell.call("set", "table", files.path("d.csv"));
    await shell.evaluate("draw all");
    for (const name of UNIX ? ["soft.png", "hard.png"] : ["hard.png"]) {
      await shell.call("set", "f", files.path(name));
      for (const command of COMMANDS) await assert.rejects(shell.evaluate(command), /open database/, command);
    }
    await shell.call("set", "f", files.path("d.csv"));
    await assert.rejects(shell.evaluate("rtweight -d $table -o $f"), /input of this job/);
    await shell.call("set", "f", files.path("free.png"));
    for (const command of COMMANDS) await shell.evaluate(command);
  }
  assert.deepEqual(files.read("m.g"), before);
});

Deno.test("a sound file is not written over the open database", async () => {
  using files = await workshop();
  using _database = await Database.open(files.path("m.g"), { readOnly: true });
  using capture = new BufferCapture({ filename: files.path("m.g") });
  assert.throws(() => capture.open(), /open database/);
});

Deno.test("the program refuses each of its inputs", { ignore: !UNIX }, async () => {
  using files = await workshop();
  Deno.symlinkSync("m.g", files.path("l.png"));
  Deno.copyFileSync(files.path("d.csv"), files.path("grid.mhd"));
  Deno.writeTextFileSync(files.path("s.tcl"), "opendb m.g\nwcodes s.tcl all\n");
  const names = files.names(), before = names.map(files.read);
  for (
    const line of [
      "mged -c -r m.g wcodes m.g all",
      "rt -o l.png m.g",
      "voxelize m.g all --cells=4 --densities d.csv --fractions d.csv",
      "voxelize m.g all --cells=4 --field=density --densities grid.mhd -o grid.raw",
      "run s.tcl",
      "mged < s.tcl",
    ]
  ) {
    const args = ["-c", `"$@" ${line}`, "sh", Deno.execPath(), ...BILLET];
    const { success, stderr } = await new Deno.Command("sh", { args, cwd: files.folder }).output();
    assert.match(new TextDecoder().decode(stderr), /input of this job/, line);
    assert.ok(!success, line);
  }
  assert.deepEqual([files.names(), names.map(files.read)], [names, before]);
});

for (const [extension, write] of Object.entries(WRITERS)) {
  Deno.test(`a .${extension} file is refused or replaced by the rules`, async () => {
    using files = await workshop();
    using db = await Database.open(files.path("m.g"), { readOnly: true });
    const [path, link] = [files.path(`old.${extension}`), files.path(`link.${extension}`)];
    const code = extension === "txt" ? "io" : "not-found";
    await assert.rejects(write(db, files.path(`no/such.${extension}`)), { code, message: /folder/ });

    Deno.copyFileSync(files.path("m.g"), path);
    {
      using _open = await Database.open(path, { readOnly: true });
      await assert.rejects(write(db, path), { code: "invalid-argument" });
    }
    {
      using locked = Deno.openSync(path);
      locked.lockSync(true);
      await assert.rejects(write(db, path), { code: "locked" });
    }
    Deno.chmodSync(path, 0o444);
    await assert.rejects(write(db, path), { code: "read-only" });
    assert.deepEqual(Deno.readFileSync(path), files.read("m.g"));

    Deno.chmodSync(path, 0o662);
    if (!UNIX) {
      await write(db, path);
      return assert.notDeepEqual(Deno.readFileSync(path), files.read("m.g"));
    }
    if (Deno.uid() === 0) Deno.chownSync(path, 1234, 4321);
    const kept = ({ mode, uid, gid }: Deno.FileInfo) => ({ mode, uid, gid }), before = kept(Deno.statSync(path));
    Deno.symlinkSync(`old.${extension}`, link);
    await write(db, link);
    assert.notDeepEqual(Deno.readFileSync(path), files.read("m.g"));
    assert.deepEqual(kept(Deno.statSync(path)), before);
    Deno.removeSync(path);
    await write(db, link);
    assert.ok(Deno.lstatSync(link).isSymlink && Deno.statSync(path).size > 0);
    assert.deepEqual(files.names().filter((name) => name.startsWith(".")), []);
  });
}

Deno.test("a write that runs out of room leaves the old file", { ignore: !UNIX }, async () => {
  using files = await workshop();
  const old = "x".repeat(500), names = ["codes", "looks", "keys", "copy.asc"];
  for (const name of names) Deno.writeTextFileSync(files.path(name), old);
  const many = "r ".repeat(200);
  const script = `title ${old}\ndraw all\nsolids codes ${many}\nwmater looks ${many}\nsavekey keys\ndump copy.asc\n`;
  await billet(["mged", "m.g"], { cwd: files.folder, input: script.split("\n")[0] });
  // One block is 512 bytes.
  const line = `trap "" XFSZ; ulimit -f 1; printf %s "$0" | "$@" mged -r m.g`;
  const args = ["-c", line, script.replace(/.*\n/, ""), Deno.execPath(), ...BILLET.toSpliced(1, 0, "--no-code-cache")];
  const { stderr } = await new Deno.Command("sh", { args, cwd: files.folder }).output();
  assert.equal(new TextDecoder().decode(stderr).match(/file too large/gi)?.length, names.length);
  for (const name of names) assert.equal(Deno.readTextFileSync(files.path(name)), old, name);
  assert.deepEqual(files.names(), [...names, "d.csv", "m.g"].sort());
});

Deno.test("a signal or an exit removes unfinished files", { ignore: !UNIX }, async () => {
  using files = await workshop();
  const before = files.names();
  const program = `import { Database } from "${ROOT}mod.ts";
    Deno.addSignalListener("SIGHUP", () => Deno.exit(1));
    await (await Database.open("m.g")).scene(["all"]).voxelizeTo(["a.npy", "b.zarr"], { cells: 999, detail: 64, threads: 1 });`;
  const job = "voxelize m.g all --cells=999 --detail=64 --threads=1 -o a.npy -o b.zarr".split(" ");
  for (const args of [[...BILLET, ...job], ["eval", program]]) {
    const child = new Deno.Command(Deno.execPath(), { args, cwd: files.folder, stderr: "null" }).spawn();
    let ended = false;
    child.status.then(() => ended = true);
    while (!ended && files.names().length < before.length + 2) await setTimeout(20);
    child.kill("SIGHUP");
    assert.ok(!(await child.status).success);
    assert.deepEqual(files.names(), before);
  }
});

Deno.test("leave to write one file is enough to write it", async () => {
  using files = await workshop();
  const program = `import { writeOutput } from "${import.meta.resolve("../../api/files/mod.ts")}";
    for (const text of ["long, long text", "short"]) writeOutput("d.csv", text);
    writeOutput("d.csv", "er", { append: true });`;
  Deno.writeTextFileSync(files.path("write.ts"), program);
  await new Deno.Command(Deno.execPath(), { args: ["run", "--allow-write=d.csv", "write.ts"], cwd: files.folder })
    .output();
  assert.equal(Deno.readTextFileSync(files.path("d.csv")), "shorter");
});
