import assert from "node:assert/strict";
import { callXmlRpc, Panel } from "../../../api/panel/mod.ts";
import { Database } from "../../../mod.ts";
import { BILLET, ROOT } from "../../support/billet.ts";
import { openPage, type Page } from "../../support/browser.ts";
import { scratch } from "../../support/scratch.ts";
import { until } from "../../support/xvfb.ts";
import { browser, browserTest, userOf } from "./support.ts";

const FLANGE = `${ROOT}docs/examples/flange/flange`;
const [STEEL, BRASS] = [[130, 190, 255], [240, 185, 80]];

/** Runs `billet panel` in a folder, and opens the address that it gives to the browser. */
async function start(folder: string, ...files: string[]) {
  const stack = new AsyncDisposableStack();
  Deno.writeTextFileSync(`${folder}/browser`, '#!/bin/sh\necho "$1" > opening && mv opening opened\n', { mode: 0o755 });
  const child = stack.use(new Deno.Command(Deno.execPath(), {
    args: [...BILLET, "panel", "--xmlrpc-port", "0", ...files],
    cwd: folder,
    env: { BROWSER: `${folder}/browser` },
    stdin: "null",
    stdout: "piped",
  }).spawn());
  let output = "";
  child.stdout.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (output += text) }),
  );
  const address = await until("the browser", () => Deno.readTextFile(`${folder}/opened`).catch(() => undefined));
  Deno.removeSync(`${folder}/opened`);
  const [, url, remote] = await until("the addresses", () => /^Panels: (.*)\nXML-RPC: (.*)\n/.exec(output) ?? false);
  const { page } = stack.use(await openPage(await browser(), address.trim()));
  const tcl = (script: string) => callXmlRpc(remote, "TclEval", [script]);
  return { ...userOf(page), child, address, url, tcl, [Symbol.asyncDispose]: () => stack.disposeAsync() };
}

/** Waits for a frame that fills the drawing area and has lines of this colour; gives their top, bottom and the height. */
function drawnIn(page: Page, color: number[]) {
  return until(`a model in ${color}`, () =>
    page.getByRole("application").evaluate((element, color) => {
      const { width, height, clientWidth } = element;
      const pixels = element.getContext("2d").getImageData(0, 0, width, height).data;
      const rows = [];
      for (let at = 0; at < pixels.length; at += 4) {
        if (pixels[at] === color[0] && pixels[at + 1] === color[1] && pixels[at + 2] === color[2]) {
          rows.push(Math.floor(at / 4 / width));
        }
      }
      return width === clientWidth && rows.length > 300 && { top: rows[0], bottom: rows.at(-1), height };
    }, color));
}

browserTest("billet panel runs the parametric example, which keeps its model", async (t) => {
  using temp = scratch();
  const step = async (name: string, work: () => Promise<void>) => assert.ok(await t.step(name, work));

  await step("its controls change the model, and the mouse turns the view", async () => {
    await using run = await start(temp.folder, `${FLANGE}.tcl`);
    const { page, tcl } = run;
    await page.getByText("3.71 kg").waitFor();
    // What was on the browser's command line is of no use to anyone else.
    const again = await fetch(run.address, { redirect: "manual" });
    await again.body?.cancel();
    assert.equal(again.headers.get("location"), "/");

    await drawnIn(page, STEEL);
    await page.getByLabel("Diameter", { exact: true }).fill("200");
    await page.getByLabel("Material").selectOption("Brass");
    await page.getByText("4.83 kg").waitFor();
    await drawnIn(page, BRASS);
    assert.equal(await tcl("magnitude [get flange.plate A]"), "100.0");

    const before = await tcl("ae");
    const { x, y } = (await page.getByRole("application").boundingBox())!;
    await page.mouse.move(x + 200, y + 200);
    await page.mouse.down();
    await page.mouse.move(x + 260, y + 220, { steps: 3 });
    await page.mouse.up();
    await until("the view to turn", async () => await tcl("ae") !== before);

    await tcl("opendb -c other.g");
    await page.getByLabel("Bore").fill("40");
    await page.getByText("flange.g is not the open database").waitFor();
    assert.equal(await tcl("ls"), "");

    await run.button("Close this panel").click();
    await run.answer("Close without saving?", "Discard");
    await run.button("Open…").click();
    await run.choose(`${FLANGE}.gtf`);
    await page.getByText("4.83 kg").waitFor();
    await drawnIn(page, BRASS);

    await run.enter("exit 3");
    assert.equal((await run.child.status).code, 3);
    await page.getByText("The connection has ended").waitFor();
  });

  await step("its .gtf alone runs nothing until Start, which shows the saved model and writes nothing", async () => {
    const saved = Deno.readFileSync(temp.path("flange.g"));
    await using run = await start(temp.folder, `${FLANGE}.gtf`);
    assert.equal(await run.tcl("opendb"), "");
    await run.button("Start").click();
    await run.page.getByText("4.83 kg").waitFor();
    await drawnIn(run.page, BRASS);
    assert.equal(await run.page.getByLabel("Diameter", { exact: true }).inputValue(), "200");
    await run.enter("exit");
    await run.child.status;
    assert.deepEqual(Deno.readFileSync(temp.path("flange.g")), saved);
  });
});

