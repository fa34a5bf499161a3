import assert from "node:assert/strict";
import { callXmlRpc } from "../../../api/panel/mod.ts";
import { until } from "../../support/xvfb.ts";
import { FIXTURES } from "../support.ts";
import { pageTest } from "./support.ts";

pageTest("Stop, and the console", async (given) => {
  const { page, shell, temp, write, step, button, widget, becomes, enter, logged, lines } = given;
  const stop = async () => (await button("Stop").click(), await page.locator(".stop:disabled").waitFor());

  await step("Stop does not run a script again whose control changed meanwhile", async () => {
    await shell.call("gemtcl_load", `${FIXTURES}/stage.gtf`);
    await shell.tcl("gemtcl_script travel {puts run[incr runs]; while 1 {after 20}}");
    await widget("travel").press("ArrowUp");
    await logged("run1");
    await widget("travel").press("ArrowUp");
    await stop();
    assert.equal(await shell.tcl("set runs"), "1");
  });

  await step("Stop ends an after script, and a chain of them", async () => {
    await enter("after 1 {puts late; while 1 {after 20}}");
    await logged("late");
    await stop();
    await shell.tcl(
      "proc tick {} {after 1 tick; after 1 tick2; incr ::ticks; after 20}; proc tick2 {} {after 20}; tick",
    );
    await stop();
    await logged(/^stopped \d after scripts?/);
    assert.equal(await shell.tcl("after info"), "");
    assert.doesNotMatch(shell.output(), /unwound/);
  });

  await step("Stop ends an exec with all that it started, and no program from before", async () => {
    const pidFile = temp.path("pid");
    const bystander = await shell.tcl("set pipe [open |cat r+]; pid $pipe");
    await enter(`catch {exec sh -c {trap "" TERM; sleep 600 & echo $! > ${pidFile}; wait}}; puts survived`);
    const pid = await until(
      "the program",
      () => Deno.readTextFile(pidFile).then((text) => text.trim() || false, () => false),
    );
    await stop();
    const alive = (pid: string) =>
      Deno.readTextFile(`/proc/${pid}/stat`).then((text) => !/\) Z /.test(text), () => false);
    assert.deepEqual([await alive(pid), await alive(bystander), await lines("survived").count()], [false, true, 0]);
    assert.equal(
      await shell.tcl(
        "close $pipe; catch {exec sh -c {echo no; exit 3}} text; list [lindex $errorCode 2] [head $text]",
      ),
      "3 no",
    );
  });

  await step("a double click starts one serve loop, and runs a quick script twice", async () => {
    await shell.tcl("proc acquire {} {incr ::loops; set abort 0; while {!$abort} {gemtcl_serve; after 5}; puts ended}");
    await shell.call("gemtcl_script", "go", "acquire");
    const box = '{label => Acquire script => acquire} {label => Count script => "incr presses"}';
    for (const name of ["Forward", "Acquire"]) {
      await button(name).dblclick();
      await enter("set abort 1");
      await becomes("set loops", name === "Forward" ? "1" : "2");
      await shell.call("gemtcl_load", write("loops.gtf", `buttons => [${box}]`));
    }
    await button("Count").dblclick();
    await becomes("append presses {}", "2");
  });

  await step("a comment with an open quote is whole, hist has the lines, and a cleared console stays so", async () => {
    await enter('# a 5 "inch bolt');
    await enter("hist all");
    await logged(/set abort 1\n# a 5 "inch bolt$/m);
    await page.keyboard.press("Control+l");
    await enter("string cat fre sh");
    await logged("fresh");
    await page.reload();
    await logged("fresh");
    assert.equal(await page.locator("aside .log").textContent(), "string cat fre sh\nfresh\n");
  });

  await step("XML-RPC goes on, off and on at one port, and its errors are shown", async () => {
    const { port } = new URL(await shell.tcl("gemtcl_xmlrpc_server -on -port 0"));
    const on = `gemtcl_xmlrpc_server -on -port ${port} -token word`;
    await enter(`foreach n {1 2 3} {gemtcl_xmlrpc_server -off; ${on}}; ${on}`);
    const url = `http://billet:word@127.0.0.1:${port}/RPC2`;
    await logged(url);
    await assert.rejects(callXmlRpc(url, "TclEval", ["error <oops>"]), /<oops>/);
    await assert.rejects(callXmlRpc(url, "Pong"), /no method/);
    await assert.rejects(callXmlRpc(url.replace("word", "typo"), "Ping"), /token/);
    for (const text of ["XML-RPC: <oops>", /^XML-RPC: no method "Pong"/, /^XML-RPC: a call was refused/]) {
      await logged(text);
    }
  });

  await step("the selected tab is on the screen", async () => {
    for (let n = 0; n < 12; n++) await shell.call("gemtcl_load", write(`${n}.gtf`, `name => "A long name ${n}"`));
    const inSight = (name: string) =>
      until(`${name} in sight`, () =>
        page.getByRole("tab", { name, selected: true }).evaluate((tab) => {
          const [own, strip] = [tab, tab.parentElement].map((each) => each.getBoundingClientRect());
          return own.left >= strip.left - 1 && own.right <= Math.min(strip.right + 1, innerWidth);
        }));
    await inSight("A long name 11");
    await page.getByRole("tab", { name: "Stage" }).dispatchEvent("click");
    await inSight("Stage");
  });
});
