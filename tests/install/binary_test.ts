import assert from "node:assert/strict";
import { checkoutFiles, text, writeFiles } from "../../tools/files.ts";
import { launchBrowser, openPage } from "../support/browser.ts";
import { withNeededDlls } from "../../tools/tcl_files.ts";
import { scratch } from "../support/scratch.ts";
import { assertBall, assertFails, deno, outputOf, run, tool, VOXELIZE, writeBall } from "./outside.ts";

Deno.test("the offline binary needs no Deno, Cargo, npm or Tcl", async (test) => {
  using home = scratch();
  const binary = home.path("billet");
  await tool("compile", ["--offline", `--output=${binary}`]);
  await writeBall(home.folder);
  const options = { cwd: home.folder, clearEnv: true, env: { HOME: home.path("a home"), PATH: "" } };
  const billet = (...args: string[]) => run(binary, args, options);

  await test.step("voxelizes, with two first runs at a time", async () => {
    await Promise.all([assertBall(billet(...VOXELIZE)), assertBall(billet(...VOXELIZE))]);
    assert.equal((await billet("voxelize", "--no-such-flag")).code, 2);
  });

  await test.step("uses the Tcl, the script library and the modules that it carries", async () => {
    Deno.writeTextFileSync(
      home.path("where.tcl"),
      String.raw`
      puts [clock format 86400 -gmt 1 -format %Y-%m-%d]
      puts [info library]\n[package ifneeded msgcat [package present msgcat]]
      puts [lsearch -inline [split [read [open /proc/self/maps]] \n] *libtcl*]`,
    );
    const [date, ...places] = (await outputOf(billet("run", "where.tcl"))).trim().split("\n");
    assert.equal(date, "1970-01-02");
    assert.deepEqual(
      places.map((place) => place.includes("a home/.cache/billet/bin/")),
      [true, true, true],
      `${places}`,
    );
  });

  await test.step("loads the shell for a search's -exec", async () => {
    const found = await outputOf(billet("search", "ball.g", ".", "-type", "shape", "-exec", "echo", "seen", ";"));
    assert.match(found, /^seen\n/);
  });

  await test.step("loads every subcommand, and plays sound", async () => {
    assert.match(await outputOf(billet("completions", "bash")), /panel/);
    assert.equal(await outputOf(billet("record", "a.wav", "--device=null", "-t", "0.1")), "a.wav: 0.10 s\n");
  });

  await test.step("serves the panel page", async () => {
    const args = ["panel", "--no-open", "--command", "puts [expr {6 * 7}]mm"];
    await using child = new Deno.Command(binary, { ...options, args, stdin: "null", stdout: "piped" }).spawn();
    let output = "";
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream()).values({ preventCancel: true })) {
      if ((output += text).includes("42mm") && /http:\S+\n/.test(output)) break;
    }
    await using browser = await launchBrowser();
    await using opened = await openPage(browser, /http:\S+/.exec(output)![0]);
    await opened.page.getByText("42mm").waitFor();
  });

  await test.step("says what is wrong with its cache or with itself", async () => {
    await assertFails(
      run(binary, [], { ...options, env: { BILLET_CACHE: "ball.g" } }),
      /cannot unpack into .*BILLET_CACHE/,
    );
    Deno.truncateSync(binary, Deno.statSync(binary).size - 1000);
    await assertFails(billet("--version"), /this binary is incomplete/);
  });
});

Deno.test("the start of a binary of `deno compile` copies its native files to the cache, once", async () => {
  using stage = scratch();
  const files = checkoutFiles(["tools/carried_files.ts", "ffi/cache_folder.ts", "ffi/billet_error.ts"]);
  files.set("native/tcl8.6/init.tcl", text("carried"));
  files.set(
    "main.ts",
    text(`import { useCarriedFiles } from "./tools/carried_files.ts";
    useCarriedFiles({ tcl: "libtcl.so", scripts: "tcl8.6", copyAs: "id" });
    console.log(Deno.readTextFileSync(Deno.env.get("TCL_LIBRARY") + "/init.tcl"));`),
  );
  writeFiles(files, stage.folder);
  const start = () =>
    outputOf(
      deno(["run", "-A", "main.ts"], { cwd: stage.folder, env: { BILLET_CACHE: "cache", BILLET_TCL_LIBRARY: "" } }),
    );
  assert.equal(await start(), "carried\n");
  Deno.removeSync(stage.path("native"), { recursive: true });
  assert.equal(await start(), "carried\n");
});

Deno.test("a DLL is carried with those beside it that it needs, but not the system's", () => {
  using bin = scratch();
  const imports = {
    "tcl86t.dll": ["KERNEL32.dll", "zlib1.dll", "api-ms-win-crt-math-l1-1-0.dll"],
    "zlib1.dll": ["VCRUNTIME140.dll"],
    "vcruntime140.dll": [],
    "api-ms-win-crt-math-l1-1-0.dll": [],
    "tk86t.dll": ["tcl86t.dll"],
  };
  for (const [name, names] of Object.entries(imports)) {
    Deno.writeTextFileSync(bin.path(name), `\0${names.join("\0")}\0`);
  }
  assert.deepEqual(
    [...withNeededDlls(bin.path("tcl86t.dll"))],
    ["tcl86t.dll", "zlib1.dll", "vcruntime140.dll"].map(bin.path),
  );
});
