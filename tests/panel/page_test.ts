import assert from "node:assert/strict";
import { Panel, PanelBoard, servePanels } from "../../api/panel/mod.ts";
import { openPage } from "../support/browser.ts";
import { until } from "../support/xvfb.ts";
import "./in_browser/glade.ts";
import "./in_browser/keeping_work.ts";
import "./in_browser/model_view.ts";
import "./in_browser/stopping.ts";
import { browser, pageTest } from "./in_browser/support.ts";
import { FIXTURES, rawExchange } from "./support.ts";

pageTest("the page, in Chromium", async ({ page, shell, temp, step, button, widget, becomes, enter, logged }) => {
  await step("the console runs commands, continues open ones and recalls them after a reload", async () => {
    await page.getByText("No panel is open").waitFor();
    await enter("proc twice x {");
    await page.keyboard.type("expr {2 * $x}}");
    await page.keyboard.press("Enter");
    await enter("twice 21");
    await logged("42");
    await enter("error <b>bad</b>");
    await logged("<b>bad</b>");
    await page.reload();
    await logged("42");
    const input = page.getByLabel("Tcl command");
    await until("the history", async () => (await input.press("ArrowUp"), await input.inputValue() === "twice 21"));
  });

  await step("a button is added, edited, run and saved", async () => {
    const label = "<img src=x> & co";
    await page.locator("main").getByRole("button", { name: "New panel" }).click();
    await button("New button").click();
    await page.keyboard.type("Greet");
    await page.keyboard.press("Tab");
    await page.keyboard.type("puts hello");
    await page.keyboard.press("Control+Enter");
    await page.locator(".tile > :focus", { hasText: "Greet" }).waitFor();
    await page.keyboard.press("Enter");
    await logged("hello");

    await button("Greet").click({ button: "right" });
    await page.getByLabel("Label").fill(label);
    await page.getByRole("textbox", { name: "Script" }).fill('puts "<i>[twice 4]</i>"');
    await button("Apply").click();
    await button(label).click();
    await logged("<i>8</i>");
    assert.equal(await page.locator("main img, aside i, aside b").count(), 0);

    await page.getByRole("tab", { name: "Untitled •" }).waitFor();
    await page.keyboard.press("Control+s");
    await page.getByLabel("Path").fill(temp.path("mine"));
    await page.keyboard.press("Enter");
    await page.getByRole("tab", { name: "mine", exact: true }).waitFor();
    assert.deepEqual((await Panel.open(temp.path("mine.gtf"))).buttons, [{ label, script: 'puts "<i>[twice 4]</i>"' }]);
  });

  await step("a button ends a loop that serves, and Stop ends one that does not", async () => {
    Deno.writeTextFileSync(
      temp.path("loops.gtf"),
      `buttons => [{label => Acquire script => "apply {{} {set abort 0; puts began; while {!$abort} {gemtcl_serve}; puts ended}}"}
        {label => Halt script => "set abort 1"} {label => Spin script => "puts spinning; while 1 {catch {incr n}}"}]`,
    );
    await page.keyboard.press("Control+o");
    await button("loops.gtf").dblclick();
    await button("Acquire").click();
    await logged("began");
    await button("Halt").click();
    await logged("ended");
    await button("Spin").click();
    await logged("spinning");
    await button("Stop").click();
    await logged("stopped");
    await enter("string cat still alive");
    await logged("stillalive");
    await page.locator(".stop:disabled").waitFor();
  });

  await step("buttons are moved and deleted, and a box takes a name, a Glade file and another's place", async () => {
    await button("Edit Spin").click();
    await page.getByLabel("Position").fill("1");
    await button("Apply").click();
    await button("Edit Halt").click();
    await button("Delete").click();
    await button("Name and Glade file").click();
    await page.getByRole("textbox", { name: "Name" }).fill("Rig");
    await page.getByRole("textbox", { name: "Glade file" }).fill(`${FIXTURES}/stage.glade`);
    await button("Apply").click();
    await button("Save as").click();
    await button("mine.gtf").dblclick();
    await button("Replace").click();
    await page.getByRole("tab", { name: "Rig", exact: true }).waitFor();
    const saved = await Panel.open(temp.path("mine.gtf"));
    assert.deepEqual([saved.buttons.map(({ label }) => label), saved.get("travel")], [["Spin", "Acquire"], "5.0"]);
    await button("Close this panel").click();
    await button("Forward").waitFor({ state: "hidden" });
  });

  await step("a libglade panel runs its script with the user's inputs", async () => {
    await shell.call("gemtcl_load", `${FIXTURES}/stage.gtf`);
    await page.getByLabel("Travel & return").fill("70");
    await widget("units").getByRole("combobox").selectOption("in");
    await button("Forward").click();
    await logged("move 50.0  in");
    await until("the spin button to show its limit", async () => await widget("travel").inputValue() === "50.0");
  });

  await step("every control of a GtkBuilder panel works both ways", async () => {
    await shell.call("gemtcl_load", `${FIXTURES}/laser.ui`);
    await page.getByLabel("Power").press("F2");
    await page.getByRole("textbox", { name: "Script" }).fill("gemtcl_set status [format %gW [gemtcl_get power]]");
    await button("Apply").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await page.getByLabel("Power").press("ArrowRight");
    await page.getByText("12.5W").waitFor();
    await page.getByLabel("Operator").fill("night shift");
    await page.getByLabel("Etch").check();
    await page.getByLabel("Fan").press("Space");
    await page.getByText("Armed").click();
    await widget("program").click();
    await page.getByLabel("Path").fill(temp.path("mine.gtf"));
    await button("Choose").click();
    const values = "lmap name {operator cut etch fan armed program} {gemtcl_get $name}";
    await becomes(values, `{night shift} 0 1 1 1 ${temp.path("mine.gtf")}`);

    Deno.writeTextFileSync(temp.path("frame.pgm"), "P2 3 1 255 0 128 255\n");
    await shell.tcl(`gemtcl_set cut 1; gemtcl_set gas Helium; gemtcl_set lamp ${temp.path("frame.pgm")}
      gemtcl_widget_insensitive mode; gemtcl_widget_hide fire`);
    await button("Fire").waitFor({ state: "hidden" });
    assert.deepEqual([await page.getByLabel("Cut").isChecked(), await page.getByLabel("Fan").isDisabled()], [
      true,
      true,
    ]);
    assert.equal(await page.getByLabel("Gas").inputValue(), "Helium");
    await until("the new image", async () => (await widget("lamp").locator("img").boundingBox())?.width === 3);
    await shell.tcl("gemtcl_widget_sensitive mode; gemtcl_widget_show fire");
    await button("Fire").waitFor();
    assert.equal(await page.getByLabel("Fan").isDisabled(), false);
    await page.getByRole("tab", { name: "Beam" }).press("ArrowRight");
    await page.getByText("GtkCalendar “calendar” is not supported").waitFor();
    await becomes("gemtcl_get pages", "1");
  });

  await step("closing a changed panel asks first", async () => {
    await button("Close this panel").click();
    await button("Discard").click();
    await page.getByRole("tab", { name: "Stage", selected: true }).waitFor();
  });

  await step("Tcl3D's widgets, tips, console and package box appear", async () => {
    await shell.tcl(`set l [tcl3dCreateScrolledListbox . Parts]; $l insert end nut <bolt>
      set c [tcl3dCreateScrolledCanvas . Sketch]; $c create oval 10 10 50 30 -fill SteelBlue
      tcl3dSetScrolledTitle $l Stock red; tcl3dToolhelpInit .; tcl3dToolhelpAddBinding $l {Pick one}`);
    await page.getByRole("heading", { name: "Stock" }).waitFor();
    await page.locator("ellipse[fill='#4682b4' i][rx='20']").waitFor();
    await page.getByText("<bolt>").click();
    await becomes("$l curselection", "1");
    await widget(".canvas").hover();
    await page.getByText("nut").hover();
    await page.getByRole("tooltip").getByText("Pick one").waitFor();
    await shell.tcl("tcl3dToolhelpShow 200 300 Here");
    await page.mouse.move(0, 0);
    await until("the tip to move", async () => (await page.getByRole("tooltip").boundingBox())?.y === 300);
    await shell.tcl('tcl3dToolhelpHide; tcl3dConsoleCreate .console "3d> " Second');
    await page.getByRole("tooltip").waitFor({ state: "hidden" });
    await widget(".console").getByLabel("Tcl command").fill("tcl3dShowPackageInfo");
    await page.keyboard.press("Enter");
    await page.getByRole("row", { name: "tcl3dosg no" }).waitFor();
  });

  await step("Tcl3D's About boxes come and go, and scroll bars stay on request", async () => {
    await shell.tcl("tcl3dLogoShowPoSoft {Rig 2} <c> {}");
    await page.getByText("Rig 2 <c>").waitFor();
    await shell.tcl("tcl3dLogoDestroyPoSoft; tcl3dLogoShowTcl tcom");
    await page.getByRole("row", { name: "tcom not available" }).waitFor();
    await shell.tcl("tcl3dLogoDestroyTcl .w img");
    await page.getByRole("tab", { name: "About Tcl" }).waitFor({ state: "detached" });
    await shell.tcl("tcl3dLogoShowPoSoft {Rig 3} {} .");
    await becomes("catch {gemtcl_get .tcl3dLogoPoSoft}", "1");
    const bars = (name: string, overflow: string) =>
      until(
        overflow,
        () => widget(name).evaluate((list, wanted) => getComputedStyle(list).overflowY === wanted, overflow),
      );
    await shell.tcl("tcl3dAutoscroll::unautoscroll $l; tcl3dAutoscroll::unwrap; tcl3dCreateScrolledTable . T");
    await Promise.all([bars(".listbox", "scroll"), bars(".table", "scroll")]);
    await shell.tcl("tcl3dAutoscroll::autoscroll $l; tcl3dAutoscroll::wrap; tcl3dCreateScrolledTable . T");
    await Promise.all([bars(".listbox", "auto"), bars(".table2", "auto")]);
    assert.equal(await shell.tcl("tcl3dAutoscroll::widgetCommand $l get 0"), "nut");
  });

  await step("a page without the token is told so", async () => {
    await using stranger = await openPage(await browser(), new URL(shell.url).origin);
    await stranger.page.getByText("did not let this page in").waitFor();
    assert.equal(await stranger.page.getByRole("tab").count(), 0);
  });
});

Deno.test("the page's server wants its own Host, Origin and token", async () => {
  await using server = await servePanels(new PanelBoard());
  const { host, hash } = new URL(server.url);
  const status = async (headers: string, token = hash.slice(1)) => {
    const upgrade =
      "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
    const request = `GET /socket?token=${token} HTTP/1.1\r\n${headers}\r\n${upgrade}\r\n\r\n`;
    return (await rawExchange(server.port, request, /\r\n\r\n/)).split(" ")[1];
  };
  assert.equal(await status(`Host: ${host}\r\nOrigin: http://site.example`), "403");
  assert.equal(await status(`Host: ${host}\r\nOrigin: http://127.0.0.1:1`), "403");
  assert.equal(await status("Host: site.example\r\nOrigin: http://site.example"), "403");
  assert.equal(await status(`Host: ${host}\r\nOrigin: http://${host}`, ""), "403");
  assert.equal(await status(`Host: ${host}\r\nOrigin: http://${host}`), "101");
});
