/** Builds the native libraries that are stale: all of them, or those named, such as `geometry`. */

async function succeeds(command: string, args: string[]): Promise<boolean> {
  const child = new Deno.Command(command, { args, cwd: new URL("../core-rs/", import.meta.url) });
  return (await child.spawn().status).success;
}

const selection = Deno.args.length > 0 ? Deno.args.flatMap((name) => ["-p", `billet-${name}`]) : ["--workspace"];
// Geometry must build on a bare server, where cpal cannot.
const hasAlsa = Deno.build.os !== "linux" || await succeeds("pkg-config", ["--exists", "alsa"]).catch(() => false);
if (Deno.args.length === 0 && !hasAlsa) {
  console.error("The audio library is left out: it needs pkg-config and ALSA's headers (libasound2-dev).");
  selection.push("--exclude", "billet-audio", "--exclude", "billet-sound");
}
Deno.exit(await succeeds("cargo", ["build", "--release", ...selection]) ? 0 : 1);
