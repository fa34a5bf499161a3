/** A git repository, which has no libraries. With BILLET_SLOW_TESTS=1, Cargo really builds them. */
import assert from "node:assert/strict";
import { LIBRARY_NAMES, libraryFile } from "../../ffi/locate.ts";
import { fetchSources } from "../../ffi/remote/sources.ts";
import { built, checkoutFiles, PROGRAM, RUST, writeFiles } from "../../tools/files.ts";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import {
  assertBall,
  assertFails,
  deno,
  emptyCaches,
  outputOf,
  run,
  serve,
  SLOW,
  VOXELIZE,
  writeBall,
  writeScript,
} from "./outside.ts";

Deno.test("the sources fetched for each library include every file that rustc read", async () => {
  await using server = serve(ROOT);
  for (const name of LIBRARY_NAMES) {
    const fetched = await fetchSources(`http://${server.host}/core-rs/`, `libs/${name}`);
    const rule = Deno.readTextFileSync(built(libraryFile(name).replace(/\.\w+$/, ".d")));
    const read = [...rule.matchAll(/core-rs\/((?:crates|libs)\/\S+)/g)].map(([, path]) =>
      new URL(`file:///${path}`).pathname.slice(1)
    );
    assert.ok(read.length > 3);
    assert.deepEqual(read.filter((path) => !fetched.has(path)), []);
  }
});

Deno.test("a git repository", async (test) => {
  using origin = scratch();
  using home = scratch();
  const cwd = home.folder;
  writeFiles(checkoutFiles([...PROGRAM, ...RUST, "tools/build.ts", "deno.json", ".gitignore"]), origin.folder);
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "test"]]) {
    await outputOf(run("git", args, { cwd: origin.folder }));
  }
  await outputOf(run("git", ["clone", `file://${origin.folder}`, "clone"], { cwd }));
  await writeBall(cwd);

  // In place of the build, this checks that Cargo accepts the workspace, and hands over the library that is here.
  const library = libraryFile("geometry");
  const standIn = `#!/bin/sh -e
    PATH='${Deno.env.get("PATH")}'
    case "$*" in *core-rs*) cd core-rs;; esac
    cargo metadata --offline --no-deps --format-version=1 >/dev/null
    mkdir -p target/release
    cp '${built(library)}' target/release`;
  Deno.mkdirSync(home.path("tools"));
  if (!SLOW) Deno.writeTextFileSync(home.path("tools/cargo"), standIn, { mode: 0o755 });
  const PATH = `${home.path("tools")}:${Deno.execPath().replace(/\/[^/]*$/, "")}:${Deno.env.get("PATH")}`;
  const env = { ...await emptyCaches(cwd), PATH };

  await test.step("builds from a raw URL, once", async () => {
    await using server = serve(home.path("clone"));
    writeScript(home.path("raw.ts"), `http://${server.host}/mod.ts`);
    await assertFails(
      deno(["run", "-A", "raw.ts"], { cwd, env: { ...env, PATH: cwd } }),
      /there is no cargo; install Rust/,
    );
    const flags = ["--allow-import", "--allow-ffi", "--allow-env"];
    await assertBall(
      deno(["run", ...flags, "--allow-net", "--allow-read", "--allow-write", "--allow-run=cargo", "raw.ts"], {
        cwd,
        env,
      }),
    );
    await assertBall(deno(["run", ...flags, "raw.ts"], { cwd, env }));
  });

  await test.step("runs scripts and installs from a clone", async () => {
    writeScript(home.path("local.ts"), "./clone/mod.ts");
    await assertFails(deno(["run", "--allow-ffi", "local.ts"], { cwd, env }), /run `deno task build`/);
    for (const task of ["build", "install"]) {
      await outputOf(deno(["task", task], { cwd: home.path("clone"), env: { ...env, DENO_INSTALL_ROOT: cwd } }));
    }
    await assertBall(deno(["run", "--allow-ffi", "local.ts"], { cwd, env }));
    await assertBall(run(home.path("bin/billet"), VOXELIZE, { cwd, env }));
  });
});
