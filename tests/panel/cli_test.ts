import assert from "node:assert/strict";
import { callXmlRpc } from "../../api/panel/mod.ts";
import { BILLET, billet, ROOT } from "../support/billet.ts";
import { launchBrowser, openPage } from "../support/browser.ts";
import { scratch } from "../support/scratch.ts";
import { until } from "../support/xvfb.ts";
import { FIXTURES } from "./support.ts";

Deno.test("billet panel runs the parametric example", { sanitizeOps: false, sanitizeResources: false }, async () => {
  using temp = scratch();
  Deno.writeTextFileSync(temp.path("browser"), '#!/bin/sh\necho "$1" > opening && mv opening opened\n', {
    mode: 0o755,
  });
  await using child = new Deno.Command(Deno.execPath(), {
    args: [...BILLET, "panel", "--xmlrpc-port", "0", `${ROOT}docs/examples/flange/flange.tcl`],
    cwd: temp.folder,
    env: { BROWSER: temp.path("browser") },
    stdin: "null",
    stdout: "piped",
  }).spawn();
  let output = "";
  const drained = child.stdout.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (output += text) }));
  await using browser = await launchBrowser();
  const address = await until("the browser", () => Deno.readTextFile(temp.path("opened")).catch(() => undefined));
  const remote = await until("the addresses", () => /^Panels: http:.*\nXML-RPC: (.*)\n/.exec(output)?.[1]);
  const tcl = (script: string) => callXmlRpc(remote, "TclEval", [script]);

  await using opened = await openPage(browser, address.trim());
  const { page } = opened;
  await page.getByText("3.71 kg").waitFor();
  // What was on the browser's command line is of no use to anyone else.
  const again = await fetch(address, { redirect: "manual" });
  await again.body?.cancel();
  assert.equal(again.headers.get("location"), "/");

  const canvas = page.getByRole("application");
  /** Waits for a frame that fills the drawing area and has the model in this colour. */
  const drawnIn = (color: number[]) =>
    until(`a model in ${color}`, () =>
      canvas.evaluate((element, [red, green, blue]) => {
        const { width, height, clientWidth } = element;
        const pixels = element.getContext("2d").getImageData(0, 0, width, height).data;
        let count = 0;
        for (let at = 0; at < pixels.length; at += 4) {
          if (pixels[at] === red && pixels[at + 1] === green && pixels[at + 2] === blue) count++;
        }
        return width === clientWidth && count > 500;
      }, color));
  await drawnIn([130, 190, 255]);
  await page.getByLabel("Diameter", { exact: true }).fill("200");
  await page.getByLabel("Material").selectOption("Brass");
  await page.getByText("4.83 kg").waitFor();
  await drawnIn([240, 185, 80]);
  assert.equal(await tcl("expr round(hypot([join [lrange [get flange.plate A] 0 1] ,]))"), "100");

  const before = await tcl("ae");
  const { x, y } = (await canvas.boundingBox())!;
  await page.mouse.move(x + 200, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + 260, y + 220, { steps: 3 });
  await page.mouse.up();
  await until("the view to turn", async () => await tcl("ae") !== before);

  await page.getByLabel("Tcl command").fill("exit 3");
  await page.keyboard.press("Enter");
  assert.equal((await child.status).code, 3);
  await drained;
  await page.getByText("The connection has ended").waitFor();
});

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
