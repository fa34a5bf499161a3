/** Every limit of docs/limits.md is met by a clear refusal, and not by running out of memory or time. */
import assert from "node:assert/strict";
import { ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { QUICK, SLOW } from "./past_limits.ts";

const NOT_TRIED_HERE = {
  "A framebuffer request": "tests/display/framebuffer_test.ts goes past it",
  "A request to the page or to XML-RPC": "tests/panel/xmlrpc_test.ts goes past it",
  "Chunks before the samples of a WAV file": "tests/media/files_test.ts goes past it",
  "XML in a 3MF file": "the tests of crates/mesh go past it",
  "Triangles that `bot subd` makes": "tests/facets/remake_test.ts goes past it",
  "Points of the surface for `sdf`": "it takes a gigabyte, and half a minute",
  "Size of a STEP file": "the tests of crates/step go past the limit on unpacking",
  "Nesting of STEP curves and surfaces": "the tests of crates/step go past it",
  "Geometry from a STEP file": "the tests of crates/step go past it",
  "Degree of a B-spline": "the tests of crates/step go past it",
  "Nesting of IGES groups and subfigures": "tests/cad/iges_test.ts goes past it",
  "Nesting of IGES curves and matrices": "tests/cad/iges_test.ts goes past it",
  "Pieces of an IGES composite curve": "tests/cad/iges_test.ts goes past it",
  "Uses of edges in an IGES or Rhino solid": "it takes seconds of parsing",
  "Control points of a Rhino sum surface": "no writer that the tests have makes a sum surface",
  "Size of a `.vox` file": "it takes half a billion solid voxels, and 2 GiB of disk",
  "Triangles in an `.stl` file": "it takes 200 GB of disk",
  "Sound that a busy recorder holds": "it depends on a sound device's timing",
  "Wait for a device that stops answering": "it depends on a sound device's timing",
};

/** Makes attempts in one process, and checks what each was told. The caps guard against a runaway; they measure nothing. */
async function tryUnderCaps(attempts: typeof QUICK, gibibytes: number): Promise<void> {
  using files = scratch();
  const names = Object.keys(attempts);
  const deno = [Deno.execPath(), "run", "-A", "-c", `${ROOT}deno.json`, import.meta.resolve("./past_limits.ts")];
  const args = ["-c", `ulimit -d ${gibibytes << 20} && ulimit -t 300 && exec "$@"`, "bash", ...deno, ...names];
  const { code, stdout, stderr } = await new Deno.Command("bash", { args, cwd: files.folder }).output();
  const answers = new TextDecoder().decode(stdout).split("\n").slice(0, -1).map((line) => JSON.parse(line));
  assert.equal(code, 0, `${names[answers.length]}: ${new TextDecoder().decode(stderr)}`);
  const wrong = names.flatMap((name, at) => attempts[name][1].test(answers[at]) ? [] : `${name}: ${answers[at]}`);
  assert.deepEqual(wrong, []);
}

Deno.test("each row of the page is tried, or has a reason not to be", () => {
  const rows = Deno.readTextFileSync(`${ROOT}docs/limits.md`).matchAll(/^\| (?!What |-)(.*?) +\|/gm);
  const known = Object.keys({ ...QUICK, ...SLOW, ...NOT_TRIED_HERE });
  assert.deepEqual(Array.from(rows, ([, name]) => name).sort(), known.sort());
});

Deno.test("going past a limit is refused", async (test) => {
  // V8 reserves 512 MiB for each thread, Tcl's too, so a process has room for the garbage of only a few attempts.
  const attempts = Object.entries(QUICK);
  while (attempts.length > 0) {
    await test.step(`from "${attempts[0][0]}"`, () => tryUnderCaps(Object.fromEntries(attempts.splice(0, 8)), 2));
  }
});

Deno.test("going past a costly limit is refused", { ignore: !Deno.env.get("BILLET_SLOW_TESTS") }, async (test) => {
  for (const [name, attempt] of Object.entries(SLOW)) await test.step(name, () => tryUnderCaps({ [name]: attempt }, 4));
});
