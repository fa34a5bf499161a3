/** What users type or pipe into the program is never dropped in silence. */
import assert from "node:assert/strict";
import { billet } from "../support/billet.ts";
import { workshop } from "./support.ts";

Deno.test("a repeated flag draws a warning, unless it gathers its values", async () => {
  using files = await workshop();
  const run = (line: string) => billet(line.split(" "), { cwd: files.folder });
  const { stdout, stderr } = await run("voxelize m.g all --cells 8 --cells=4 --json -o a.npy -o b.npy");
  assert.deepEqual(JSON.parse(stdout).shape, [4, 4, 4]);
  assert.deepEqual(stderr.match(/.* takes one value.*/g), [
    "billet: warning: --cells takes one value, so 4 replaces 8",
  ]);
});

Deno.test("shoot takes its columns from a header", async () => {
  using files = await workshop();
  const shoot = (input: string) => billet(["shoot", "m.g", "all"], { cwd: files.folder, input });
  for (
    const input of ["x,y,z,dx,dy,dz\n-20,0,0,1,0,0\n", "Ray;Dir X;Dir Y;Dir Z;X (mm);Y (mm);Z (mm)\n7;1;0;0;-20,0;0;0"]
  ) {
    const [hit] = JSON.parse((await shoot(input)).stdout).hits;
    assert.deepEqual([hit.in, hit.out], [11, 29]);
  }
  assert.match((await shoot("#DIV/0!,0,0,1,0,0\n")).stderr, /line 1: want six numbers/);
  assert.match((await shoot("x (in),y (in),z (in),dx,dy,dz\n")).stderr, /line 1: .* \(in mm\)/);
});

Deno.test("rt -F sends the token in FBSERV_TOKEN before anything else", async () => {
  using files = await workshop();
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const env = { FBSERV_TOKEN: "ab".repeat(32) };
  const run = billet(["mged", "m.g", `draw all; rt -s 2 -F ${listener.addr.port}`], { cwd: files.folder, env });
  let received = "";
  for await (const chunk of (await listener.accept()).readable) if ((received += chunk.toHex()).length >= 144) break;
  assert.equal(received.slice(0, 144), `41fe002200000040${"6162".repeat(32)}`);
  assert.equal((await run).code, 1);
});
