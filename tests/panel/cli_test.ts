import assert from "node:assert/strict";
import { billet } from "../support/billet.ts";
import { FIXTURES } from "./support.ts";

Deno.test("billet panel runs a command once its files are open, and refuses bad files and flags", async () => {
  const [ran, missing, port, token] = await Promise.all([
    [`${FIXTURES}/stage.gtf`, "-c", "puts [gemtcl_get travel]; exit"],
    ["absent.gtf"],
    ["--port", "http"],
    ["--no-token"],
  ].map((args) => billet(["panel", "--no-open", ...args])));
  assert.match(ran.stdout, /^Panels: http:\/\/127\.0\.0\.1:\d+\/#\w{32}\n12\.5\n$/);
  assert.deepEqual([ran.code, missing.code, port.code, token.code], [0, 1, 2, 2]);
  assert.match(missing.stderr, /cannot read absent\.gtf/);
});
