import assert from "node:assert/strict";
import { BILLET, billet } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";

const WINDOWS = Deno.build.os === "windows";

Deno.test("a command on the command line runs on a file, which is created unless -r", async () => {
  using folder = scratch();
  const mged = (...args: string[]) => billet(["mged", "-c", ...args], { cwd: folder.folder });
  assert.equal((await mged("-r", "m.g", "tops")).code, 1);
  assert.equal((await mged("m.g", ..."in a.s sph -1 0 0 2 ; title My model".split(" "))).code, 0);
  assert.deepEqual(await mged("-r", "-a", "nu", "m.g", "tops -n; title"), {
    code: 0,
    stdout: "a.s\nMy model\n",
    stderr: "",
  });
  const refused = await mged("-r", "m.g", "kill", "a*");
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /read-only/);
});

Deno.test("what the reader says of a file is printed once, whichever command opens it", async () => {
  using folder = scratch();
  const corners = "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\n";
  Deno.writeTextFileSync(folder.path("holed.obj"), `${corners}f 1 3 2\nf 1 2 4\nf 2 3 4\n`);
  const scripts = ["opendb holed.obj", "dbconcat holed.obj", "cat holed.obj", "dup holed.obj", "gdiff m.g holed.obj"];
  const runs = [
    ["mged", "holed.obj", "tops"],
    ["search", "holed.obj", "-exec", "echo", "{}", ";"],
    ...scripts.map((script) => ["mged", "m.g", script]),
  ];
  for (const words of runs) {
    const { code, stderr } = await billet(words, { cwd: folder.folder });
    assert.deepEqual([code, stderr.match(/holed\.obj: the mesh has 1 hole/g)?.length], [0, 1], `${words}: ${stderr}`);
  }
});

Deno.test("a piped script continues an `in`, reports a failed line and goes on", async () => {
  using folder = scratch();
  const input = "\ufeffin a.s sph\r\n1 2 3\r\n4\r\nnonsense; echo skipped\r\nforeach n {1 2} {\r\n puts $n\r\n}\r\n" +
    "!echo '[$]'\r\nget a.s V\r\nq\r\necho late";
  assert.deepEqual(await billet(["mged", folder.path("m.g")], { input }), {
    code: 1,
    stdout: `a.s\n1\n2\n${WINDOWS ? "'[$]'\r" : "[$]"}\n1 2 3\n`,
    stderr: 'stdin:4: invalid command name "nonsense"\n',
  });
  const { code, stderr } = await billet(["run"], { input: "list\nproc f {} {\n" });
  assert.deepEqual([code, stderr], [1, "stdin:2: the input ended inside a brace, quote or bracket\n"]);
});

Deno.test("a long piped script, in which Tcl's thread gets optimised, runs to its end", async () => {
  const { code, stdout } = await billet(["run"], { input: "echo [incr n]\n".repeat(6000) });
  assert.deepEqual([code, stdout.slice(-6)], [0, "\n6000\n"]);
});

Deno.test("a script's failure gives its file and line, and what was done before it is kept", async () => {
  using folder = scratch();
  const path = folder.path("my script.tcl");
  await Deno.writeTextFile(path, "in a.s sph 0 0 0 1\nforeach name {a.s b.s} {\n  get $name\n}\nputs unreached\n");
  const { code, stdout, stderr } = await billet(["mged", "-c", folder.path("m.g"), "source", path]);
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /my script.tcl:3: .*b\.s/);
  assert.equal((await billet(["mged", folder.path("m.g"), "exists a.s"])).stdout, "1\n");
});

Deno.test("billet run passes arguments and the exit status, in any locale", async () => {
  using folder = scratch();
  await Deno.writeTextFile(folder.path("s.tcl"), 'puts "$argc [lindex $argv 1] [string length é]é"; after 1 {exit 3}');
  const options = { cwd: folder.folder, env: { LC_ALL: "C" } };
  assert.deepEqual(await billet(["run", "--wait", "s.tcl", "-x", "[a b]"], options), {
    code: 3,
    stdout: "2 [a b] 1é\n",
    stderr: "",
  });
  await Deno.writeTextFile(folder.path("bad.tcl"), "set a 1\nset b $c\n");
  assert.deepEqual(await billet(["run", "bad.tcl"], options), {
    code: 1,
    stdout: "",
    stderr: `bad.tcl:2: can't read "c": no such variable\n`,
  });
});

// On Windows, `kill` ends a process whatever the signal.
Deno.test("Ctrl-C ends a script with its changes saved", { ignore: WINDOWS }, async () => {
  using folder = scratch();
  const args = [...BILLET, "mged", folder.path("m.g"), "in a.s sph 0 0 0 1; puts ready; while 1 {}"];
  const child = new Deno.Command(Deno.execPath(), { args, stdin: "null", stdout: "piped" }).spawn();
  const reader = child.stdout.getReader();
  await reader.read();
  child.kill("SIGINT");
  assert.equal((await child.status).code, 130);
  await reader.cancel();
  assert.equal((await billet(["mged", folder.path("m.g"), "exists a.s"])).stdout, "1\n");
});

Deno.test("edmater takes what the editor saves", async () => {
  using files = scratch();
  const input = "in a.s sph 0 0 0 1; r a.r u a.s; mater a.r plastic 1 2 3 0; edmater a.r; shader a.r";
  const edit =
    `const [path] = Deno.args; Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace("plastic", "glass"));`;
  Deno.writeTextFileSync(files.path("my editor.js"), edit);
  Deno.mkdirSync(files.path("it's here"));
  const VISUAL = `"${Deno.execPath()}" run -A "${files.path("my editor.js")}"`;
  const env = { VISUAL, TMPDIR: files.path("it's here"), TMP: files.path("it's here") };
  assert.match((await billet(["mged", "-c", files.path("a.g")], { input, env })).stdout, /\nglass\n$/);
});
