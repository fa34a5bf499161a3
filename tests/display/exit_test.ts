import assert from "node:assert/strict";
import { ROOT } from "../support/billet.ts";

Deno.test("a program that ends while its first frame is being drawn ends with its own status", async () => {
  const script = `
    import { DisplayManager, Drawable } from "${import.meta.resolve("../../api/display/mod.ts")}";
    const display = await DisplayManager.open({ width: 64, height: 64 });
    display.drawBegin();
    display.draw(new Drawable({ kind: "triangles", positions: [-1, -1, 0, 1, -1, 0, 0, 1, 1] }));
    display.drawString("A triangle", -0.95, 0.9);
    display.drawEnd();
    setTimeout(() => Deno.exit(7), Number(Deno.args[0]));`;
  // With a cache, Mesa would have nothing to compile.
  const env = { MESA_SHADER_CACHE_DISABLE: "true" };
  for (const delay of [0, 2, 5, 10, 20, 40]) {
    const args = ["eval", "-c", `${ROOT}deno.json`, script, `${delay}`];
    const { code, stderr } = await new Deno.Command(Deno.execPath(), { args, env }).output();
    assert.equal(code, 7, new TextDecoder().decode(stderr));
  }
});
