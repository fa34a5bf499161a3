/** Runs the examples of the README, of docs/ and of the API's comments. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import * as api from "../../mod.ts";
import { BILLET, ROOT } from "../support/billet.ts";
import { scratch } from "../support/scratch.ts";
import { xvfb } from "../support/xvfb.ts";
import { type Example, EXAMPLES, filesIn, PAGES, read } from "./manual.ts";
import { MODULE, writeReaderFiles } from "./reader_files.ts";

/** What an example needs that a test has not got, and what takes its place. `PORT` is that of the test's server. */
const STAND_INS: [found: RegExp, replacement: string, reason: string][] = [
  [/^(\.\/dev|deno task|git clone) .*/gm, ":", "it builds or installs: .ci/run and tests/install do these"],
  [/.* cargo fuzz .*/g, ":", "it needs cargo-fuzz, and minutes"],
  [/^python3 -c "import http\.server.*/gm, ":", "nobody ends the server: tests/install/servers_test.ts runs it"],
  [/^billet view [^#\n]*/gm, "$& --size 64x64 --screenshot view.png ", "nobody closes the window"],
  [/^await viewer\.closed;/gm, "", "nobody closes the window"],
  [/^billet panel [^#\n]*/gm, "$& --no-open -c exit ", "nobody ends the server"],
  [/^billet play \w[^#\n]*/gm, "$& --device null --start 0 ", "there is no sound card"],
  [/^billet record [^#\n]*/gm, "$& --device null -t 0.1 ", "there is no sound card"],
  [/device: "default"/g, 'device: "null"', "there is no sound card"],
  [/^exec rt .*/gm, "", "that is BRL-CAD's rt"],
  [/^gemtcl_set view/gm, "gemtcl_load docs/examples/flange/flange.ui\n$&", "it needs a panel with a drawing area"],
  [/-port 8124/g, "-port PORT", "it needs a server to call"],
  [/\bpython3 /g, '"${BILLET_PYTHON:-python3}" ', "the tests have a Python of their own"],
];

const NOT_RUN_HERE: Record<string, string> = {
  "docs/model-to-simulation.md": "tests/grids/walk_through_test.ts runs it",
  "docs/examples/voxel_shards.sbatch": "it needs Slurm; tests/grids/slurm.sh runs it on a private one",
};

const FILES = filesIn(["docs/examples"]);

/** The examples in some languages, apart from those that quote a file of docs/examples, which is run whole. */
function written(...languages: string[]): Example[] {
  return EXAMPLES.filter(({ file, language, code }) =>
    languages.includes(language) && !(file in NOT_RUN_HERE) && !FILES.some((path) => read(path).includes(code))
  );
}

function adapted(code: string): string {
  return STAND_INS.reduce((text, [found, replacement]) => text.replace(found, replacement), code);
}

/** An example as a whole module: with the import, the `db` and the `scene` that docs/api.md says may be left out. */
function asModule(code: string): string {
  const lacks = (name: string): boolean => !new RegExp(`(using|const) ${name} =`).test(code);
  const uses = (name: string): boolean => new RegExp(`(?<![.\\w])${name}\\b`).test(code) && lacks(name);
  if (/^import /m.test(code)) return code.replace(/(?<=from )".*\/mod\.ts"/, MODULE);
  if (uses("scene")) code = `using scene = db.scene("valve");\n${code}`;
  if (uses("db")) code = `using db = await Database.open("demo/valve.g");\n${code}`;
  if (uses("signal")) code = `const { signal } = new AbortController(), onProgress = () => {};\n${code}`;
  return `import { ${Object.keys(api).filter(uses)} } from ${MODULE};\n${code}`;
}

/** Runs a program that must succeed, with no sound card or browser to find, and gives its standard output. */
async function succeed(program: string, args: string[], cwd: string, more: Record<string, string> = {}) {
  const env = { NO_COLOR: "1", BROWSER: "true", ALSA_CONFIG_PATH: `${cwd}/no_cards.conf`, DISPLAY: "", ...more };
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env, stdin: "null" }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

function bash(script: string, cwd: string): Promise<string> {
  const path = `${cwd}/bin:${Deno.env.get("PATH")}`;
  return succeed("bash", ["-e", "-o", "pipefail", "-c", adapted(script)], cwd, { PATH: path });
}

/** A folder with the reader's files, and with `billet` and `deno` in its `bin`. */
async function readersFolder() {
  const files = scratch();
  await writeReaderFiles(files.folder);
  Deno.mkdirSync(files.path("bin"));
  Deno.symlinkSync(Deno.execPath(), files.path("bin/deno"));
  const program = `#!/bin/sh\nexec deno ${BILLET.map((word) => `'${word}'`).join(" ")} "$@"\n`;
  Deno.writeTextFileSync(files.path("bin/billet"), program, { mode: 0o755 });
  return files;
}

/** Whether a page shows this output. `…` stands for anything, and a number may be off by 0.5%. */
function shows(shown: string, output: string): boolean {
  const NUMBER = /(\d+(?:\.\d+)?)/g;
  const literal = shown.trim().replace(/[$()*+?[\\\]^{|}]/g, "\\$&").replace(NUMBER, "(\\d+(?:\\.\\d+)?)");
  const found = new RegExp(`^${literal.replace(/\s+/g, "\\s+").replaceAll("…", ".*")}$`, "s").exec(output.trim());
  const numbers = (shown.match(NUMBER) ?? []).map(Number);
  return found !== null && numbers.every((number, at) => Math.abs(Number(found[at + 1]) - number) <= number / 200);
}

Deno.test("shown output is told from other output", () => {
  const outputs = ["a\nmass  100.1 g\nb", "a\nmass 101 g\nb", "a\nmass 100 kg\nb"];
  assert.deepEqual(outputs.map((output) => shows("…\nmass 100 g\n…", output)), [true, false, false]);
});

Deno.test("the command lines of each page run, and print what it shows", async (test) => {
  for (const [page, examples] of Map.groupBy(written("sh", "console"), ({ file }) => file)) {
    await test.step(page, async () => {
      using files = await readersFolder();
      for (const { language, code } of examples) {
        if (language === "sh") await bash(code, files.folder);
        for (const [, command, shown] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
          const output = await bash(command, files.folder);
          assert.ok(shows(shown, output), `${command} printed\n${output}`);
        }
      }
    });
  }
});

Deno.test("the TypeScript examples have the right types, and they and the Tcl examples run", async () => {
  await using stack = new AsyncDisposableStack();
  const { port } = stack.use(await api.serveXmlRpc({ cmd: () => "42" }, { port: 0, token: false }));
  const scripts: string[] = [];
  for (const examples of Map.groupBy(written("ts", "tcl"), ({ file }) => file).values()) {
    const { path } = stack.use(await readersFolder());
    for (const { place, language, code } of examples) {
      const [script, text] = [path(`${place.replace(/\W/g, "_")}.${language}`), adapted(code)];
      Deno.writeTextFileSync(script, language === "ts" ? asModule(text) : text.replace("PORT", `${port}`));
      scripts.push(script);
    }
  }
  const { folder } = stack.use(await readersFolder());
  const deno = (verb: string, args: string[], env?: Record<string, string>) =>
    succeed(Deno.execPath(), [verb, "-c", `${ROOT}deno.json`, ...args], folder, env);
  await deno("check", scripts.filter((script) => script.endsWith(".ts")));
  const { display } = stack.use(await xvfb());
  await deno("run", ["-A", import.meta.resolve("./run_scripts.ts"), ...scripts], { DISPLAY: display });
});

Deno.test("each example is of a kind that is run, and each stand-in is needed", () => {
  assert.ok(EXAMPLES.some(({ file }) => !PAGES.includes(file)), "the API's comments have examples");
  const others = [...new Set(EXAMPLES.map(({ language }) => language))].sort();
  assert.deepEqual(others, ["", "console", "python", "sh", "tcl", "text", "ts"]);
  // It needs a running panel. tests/panel/xmlrpc_test.ts makes the same calls.
  assert.deepEqual(written("python").map(({ file }) => file), ["docs/panels.md"]);
  assert.deepEqual(STAND_INS.filter(([found]) => !EXAMPLES.some(({ code }) => code.match(found))), []);
});

Deno.test("each file of docs/examples is used by a test, by a page's command or by another of them", () => {
  const commands = written("sh", "console").map(({ code }) => code);
  const tests = filesIn(["tests"], "_test.ts").map(read);
  const unused = FILES.filter((path) =>
    !(path in NOT_RUN_HERE) &&
    ![...commands, ...tests, ...FILES.filter((other) => other !== path).map(read)].some((text) =>
      text.includes(basename(path))
    )
  );
  assert.deepEqual(unused, []);
});
