/**
 * PNG images on the system's clipboard, through the programs that each system has for it. On X11 and Wayland a
 * clipboard is served by its owner, and those programs stay behind to do so after Billet has ended.
 */
import { BilletError } from "../../ffi/billet_error.ts";
import { withScratchFile } from "../files/mod.ts";

/** A program and its arguments. It finds the PNG file in the variable `BILLET_PNG`, or uses its standard streams. */
type Tool = readonly [program: string, ...args: string[]];

interface Tools {
  copy: Tool;
  paste: Tool;
  streams?: boolean;
}

const SERVED_ATTEMPTS = 100;
const APPLE_FILE = 'POSIX file (system attribute "BILLET_PNG")';
const FORMS = "Add-Type -AssemblyName System.Windows.Forms, System.Drawing; $ErrorActionPreference = 'Stop';";
const POWERSHELL = ["powershell", "-NoProfile", "-STA", "-Command"] as const;

function tools(): Tools {
  if (Deno.build.os === "darwin") {
    return {
      copy: ["osascript", "-e", `set the clipboard to (read (${APPLE_FILE}) as «class PNGf»)`],
      paste: ["osascript", "-e", `write (the clipboard as «class PNGf») to (${APPLE_FILE})`],
    };
  }
  if (Deno.build.os === "windows") {
    return {
      copy: [...POWERSHELL, `${FORMS} [Windows.Forms.Clipboard]::SetImage([Drawing.Image]::FromFile($env:BILLET_PNG))`],
      paste: [...POWERSHELL, `${FORMS} [Windows.Forms.Clipboard]::GetImage().Save($env:BILLET_PNG, 'Png')`],
    };
  }
  if (Deno.env.get("WAYLAND_DISPLAY")) {
    return { copy: ["wl-copy", "--type", "image/png"], paste: ["wl-paste", "--type", "image/png"], streams: true };
  }
  if (!Deno.env.get("DISPLAY")) throw new BilletError("device", "there is no clipboard without a desktop (DISPLAY)");
  const xclip = ["xclip", "-selection", "clipboard", "-target", "image/png"] as const;
  return { copy: [...xclip, "-in"], paste: [...xclip, "-out"], streams: true };
}

export async function copyPng(png: Uint8Array): Promise<void> {
  const { copy, streams } = tools();
  if (streams) {
    // The part that stays behind would hold any output pipe open for ever.
    const child = start(copy, { stdin: "piped", stdout: "null", stderr: "null" });
    await ReadableStream.from([png]).pipeTo(child.stdin).catch(() => {});
    if ((await child.status).success) return await untilServed(png);
  } else if (await throughFile(copy, png)) return;
  throw new BilletError("device", `${copy[0]} could not reach the clipboard`);
}

export async function pastePng(): Promise<Uint8Array> {
  const { paste, streams } = tools();
  const png = streams
    ? (await start(paste, { stdin: "null", stdout: "piped", stderr: "null" }).output()).stdout
    : await throughFile(paste, new Uint8Array());
  // Some owners answer with their text, whatever was asked for.
  if (png && new TextDecoder().decode(png.subarray(1, 4)) === "PNG") return png;
  throw new BilletError("not-found", "the clipboard holds no image");
}

/** The tool returns a moment before it owns the clipboard. If another program takes that at once, so be it. */
async function untilServed(png: Uint8Array): Promise<void> {
  for (let attempt = 0; attempt < SERVED_ATTEMPTS; attempt++) {
    const served = await pastePng().catch(() => undefined);
    if (served?.length === png.length && served.every((byte, at) => byte === png[at])) return;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Runs a tool on a file that holds `png`, and returns what the file holds afterwards, or nothing on failure. */
function throughFile(tool: Tool, png: Uint8Array): Promise<Uint8Array | undefined> {
  return withScratchFile(".png", png, async (path) => {
    const child = start(tool, { env: { BILLET_PNG: path }, stdin: "null", stdout: "null", stderr: "null" });
    return (await child.status).success ? await Deno.readFile(path) : undefined;
  });
}

function start([program, ...args]: Tool, options: Deno.CommandOptions): Deno.ChildProcess {
  try {
    return new Deno.Command(program, { args, ...options }).spawn();
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) {
      throw new BilletError("permission", `the clipboard needs Deno's --allow-run=${program} flag`, { cause });
    }
    throw new BilletError("device", `the clipboard needs the ${program} program; install it`, { cause });
  }
}
