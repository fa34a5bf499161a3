import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { BilletError } from "../../api/mod.ts";
import type { CommandContext } from "../../api/tcl/command.ts";
import { Interpreter } from "../../api/tcl/interpreter.ts";
import { TclError } from "../../api/tcl/tcl_error.ts";
import { billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

async function open() {
  const tcl = await Interpreter.open();
  tcl.register({ name: "later", run: ([value]) => sleep(1, value) });
  tcl.register({ name: "inner", run: ([script], context) => context.evaluate(script) });
  return tcl;
}

Deno.test("it is all of Tcl, with its script library", async () => {
  await using tcl = await open();
  assert.equal(await tcl.evaluate("list [expr {max(2, 3)}] [clock format 0 -gmt 1 -format %Y]"), "3 1970");
  assert.equal(await tcl.evaluate("string length [later é\\0€]"), "3");
  assert.equal(await tcl.evaluate("later [string repeat é😀 200000]"), "é😀".repeat(200000));
  assert.equal(await tcl.evaluate("binary encode hex [encoding convertto utf-8 [later 😀]]"), "f09f9880");
});

Deno.test("an asynchronous command works anywhere", async () => {
  await using tcl = await open();
  const places = {
    "proc p {} {later 1}; p": "1",
    "catch {later 2} value; set value": "2",
    "lsort -command {apply {{a b} {later [expr {$a - $b}]}}} {3 1 2}": "1 2 3",
    "trace add variable t read {apply {args {set ::t [later 4]}}}; set t": "4",
    "coroutine c apply {{} {yield [later 5]}}": "5",
    "after 0 {set done [later 6]}; vwait done; set done": "6",
    "inner {inner {later 7}}": "7",
  };
  for (const [script, result] of Object.entries(places)) assert.equal(await tcl.evaluate(script), result);
});

Deno.test("a handler reaches its caller's frame, and only while it runs", async () => {
  await using tcl = await open();
  let kept: CommandContext | undefined;
  tcl.register({
    name: "frames",
    async run(_args, context) {
      kept = context;
      await context.setVariable("a(b c)", [await context.getVariable("x") ?? "", "[y]"]);
      const values = [context.evaluate("set x", { global: true }), context.getVariable("missing")];
      return (await Promise.all(values)).map(String);
    },
  });
  const result = await tcl.evaluate("set x outer; apply {{} {set x inner; list [frames] [set {a(b c)}]}}");
  assert.equal(result, "{outer undefined} {inner {[y]}}");
  await assert.rejects(kept!.evaluate("list"), { code: "state" });
});

Deno.test("errors cross in both directions, with their codes", async () => {
  await using tcl = await open();
  tcl.register({ name: "missing", run: () => Promise.reject(new BilletError("not-found", "no such thing")) });
  tcl.register({ name: "one", usage: "word", arity: [1, 1], run: () => {} });
  assert.equal(await tcl.evaluate("try missing trap {BILLET not-found} message {set message}"), "no such thing");
  await assert.rejects(tcl.evaluate("one"), { message: "Usage: one word" });
  await assert.rejects(tcl.evaluate("break"), { message: 'invoked "break" outside of a loop' });
  const error = await tcl.evaluate("inner {throw {MY CODE} oops}").catch((error) => error);
  assert(error instanceof TclError);
  assert.deepEqual([error.code, error.message, error.errorCode], ["tcl", "oops", "MY CODE"]);
});

Deno.test("a handler can be a control structure", async () => {
  await using tcl = await open();
  tcl.register({ name: "do", run: ([body], context) => context.delegate(body) });
  const body = "foreach n {1 2 3 4} {if {$n == 1} {do continue}; if {$n == 3} {do break}; lappend seen $n}";
  assert.equal(await tcl.evaluate(`apply {{} {${body}; do {return $seen}; error unreached}}`), "2");
});

Deno.test("commands come and go while a script runs", async () => {
  await using tcl = await open();
  const deleted: string[] = [];
  tcl.register({
    name: "thing",
    run: ([name], { host }) =>
      host.register({ name, run: () => host.unregister(name), onDelete: () => void deleted.push(name) }),
  });
  const script = "thing a; thing b; thing c; rename a z; list [z] [rename b {}] [lsort [info commands {[abcz]}]]";
  assert.equal(await tcl.evaluate(script), "1 {} c");
  assert.deepEqual(deleted, ["a", "b"]);
});

Deno.test("events run in order when idle, in vwait and in update, but not in between", async () => {
  await using tcl = await open();
  tcl.register({ name: "queue", run: (words, { host }) => words.forEach((word) => host.post(`lappend log ${word}`)) });
  tcl.register({ name: "await", run: ([script], context) => context.wait(context.host.post(script)) });
  await Promise.all([1, 2].map((number) => tcl.post(`lappend log [later ${number}]`)));
  await tcl.evaluate("queue 4 5; lappend log [later 3]; update; lappend log 6; queue 7; vwait log");
  assert.equal(await tcl.evaluate("await {lappend log 8}"), "1 2 3 4 5 6 7 8");
  const idle = Promise.withResolvers<void>();
  tcl.register({ name: "ring", run: () => idle.resolve() });
  await tcl.evaluate("proc bgerror message {set ::fault $message}; after 1 ring");
  await idle.promise;
  assert.equal(await tcl.post("error oops"), undefined);
  assert.equal(await tcl.evaluate("set fault"), "oops");
});

Deno.test("timers run during a busy script, which a signal stops past any catch", async () => {
  await using tcl = await open();
  let controller = new AbortController();
  tcl.register({ name: "started", run: () => void setTimeout(() => controller.abort(), 5) });
  tcl.register({ name: "quick", run: () => {} });
  tcl.register({ name: "patient", run: (_args, { signal }) => sleep(1e6, "", { signal }) });
  tcl.register({ name: "never", run: (_args, context) => context.wait(new Promise<void>(() => {})) });
  const endless = ["while 1 {catch {while 1 {}}}", "while 1 quick", "vwait x", "after 1000000", "patient", "never"];
  for (const script of [...endless, "inner {while 1 {}}"]) {
    controller = new AbortController();
    await assert.rejects(
      tcl.evaluate(`started; ${script}`, { signal: controller.signal }),
      { code: "aborted" },
      script,
    );
    assert.equal(await tcl.evaluate("later fine"), "fine");
  }
});

Deno.test("an interruption stops a runaway event, and is harmless when there is nothing to stop", async () => {
  await using tcl = await open();
  tcl.register({ name: "started", run: () => void setTimeout(() => tcl.interrupt(), 5) });
  assert.equal(await tcl.post("started; while 1 {}"), undefined);
  for (let round = 0; round < 30; round++) {
    await sleep(round % 2);
    tcl.interrupt();
    assert.equal(await tcl.evaluate("later fine"), "fine");
  }
});

Deno.test("exit stops the script only, and closing flushes files and ends waits", async () => {
  using folder = scratch();
  const tcl = await open();
  await tcl.evaluate(`puts -nonewline [open ${folder.path("out")} w] kept; catch {exit 3}; set after 1`);
  assert.deepEqual([await tcl.exited, await tcl.evaluate("info exists after")], [3, "0"]);
  const waiting = Promise.withResolvers<void>();
  tcl.register({ name: "waiting", run: () => waiting.resolve() });
  const refusals = [
    assert.rejects(tcl.evaluate("waiting; vwait forever"), { code: "aborted" }),
    assert.rejects(tcl.evaluate("list"), { code: "closed" }),
  ];
  await waiting.promise;
  await tcl.close();
  await Promise.all(refusals);
  assert.equal(await Deno.readTextFile(folder.path("out")), "kept");
  await assert.rejects(tcl.evaluate("list"), { code: "closed" });
});

Deno.test("without Tcl, the message says what to install", async () => {
  const { code, stderr } = await billet(["run"], { env: { BILLET_TCL_LIBRARY: "/nowhere/libtcl.so" } });
  assert.equal(code, 1);
  assert.match(stderr, /cannot load Tcl from \/nowhere\/libtcl.so; install it .*libtcl8.6/);
});

Deno.test("TCL_LIBRARY names the script library", async () => {
  using folder = scratch();
  await Deno.writeTextFile(folder.path("init.tcl"), "set mine yes");
  assert.equal((await billet(["run"], { env: { TCL_LIBRARY: folder.folder }, input: "set mine" })).stdout, "yes\n");
});
