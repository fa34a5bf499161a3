/**
 * `deno task cross windows|arm|macos [--no-build] [ARGUMENT…]`: tries another platform from x86-64 Linux.
 *
 * It builds the geometry library for the platform. With no arguments it then compares the two platforms' hits, grids and
 * pictures; with some, it runs that platform's Deno on them. macOS is only type-checked. See `docs/platforms.md`.
 */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ROOT, run } from "./files.ts";

interface Platform {
  target: string;
  /** Deno's package on npm, and the program in it. */
  deno: [string, string];
  emulator: string[];
  env: Record<string, string>;
  /** A path as the platform's programs take it. */
  path(path: string): string;
}

const PLATFORMS: Record<string, Platform> = {
  windows: {
    target: "x86_64-pc-windows-gnu",
    deno: ["win32-x64", "deno.exe"],
    emulator: ["wine"],
    env: { WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=;winedbg.exe=d" },
    path: (path) => `Z:${path}`,
  },
  arm: {
    target: "aarch64-unknown-linux-gnu",
    deno: ["linux-arm64-glibc", "deno"],
    emulator: ["qemu-aarch64", "-cpu", "cortex-a72", "-L", "/usr/aarch64-linux-gnu"],
    env: { CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER: "aarch64-linux-gnu-gcc" },
    path: (path) => path,
  },
};
const MACOS_TARGETS = ["aarch64-apple-darwin", "x86_64-apple-darwin"];
const CORE = join(ROOT, "core-rs");

function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

/** Fetches the platform's build of this Deno, once. */
async function fetchDeno([name, program]: Platform["deno"]): Promise<string> {
  const folder = join(ROOT, ".tools", `deno-${name}-${Deno.version.deno}`);
  if (!existsSync(join(folder, program))) {
    await Deno.mkdir(folder, { recursive: true });
    const archive = await run("npm", ["pack", "--silent", `@deno/${name}@${Deno.version.deno}`], folder);
    await run("tar", ["-xzf", archive.trim(), "--strip-components=1"], folder);
  }
  return join(folder, program);
}

async function compareFingerprints([program, ...args]: string[], env: Record<string, string>): Promise<void> {
  const script = ["run", "-A", "tests/platforms/fingerprints.ts", ...Deno.env.get("MODELS")?.split(" ") ?? []];
  const here = (await run(Deno.execPath(), script)).trimEnd().split("\n");
  const command = new Deno.Command(program, { args: [...args, ...script], cwd: ROOT, env, stdin: "null" });
  const { success, stdout, stderr } = await command.output();
  if (!success) fail(new TextDecoder().decode(stderr));
  const there = new TextDecoder().decode(stdout).split("\n");
  const differing = here.filter((line, index) => line !== there[index]);
  for (const line of differing) console.log(`differs:${line.replace(/^\w+/, "")}`);
  console.log(`${here.length - differing.length} of ${here.length} results have the same bits`);
  Deno.exitCode = differing.length > 0 ? 1 : 0;
}

async function tryPlatform({ target, deno, emulator, env: own, path }: Platform, words: string[]): Promise<void> {
  const tcl = Deno.env.get("CROSS_TCL") ?? fail("set CROSS_TCL to the path of that platform's Tcl library");
  Object.entries(own).forEach(([name, value]) => Deno.env.set(name, value));
  const args = words[0] === "--no-build" ? words.slice(1) : words;
  if (args === words) await run("cargo", ["build", "--release", "-p", "billet-geometry", "--target", target], CORE);
  const env = {
    BILLET_LIBRARY_DIR: path(resolve(CORE, Deno.env.get("CARGO_TARGET_DIR") ?? "target", target, "release")),
    BILLET_TCL_LIBRARY: path(resolve(tcl)),
    TCL_LIBRARY: path(resolve(tcl, "../../lib/tcl8.6")),
  };
  const commandLine = [...emulator, await fetchDeno(deno)];
  if (args.length === 0) return await compareFingerprints(commandLine, env);
  const child = new Deno.Command(commandLine[0], { args: [...commandLine.slice(1), ...args], cwd: ROOT, env }).spawn();
  Deno.exitCode = (await child.status).code;
}

const [name, ...words] = Deno.args;
if (name === "macos") {
  await run("cargo", ["check", "--workspace", ...MACOS_TARGETS.map((target) => `--target=${target}`)], CORE);
} else if (Object.hasOwn(PLATFORMS, name)) await tryPlatform(PLATFORMS[name], words);
else fail("usage: deno task cross windows|arm|macos [--no-build] [ARGUMENT…]");
