import assert from "node:assert/strict";
import { libraryFile } from "../../ffi/locate.ts";
import { scratch } from "../support/scratch.ts";
import {
  assertBall,
  assertFails,
  deno,
  emptyCaches,
  outputOf,
  run,
  serve,
  tool,
  VOXELIZE,
  writeBall,
  writeScript,
} from "./outside.ts";

Deno.test("the package", async (test) => {
  using made = scratch();
  using home = scratch();
  const cwd = home.folder;
  const archive = (await tool("package", [`--output=${made.folder}`])).trim();
  const root = home.path("billet");
  Deno.mkdirSync(root);
  await outputOf(run("tar", ["-xzf", archive, "--strip-components=1", "-C", root]));
  await writeBall(cwd);
  const env = await emptyCaches(cwd);

  await test.step("runs a script with --allow-ffi alone, and asks for that", async () => {
    writeScript(home.path("local.ts"), "./billet/mod.ts");
    await assertBall(deno(["run", "--allow-ffi", "local.ts"], { cwd, env }));
    for (const flags of [[], [`--allow-ffi=${root}`]]) {
      await assertFails(
        deno(["run", ...flags, "local.ts"], { cwd, env }),
        /BilletError: .* needs Deno's --allow-ffi flag/,
      );
    }
  });

  await test.step("runs Tcl with the permission to read itself too, and asks for that", async () => {
    Deno.writeTextFileSync(
      home.path("tcl.ts"),
      `import { Shell } from "./billet/mod.ts";
      await using shell = await Shell.open();
      console.log(await shell.evaluate("expr 6 * 7"));`,
    );
    assert.equal(await outputOf(deno(["run", "--allow-ffi", `--allow-read=${root}`, "tcl.ts"], { cwd, env })), "42\n");
    await assertFails(deno(["run", "--allow-ffi", "tcl.ts"], { cwd, env }), /--allow-read/);
  });

  await test.step("installs", async () => {
    await outputOf(deno(["task", "install"], { cwd: root, env: { ...env, DENO_INSTALL_ROOT: cwd } }));
    const PATH = `${Deno.execPath().replace(/\/[^/]*$/, "")}:${Deno.env.get("PATH")}`;
    await assertBall(run(home.path("bin/billet"), VOXELIZE, { cwd, env: { ...env, PATH } }));
  });

  await using server = serve(root);
  const library = `/lib/${Deno.build.target}/${libraryFile("geometry")}`;
  const fetches = () => server.asked.filter((path) => path.startsWith("/lib/"));
  const later = [`--allow-import=${server.host}`, "--allow-ffi", "--allow-env=BILLET_CACHE,XDG_CACHE_HOME,HOME"];
  const first = [
    ...later,
    `--allow-net=${server.host}`,
    `--allow-read=${env.BILLET_CACHE}`,
    `--allow-write=${env.BILLET_CACHE}`,
  ];
  const remote = (flags: string[], script = "remote.ts") => deno(["run", ...flags, script], { cwd, env });
  const module = `http://${server.host}/mod.ts`;
  writeScript(home.path("remote.ts"), module);

  await test.step("imports from a URL with no other permission, so it opens nothing", async () => {
    Deno.writeTextFileSync(home.path("import.ts"), `import "${module}";`);
    await outputOf(remote([later[0]], "import.ts"));
    assert.deepEqual(fetches(), []);
  });

  await test.step("names each permission that the first use from a URL lacks", async () => {
    for (const flag of ["--allow-ffi", "--allow-env", "--allow-net", "--allow-read", "--allow-write"]) {
      await assertFails(remote(first.filter((given) => !given.startsWith(flag))), new RegExp(`BilletError: .*${flag}`));
    }
  });

  await test.step("refuses a library whose checksum is wrong", async () => {
    const good = Deno.readFileSync(root + library);
    Deno.writeFileSync(root + library, Uint8Array.of(0), { append: true });
    await assertFails(remote(first), /refusing http.*its SHA-256 is [0-9a-f]{64}, not/);
    Deno.writeFileSync(root + library, good);
  });

  await test.step("fetches the library once, even for two programs at a time", async () => {
    server.asked.length = 0;
    await Promise.all([assertBall(remote(first)), assertBall(remote(first))]);
    await assertBall(remote(later));
    assert.deepEqual(fetches(), [library]);
  });

  await test.step("replaces a damaged copy, even for a call that cannot wait, and runs Tcl", async () => {
    const [{ name }] = Deno.readDirSync(`${env.BILLET_CACHE}/lib`);
    Deno.writeTextFileSync(`${env.BILLET_CACHE}/lib/${name}/${libraryFile("geometry")}`, "damaged");
    const steps = `import { Shell } from "${module}";
      await using shell = await Shell.open({ database: Database.inMemory() });
      await shell.evaluate("in a.s sph 0 0 0 1");`;
    writeScript(home.path("blocking.ts"), module, steps);
    await assertFails(remote(later, "blocking.ts"), /BilletError: .*--allow-write/);
    await assertBall(remote(first, "blocking.ts"));
  });
});
