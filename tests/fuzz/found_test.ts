/** Inputs that are too rare for the seeded run to meet. */
import assert from "node:assert/strict";
import { parseJoints } from "../../api/geometry/edit/joints.ts";
import { parseDensities } from "../../api/geometry/materials/density_file.ts";
import { startupCommands } from "../../api/host/startup_file.ts";
import { decodeCall } from "../../api/panel/xmlrpc/codec.ts";

Deno.test("a density table may start with an empty comment", () => {
  const { densities } = parseDensities("#\nname;density (kg/m3);id\nOak;750;3\n");
  assert.deepEqual(densities.map(({ id, name }) => [id, name]), [[3, "Oak"]]);
});

Deno.test("a joint's place must be finite in millimetres", () => {
  const text = "units cm; joint j { arc = a/b; location = (1e308, 0, 0); rotate { direction = (0, 0, 1); } }";
  assert.throws(() => parseJoints(text), /location takes 3 numbers/);
});

Deno.test("brackets of any depth are one command of a start-up file", () => {
  const deep = `list ${"[".repeat(20_000)}a${"]".repeat(20_000)}`;
  assert.deepEqual(startupCommands(`\n${deep}\ntops`), [{ script: deep, line: 2 }, { script: "tops", line: 3 }]);
});

Deno.test("base64 that stops short is refused", () => {
  const call = (text: string) =>
    new TextEncoder().encode(`<methodCall><methodName>a</methodName><params><param>
      <value><base64>${text}</base64></value></param></params></methodCall>`);
  assert.deepEqual(decodeCall(call(" YW\nI= ")).params, [Uint8Array.of(97, 98)]);
  assert.throws(() => decodeCall(call("e")), { code: "format", message: /base64/ });
});
