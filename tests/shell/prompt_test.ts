import assert from "node:assert/strict";
import { BILLET, billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { until } from "../support/xvfb.ts";

/** `billet mged` in a terminal of a private tmux server. */
async function terminal(folder: string, startupFile = "") {
  const tmux = async (...args: string[]) => {
    const env = { TMUX: "", SHELL: "/bin/sh", PS1: "sub$ ", BILLET_HISTORY: `${folder}/history`, NO_COLOR: "1" };
    const command = new Deno.Command("tmux", {
      args: ["-S", socket, "-f", "/dev/null", ...args],
      env: { ...env, MGED_RCFILE: startupFile },
      cwd: folder,
    });
    return new TextDecoder().decode((await command.output()).stdout);
  };
  const socket = await Deno.makeTempDir({ dir: folder }) + "/s";
  const program = [Deno.execPath(), ...BILLET, "mged", "model.g"];
  await tmux(
    "new",
    "-d",
    "-x100",
    "-y200",
    "sh",
    "-c",
    'trap : INT; "$@"; echo "status $?"; exec cat',
    "sh",
    ...program,
  );
  const screen = async () => (await tmux("capture-pane", "-p")).trimEnd();
  /** Waits until the screen ends with this text. */
  const see = (end: string) =>
    until("the screen", async () => (await screen()).endsWith(end)).catch(async () =>
      assert.equal(await screen(), end)
    );
  await see("mged>");
  return {
    see,
    screen,
    press: (...keys: string[]) => tmux("send-keys", ...keys),
    type: (text: string) => tmux("send-keys", "-l", text),
    async enter(text: string, expected: string) {
      await tmux("send-keys", "-l", `${text}\r`);
      await see(expected);
    },
    [Symbol.asyncDispose]: async () => void await tmux("kill-server"),
  };
}

Deno.test("the prompt, in a real terminal", { ignore: Deno.build.os === "windows" }, async (test) => {
  using folder = scratch();
  await using term = await terminal(folder.folder);

  await test.step("asks for missing arguments, with defaults", async () => {
    await term.enter("in wheel.s sph 0 0", ":");
    await term.enter("0 5", "0 5\nwheel.s\nmged>");
    await term.enter("get wheel.s A", "5 0 0\nmged>");
    await term.enter("proc ask args {", "\n?");
    await term.enter(
      'if {$args eq ""} {set_more_default 7; error "more arguments needed::Size: "}; list got $args}',
      "}\nmged>",
    );
    await term.enter("ask", "Size [7]:");
    await term.enter("", "got 7\nmged>");
  });

  await test.step("completes commands and object names, and globs", async () => {
    await term.type("ech");
    await term.see("mged> ech");
    await term.press("Tab");
    await term.see("mged> echo");
    await term.type(" whe");
    await term.see("mged> echo whe");
    await term.press("Tab");
    await term.see("mged> echo wheel.s");
    await term.enter(" w*", "\nwheel.s wheel.s\nmged>");
  });

  await test.step("recalls and edits history", async () => {
    await term.press("Up");
    await term.see("mged> echo wheel.s w*");
    await term.press("BSpace", "BSpace");
    await term.enter("again", "\nwheel.s again\nmged>");
  });

  await test.step("Ctrl-C stops a command, a question or a line, and not the program", async () => {
    await term.enter("puts looping; while 1 {}", "\nlooping");
    await term.press("C-c");
    await term.see("interrupted\nmged>");
    await term.enter("in other.s sph", ":");
    await term.press("C-c");
    await term.see("interrupted\nmged>");
    await term.type("kill wheel.s");
    await term.press("C-c");
    await term.see("kill wheel.s^C\nmged>");
    await term.enter("list [exists other.s] [exists wheel.s]", "0 1\nmged>");
  });

  await test.step("events print above the line being typed", async () => {
    await term.enter(
      "proc poll {} {if {[file exists go]} {stuff_str ding} else {after 20 poll}}; poll; echo ok",
      "ok\nmged>",
    );
    await term.type("echo half");
    await term.see("mged> echo half");
    await Deno.writeTextFile(folder.path("go"), "");
    await term.see("ok\nding\nmged> echo half");
    await term.enter(" done", "\nhalf done\nmged>");
  });

  await test.step("a subshell and gets have the terminal to themselves", async () => {
    await term.enter("%", "sub$");
    await term.enter("echo $((6 * 7))", "42\nsub$");
    await term.press("C-d");
    await term.see("mged>");
    await term.enter("puts name?; string toupper [gets stdin]", "\nname?");
    await term.enter("billet", "BILLET\nmged>");
  });

  await test.step("Ctrl-D leaves, and the history and the model are kept", async () => {
    await term.enter("get wheel.s B", "0 5 0\nmged>");
    await term.press("C-d");
    await term.see("status 0");
    await using next = await terminal(folder.folder);
    await next.press("Up");
    await next.see("mged> get wheel.s B");
    await next.enter("", "0 5 0\nmged>");
    await next.enter("q", "status 0");
  });
});

Deno.test("the start-up file is run at a terminal, and not for piped lines or from the current folder", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path(".mgedrc"), "title here");
  Deno.writeTextFileSync(folder.path("rc"), "proc greet {} {return hello}");
  {
    await using term = await terminal(folder.folder, "rc");
    await term.enter("greet", "hello\nmged>");
    await term.enter("clear; echo alone", "alone\nmged>");
    assert.equal((await term.screen()).trim(), "alone\nmged>");
    await term.enter("q", "status 0");
  }
  const { stdout } = await billet(["mged", "model.g"], {
    cwd: folder.folder,
    env: { MGED_RCFILE: "rc" },
    input: "info procs greet; title",
  });
  assert.doesNotMatch(stdout, /greet|here/);
});