browserTest("billet panel shows a database in a View tab", async (t) => {
  using temp = scratch();
  const step = async (name: string, work: () => Promise<void>) => assert.ok(await t.step(name, work));
  (await Database.create(temp.path("mast.g"))).close();
  const make = "in pole.s rcc 0 0 0 0 0 1000 50; in -- {-[exit]} sph 0 0 900 90; r pole.r u pole.s; g all.g pole.r; " +
    `adjust all.g tree {u {l pole.r} {l {-[exit]}}}; adjust pole.r rgb {${STEEL.join(" ")}}; Z; ae 0 0`;
  await using run = await start(temp.folder, "mast.g", "-c", make);
  const { page, tcl, button } = run;
  const tick = (name: string) => page.getByRole("checkbox", { name, exact: true });
  const shows = (paths: string) => until(paths, async () => await tcl("who") === paths);
  const isWhole = async () => {
    const { top, bottom, height } = await drawnIn(page, STEEL);
    return top > 0 && bottom < height - 1 && bottom - top > height / 3;
  };

  await step("what draw shows fits the wide area, also after autoview and once that is lower", async () => {
    await run.enter("draw all.g");
    assert.ok(await isWhole());
    await tcl("size 100");
    await until("a close view", async () => !await isWhole());
    await button("Fit").click();
    await until("the whole model", isWhole);
    const { height } = await drawnIn(page, STEEL);
    await page.setViewportSize({ width: 1100, height: 560 });
    await until("a lower frame", async () => (await drawnIn(page, STEEL)).height < height && await isWhole());
  });

  await step("Shaded fills the outline, and a closed tab comes back", async () => {
    const lit = () =>
      page.getByRole("application").evaluate((canvas) =>
        canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter((part, at) =>
          at % 4 === 2 && part > 20
        ).length
      );
    const wire = await lit();
    await button("Shaded").click();
    await until("surfaces", async () => await lit() > wire + 500);
    await button("Wire").click();
    await button("Close this panel").click();
    await button("View the model").click();
    await until("lines", async () => await lit() === wire);
    assert.equal(await tcl("gemtcl_view; list [get_dm_list] [gemtcl_file]"), ".model_view {}");
  });

  await step("the tree follows the display list and the database, and draws and erases", async () => {
    assert.ok(await tick("all.g").isChecked());
    await button("Unfold all.g").click();
    await tick("-[exit]").click();
    await shows("/all.g/pole.r");
    await page.locator("input:indeterminate").waitFor();
    await tcl("Z; cp pole.s spare.s; Z");
    await tick("spare.s").waitFor();
    await page.getByPlaceholder("Search").fill("EXIT");
    await tick("all.g").waitFor({ state: "detached" });
    await tick("-[exit]").click();
    await shows("{-[exit]}");
  });

  await step("a second window has the view's size only once the first has gone", async () => {
    const size = () => tcl(".model_view size");
    const first = await size();
    await using second = await openPage(await browser(), run.url);
    const other = userOf(second.page);
    await second.page.getByRole("application").waitFor();
    await other.enter("string cat he re");
    await other.logged("here");
    assert.equal(await size(), first);
    await page.close();
    await until("the second's size", async () => await size() !== first);
  });
});

browserTest("Ctrl-C keeps a copy of what was edited on the page, and a confirmed exit does not", async () => {
  using temp = scratch();
  const [original, earlier] = ["buttons => [{label => One script => one}]", "name => Earlier"];
  for (const name of ["other.gtf", "box.gtf"]) Deno.writeTextFileSync(temp.path(name), original);
  Deno.writeTextFileSync(temp.path("box.unsaved.gtf"), earlier);
  const texts = () =>
    Object.fromEntries(
      [...Deno.readDirSync(temp.folder)].filter(({ name }) => name.endsWith(".gtf")).map((
        { name },
      ) => [name, Deno.readTextFileSync(temp.path(name))]),
    );
  const before = texts();
  for (const ending of ["exit", "SIGINT"]) {
    assert.deepEqual(texts(), before);
    await using run = await start(temp.folder, "other.gtf", "box.gtf");
    await run.button("Edit One").click();
    await run.page.getByRole("textbox", { name: "Script" }).fill("puts edited");
    await run.answer("Edit button", "Apply");
    if (ending === "SIGINT") run.child.kill(ending);
    else await run.enter("exit").then(() => run.answer("Exit without saving?", "Discard"));
    assert.equal((await run.child.status).code, ending === "exit" ? 0 : 130);
  }
  const { "box.unsaved2.gtf": _, ...others } = texts();
  assert.deepEqual(others, before);
  assert.deepEqual((await Panel.open(temp.path("box.unsaved2.gtf"))).buttons, [{
    label: "One",
    script: "puts edited",
  }]);
});
