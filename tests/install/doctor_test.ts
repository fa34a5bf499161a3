import assert from "node:assert/strict";
import type { Diagnosis } from "../../api/doctor/mod.ts";
import { billet } from "../support/billet.ts";
import { pulseAudio } from "../support/pulse_audio.ts";
import { scratch } from "../support/scratch.ts";
import { outputOf, run } from "./outside.ts";

Deno.test("billet doctor finds what is there", async () => {
  await using pulse = await pulseAudio();
  const { code, stdout } = await billet(["doctor", "--json"], { env: { ...pulse.env, DISPLAY: "" } });
  const found = new Map((JSON.parse(stdout) as Diagnosis[]).map((diagnosis) => [diagnosis.name, diagnosis]));
  assert.equal(code, 0);
  for (const name of ["geometry", "adapter", "audio", "tcl"]) assert.ok(found.get(name)!.ok, stdout);
  assert.match(found.get("vectors")!.detail, /SSE2|NEON/);
  assert.match(found.get("tcl")!.detail, /^8\.6\./);
  assert.match(found.get("windows")!.fix!, /xvfb-run/);
});

Deno.test("billet doctor gives a fix for each thing that is missing", async () => {
  using empty = scratch();
  const none = empty.path("none");
  const env = {
    BILLET_LIBRARY_DIR: none,
    BILLET_TCL_LIBRARY: none,
    DENO_WEBGPU_BACKEND: "vulkan",
    VK_ICD_FILENAMES: none,
  };
  const { code, stdout } = await billet(["doctor"], { env });
  assert.equal(code, 1);
  assert.match(stdout, /^FAILED +geometry .*\n +fix: .*BILLET_LIBRARY_DIR/);
  assert.match(stdout, /^missing +adapter .*\n +fix: .*Vulkan/m);
  assert.match(stdout, /^missing +tcl .*\n +fix: .*libtcl8.6/m);
});

Deno.test("bash completes subcommands, flags and their values", async () => {
  const { stdout: script } = await billet(["completions", "bash"]);
  const cases = {
    "vox": "voxelize",
    "play --li": "--list-devices",
    "record --format m": "mu-law",
    "record --format = f": "float32",
    "completions z": "zsh",
    "play so": "",
  };
  const tries = Object.keys(cases).map((line) =>
    `COMP_WORDS=(billet ${line}); COMP_CWORD=${line.split(" ").length}; _billet; echo "\${COMPREPLY[*]}"\n`
  );
  assert.equal(await outputOf(run("bash", ["-c", script + tries.join("")])), `${Object.values(cases).join("\n")}\n`);
});
