import { scratch } from "./scratch.ts";

/** Waits until `probe` gives something other than false or undefined. */
export async function until<Value>(
  what: string,
  probe: () => Value | false | undefined | Promise<Value | false | undefined>,
): Promise<Value> {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline;) {
    const value = await probe();
    if (value !== false && value !== undefined) return value;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  throw new Error(`timed out waiting for ${what}`);
}

/**
 * A private X server with no window manager, so windows open at the top left. A process stays connected to the first
 * server that it opens a window on, and dies with it: open windows in a child process, and end that first.
 */
export async function xvfb(width = 800, height = 600) {
  const folder = scratch();
  const server = new Deno.Command("Xvfb", {
    args: `-displayfd 1 -nolisten tcp -noreset -screen 0 ${width}x${height}x24 -fbdir`.split(" ").concat(folder.folder),
    stdin: "null",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  let number = "";
  for await (const text of server.stdout.pipeThrough(new TextDecoderStream()).values({ preventCancel: true })) {
    if ((number += text).endsWith("\n")) break;
  }
  const display = `:${number.trim()}`;
  return {
    display,
    /** Runs xdotool, and returns what it prints. */
    async xdotool(command: string): Promise<string> {
      const options = { args: command.split(" "), env: { DISPLAY: display } };
      return new TextDecoder().decode((await new Deno.Command("xdotool", options).output()).stdout).trim();
    },
    /** What the screen shows, as RGBA from the top left. */
    screen() {
      const file = Deno.readFileSync(folder.path("Xvfb_screen0"));
      const bgra = file.subarray(file.length - 4 * width * height);
      const pixels = new Uint8Array(bgra.length).fill(255);
      for (let at = 0; at < bgra.length; at += 4) {
        for (let part = 0; part < 3; part++) pixels[at + part] = bgra[at + 2 - part];
      }
      return { width, height, pixels };
    },
    async [Symbol.asyncDispose]() {
      server.kill();
      await server.status;
      folder[Symbol.dispose]();
    },
  };
}

/** Runs Deno with `DISPLAY` set. Disposing of it ends it. */
export function onScreen(display: string, args: string[], cwd?: string) {
  const env = { DISPLAY: display, NO_COLOR: "1" };
  const child = new Deno.Command(Deno.execPath(), { args, cwd, env, stdin: "piped", stdout: "piped" }).spawn();
  const input = child.stdin.getWriter();
  let output = "";
  const drained = child.stdout.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (text) => void (output += text) }),
  );
  return {
    status: child.status,
    /** What it has printed so far. */
    output: () => output,
    type: (line: string) => input.write(new TextEncoder().encode(`${line}\n`)),
    async [Symbol.asyncDispose]() {
      await input.close().catch(() => {});
      await child[Symbol.asyncDispose]();
      await drained;
    },
  };
}
