import assert from "node:assert/strict";
import { billet, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { samplesOf } from "./sound.ts";

Deno.test("the audio examples run", async () => {
  using files = scratch();
  const args = ["run", "-A", `${ROOT}docs/examples/audio.ts`, "null"];
  const [script, tcl] = await Promise.all([
    new Deno.Command(Deno.execPath(), { args, cwd: files.folder }).output(),
    billet(["run", `${ROOT}docs/examples/echo.tcl`, "0.1", "null"], { cwd: files.folder }),
  ]);
  assert.equal(new TextDecoder().decode(script.stdout), "2000 frames\n");
  assert.equal(tcl.stdout, "4800 frames\n", tcl.stderr);
  assert.equal(samplesOf(files.path("echo.wav")).length, 4800);
});
