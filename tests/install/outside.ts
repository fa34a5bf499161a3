/** Uses Billet as somebody with no checkout would. */
import assert from "node:assert/strict";
import { Database } from "../../api/geometry/mod.ts";
import { ROOT } from "../support/billet.ts";

/** Whether to build from source with the real Cargo too, which takes minutes. */
export const SLOW = Deno.env.get("BILLET_SLOW_TESTS") === "1";

export async function run(program: string, args: string[], options: Deno.CommandOptions = {}) {
  const env = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...options.env };
  const { code, stdout, stderr } = await new Deno.Command(program, { ...options, args, env }).output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

export function deno(args: string[], options: Deno.CommandOptions = {}) {
  return run(Deno.execPath(), args, options);
}

/** The output of a run that must succeed. */
export async function outputOf(running: ReturnType<typeof run>): Promise<string> {
  const { code, stdout, stderr } = await running;
  assert.equal(code, 0, stderr);
  return stdout;
}

export async function assertFails(running: ReturnType<typeof run>, message: RegExp): Promise<void> {
  const { code, stderr } = await running;
  assert.match(stderr, message);
  assert.equal(code, 1);
}

export function tool(name: string, args: string[]): Promise<string> {
  return outputOf(deno(["run", "-A", `tools/${name}.ts`, ...args], { cwd: ROOT }));
}

/** Writes `ball.g`, which holds a sphere of radius 10. */
export async function writeBall(folder: string): Promise<void> {
  using db = await Database.create(`${folder}/ball.g`);
  db.put("ball", { type: "sph", center: [0, 0, 0], a: [10, 0, 0], b: [0, 10, 0], c: [0, 0, 10] });
}

/** The arguments of `billet` that voxelize the ball. */
export const VOXELIZE = ["voxelize", "ball.g", "ball", "--size=0.5", "--json"];

/** Writes a script that prints what {@linkcode VOXELIZE} does, after doing `first`. */
export function writeScript(path: string, module: string, first = ""): void {
  Deno.writeTextFileSync(
    path,
    `import { Database } from ${JSON.stringify(module)};
    ${first}
    using db = await Database.open("ball.g", { readOnly: true });
    using scene = db.scene(["ball"]);
    const { volumeMm3 } = await scene.voxelize({ size: 0.5 });
    console.log(JSON.stringify({ volumeMm3 }));`,
  );
}

export async function assertBall(running: ReturnType<typeof run>): Promise<void> {
  const { volumeMm3 } = JSON.parse(await outputOf(running));
  assert.ok(Math.abs(volumeMm3 / (4000 * Math.PI / 3) - 1) < 0.01, `${volumeMm3} mm³`);
}

/** Serves a folder on loopback, with no listings, as a raw git host would. */
export function serve(folder: string) {
  const asked: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    asked.push(pathname);
    const bytes = await Deno.readFile(folder + pathname).catch(() => null);
    return new Response(bytes, { status: bytes ? 200 : 404, headers: { "content-type": "text/plain" } });
  });
  return { host: `127.0.0.1:${server.addr.port}`, asked, [Symbol.asyncDispose]: () => server.shutdown() };
}

/** The environment of a user who has never imported Billet. Only npm's packages are cached, to spare the network. */
export async function emptyCaches(
  folder: string,
): Promise<{ DENO_DIR: string; BILLET_CACHE: string; NO_PROXY: string }> {
  await outputOf(deno(["cache", "cli/main.ts"], { cwd: ROOT }));
  const { npmCache } = JSON.parse(await outputOf(deno(["info", "--json"])));
  Deno.mkdirSync(`${folder}/deno`);
  Deno.symlinkSync(npmCache, `${folder}/deno/npm`);
  const NO_PROXY = ["127.0.0.1", Deno.env.get("NO_PROXY")].filter(Boolean).join();
  return { DENO_DIR: `${folder}/deno`, BILLET_CACHE: `${folder}/cache`, NO_PROXY };
}
