import assert from "node:assert/strict";
import { FIXTURES } from "../support.ts";
import { pageTest } from "./support.ts";

pageTest("Glade's menus, trees and signals", async (given) => {
  const { page, shell, temp, write, step, button, widget, becomes, logged, lines, tab } = given;
  Deno.copyFileSync(`${FIXTURES}/stock.ui`, temp.path("stock.ui"));
  const gtf = write("stock.gtf", "# Ask stores first\nuse_glade => 1 glade_filename => stock.ui # drawn in Glade 3");

  await step("opening runs no handler, and lists what is ignored", async () => {
    await shell.tcl(`proc on_start args {puts started}; proc on_count {} {puts counted}; proc order n {puts "order $n"}
      foreach p {on_code on_pick on_open} {proc $p w "puts \\"$p \\[gemtcl_get \\$w]\\""}`);
    await shell.call("gemtcl_load", gtf);
    const ignored = "stock: ignored: GtkSizeGroup (sizes); signal realize (window); <accelerator> (count); " +
      "input-purpose (code)";
    await logged(ignored);
    assert.equal(shell.output(), `${ignored}\n`);
  });

  await step("active-id chooses, and max-length holds", async () => {
    const chosen = ["size", "finish"].map((name) => widget(name).getByRole("combobox").inputValue());
    assert.deepEqual(await Promise.all(chosen), ["Large", "Painted"]);
    await widget("code").pressSequentially("123456");
    await logged("on_code 1234");
    assert.equal(await widget("code").inputValue(), "1234");
    assert.equal(await shell.tcl("gemtcl_set code abcdef; gemtcl_get code"), "abcd");
    assert.equal(
      await shell.tcl("gemtcl_rows size {Tiny Large}; list [gemtcl_get size] [gemtcl_rows size]"),
      "Large {Tiny Large}",
    );
  });

  await step("a tree view unfolds, selects and opens its rows, and a script fills it", async () => {
    await page.getByRole("columnheader", { name: "Number" }).waitFor();
    assert.equal(await page.getByText("<bolt>").count(), 0);
    await button("Unfold Frame").click();
    await widget("stock").getByText("<bolt>").dblclick();
    await logged("on_pick <bolt>\t8");
    await logged("on_open <bolt>\t8");
    await page.keyboard.press("ArrowDown");
    await becomes("gemtcl_get stock", "Wheel\t4");
    await shell.tcl("gemtcl_rows stock {{Nut 3} {{Big pin} 1}}; gemtcl_set stock {Big pin}");
    await page.getByRole("row", { name: "Big pin 1", selected: true }).waitFor();
    await assert.rejects(shell.tcl("gemtcl_set stock Wheel"), /one of its rows, not "Wheel"/);
  });

  await step("menu items call procedures and nothing else, and a script takes a handler's place", async () => {
    await button("File").press("Enter");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await logged("counted");
    await button("Count").waitFor({ state: "hidden" });
    await button("File").click();
    await button("Options").click();
    await page.getByLabel("Metric").click();
    await becomes("gemtcl_get metric", "1");
    await button("More").click();
    await button("Order").click();
    await logged("order twelve");
    await button("File").click();
    await button("Leave").click();
    await logged("leave has no script, and there is no procedure exit");
    await shell.tcl("gemtcl_script count {puts instead}");
    await button("File").click();
    await button("Count").click();
    await logged("instead");
    assert.equal(await lines("counted").count(), 1);
  });

  await step("saving keeps the file's comments", async () => {
    await page.keyboard.press("Control+s");
    await tab("stock").waitFor();
    assert.match(Deno.readTextFileSync(gtf), /^# Ask stores first\nuse_glade => 1\n.*"stock.ui" +# drawn in Glade 3\n/);
  });

  await step("a radio button cannot be set to 0", async () => {
    await shell.call("gemtcl_load", `${FIXTURES}/laser.ui`);
    assert.equal(await shell.tcl("gemtcl_set cut 0; gemtcl_set status seen; gemtcl_get cut"), "1");
    await page.getByText("seen").waitFor();
    assert.ok(await page.getByLabel("Cut").isChecked());
  });
});
