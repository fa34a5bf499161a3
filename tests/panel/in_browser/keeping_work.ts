import assert from "node:assert/strict";
import { homedir } from "node:os";
import { Panel } from "../../../api/panel/mod.ts";
import { openPage } from "../../support/browser.ts";
import { until } from "../../support/xvfb.ts";
import { FIXTURES } from "../support.ts";
import { browser, pageTest, userOf } from "./support.ts";

pageTest("no work is dropped without a question", async (given) => {
  const { page, shell, temp, write, step, button, widget, becomes, enter, logged, lines, answer, choose, tab } = given;
  const script = page.getByRole("textbox", { name: "Script" });
  const box = write("box.gtf", "buttons => [{label => One script => one} {label => Two script => two}]");
  await shell.call("gemtcl_load", box);

  await step("Escape, however often, and Cancel keep an edited script", async () => {
    await button("Edit One").click();
    await page.keyboard.press("Escape");
    await script.waitFor({ state: "detached" });
    await button("Edit One").click();
    await script.fill("puts edited");
    for (let press = 0; press < 4; press++) await page.keyboard.press("Escape");
    await button("Cancel").click();
    await answer("Discard your changes?", "Cancel");
    assert.equal(await script.inputValue(), "puts edited");
  });

  await step("Apply keeps what another page did meanwhile, and asks before undoing it", async () => {
    await using opened = await openPage(await browser(), shell.url);
    const other = userOf(opened.page);
    await other.button("New button").click();
    await other.page.getByLabel("Label").fill("Theirs");
    await other.page.getByLabel("Position").fill("1");
    await other.answer("New button", "Apply");
    await answer("Edit button", "Apply");
    assert.deepEqual(await page.locator(".tile > :first-child").allTextContents(), [
      "Theirs",
      "One",
      "Two",
      "New button",
    ]);
    for (const user of [other, given]) {
      await user.button("Edit Two").click();
      await user.page.getByRole("textbox", { name: "Script" }).fill(user === other ? "theirs" : "mine");
    }
    await other.answer("Edit button", "Apply");
    await button("Apply").click();
    await answer("Replace the other change?", "Cancel");
    await page.keyboard.press("Escape");
    await answer("Discard your changes?", "Discard");
  });

  await step("a file that changed on disk is replaced only on request, and so is one left by exit", async () => {
    await enter("exit");
    await answer("Exit without saving?", "Cancel");
    write("box.gtf", "name => Elsewhere");
    await page.keyboard.press("Control+s");
    await answer("Replace the file?", "Cancel");
    assert.equal(Deno.readTextFileSync(box), "name => Elsewhere");
    await page.keyboard.press("Control+s");
    await answer("Replace the file?", "Replace");
    await tab("box").waitFor();
    assert.deepEqual((await Panel.open(box)).buttons.map(({ script }) => script), ["", "puts edited", "theirs"]);
  });

  await step(
    "the Save dialog takes dotted names, folders, ~ and the Glade file's name, and names the tab",
    async () => {
      await page.locator("header").getByRole("button", { name: "New panel" }).click();
      await tab("Untitled").waitFor();
      Deno.mkdirSync(temp.path("tools"));
      await page.keyboard.press("Control+s");
      const shows = (path: string) => until(path, async () => await page.getByLabel("Path").inputValue() === path);
      await choose("~");
      await shows(`${homedir()}/untitled.gtf`);
      await choose(temp.path("absent/a"));
      await page.getByText(`there is no folder ${temp.path("absent")}`).waitFor();
      await choose(temp.path("tools"));
      await shows(temp.path("tools/untitled.gtf"));
      await choose("tools v1.2");
      await tab("tools v1.2").waitFor();
      await button("Save as").click();
      await choose("tools");
      await page.getByText(`Saved ${temp.path("tools/tools.gtf")}`).waitFor();

      for (const name of ["laser.ui", "lamp.svg"]) Deno.copyFileSync(`${FIXTURES}/${name}`, temp.path(`tools/${name}`));
      await shell.call("gemtcl_load", temp.path("tools/laser.ui"));
      await tab("laser").waitFor();
      await page.keyboard.press("Control+s");
      await shows(temp.path("tools/laser.gtf"));
      await choose(temp.path("tools/laser.ui"));
      await page.getByText(`Saved ${temp.path("tools/laser.gtf")}`).waitFor();
      const names = [...Deno.readDirSync(temp.path("tools"))].map(({ name }) => name).sort();
      assert.deepEqual(names, ["lamp.svg", "laser.gtf", "laser.ui", "tools v1.2.gtf", "tools.gtf"]);
    },
  );

  const laser = temp.path("tools/laser.gtf");
  await step("a changed input makes closing and opening again ask, and Ctrl+S takes what is being typed", async () => {
    await tab("More").click();
    await page.getByText("Notes").click();
    await widget("notes").fill('two "lines"\n# of notes');
    await tab("laser •").waitFor();
    await button("Close this panel").click();
    await answer("Close without saving?", "Cancel");
    await page.keyboard.press("Control+o");
    await choose(laser);
    await answer("Open again without saving?", "Cancel");
    await answer("Open a panel", "Cancel");
    await tab("Beam").click();
    await widget("passes").fill("7");
    await page.keyboard.press("Control+s");
    await tab("laser").waitFor();
    const saved = await Panel.open(laser);
    assert.deepEqual([saved.get("passes"), saved.get("notes")], ["7", 'two "lines"\n# of notes']);
  });

  await step("a loop that sets a control leaves the user's typing alone, and its script gets the number", async () => {
    await shell.tcl(`foreach w {passes operator} {gemtcl_script $w "puts \\"got \\[gemtcl_get $w]\\""}`);
    await enter(`set go 1; while {$go} {
      gemtcl_set passes 2; gemtcl_set operator x; gemtcl_set status [incr n]; after 10; gemtcl_serve}`);
    await until("the loop", async () => await widget("passes").inputValue() === "2");
    for (const [name, text] of [["passes", "5"], ["operator", "125"]]) {
      await widget(name).fill(text);
      const round = Number(await widget("status").textContent());
      await until("more rounds", async () => Number(await widget("status").textContent()) > round + 10);
      assert.equal(await widget(name).inputValue(), text);
      await page.keyboard.press("Enter");
      await logged(`got ${text}`);
    }
    await enter("set go 0");
  });

  await step("an empty spin button runs nothing, and shows its number again", async () => {
    await becomes("gemtcl_get passes", "2");
    await widget("passes").fill("");
    await page.keyboard.press("Enter");
    await enter("string cat after wards");
    await logged("afterwards");
    assert.deepEqual([await widget("passes").inputValue(), await lines(/^got /).count()], ["2", 2]);
  });

  await step("a panel whose Glade file has moved opens, saves whole, and is told where that is", async () => {
    await page.keyboard.press("Control+s");
    await tab("laser").waitFor();
    const before = Deno.readTextFileSync(laser);
    Deno.renameSync(temp.path("tools/laser.ui"), temp.path("laser.ui"));
    await page.keyboard.press("Control+o");
    await choose(laser);
    await logged(/^laser: cannot read .*laser\.ui/);
    await (await Panel.open(laser)).save();
    assert.equal(Deno.readTextFileSync(laser), before);
    await button("Find it…").click();
    await choose("../laser.ui");
    await button("Find it…").waitFor({ state: "hidden" });
    assert.equal(
      await shell.tcl("list [gemtcl_script passes] [gemtcl_get notes]"),
      '{puts "got [gemtcl_get passes]"} {two "lines"\n# of notes}',
    );
  });
});
