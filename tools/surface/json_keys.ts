/** The promises of `--json`: each key and the type of its value, found by running the program on a small model. */
import { join } from "node:path";
import { ROOT } from "../files.ts";

/** Two regions that overlap, and a sheet that is too thin for the grid. */
const MODEL = `in ball.s sph 0 0 0 10; in box.s rpp 5 20 -5 5 -5 5; in sheet.s rpp 23.2 23.3 -9 9 -9 9
r ball.r u ball.s; r box.r u box.s; r sheet.r u sheet.s; edcomb sheet.r R 1002 0 2 100; g all ball.r box.r sheet.r`;

/** Command lines that between them print every key, by the name of the report. A later one may read an earlier's file. */
export const SAMPLES: Readonly<Record<string, string>> = {
  "info": "info m.g",
  "search": "search m.g",
  "diff": "diff left.g m.g right.g",
  "repair": "repair cut.g",
  "voxelize": "voxelize m.g --size=2 --field=region --shard=1/1 -o m.zarr",
  "voxelize --check": "voxelize m.zarr --check",
  "facetize": "facetize m.g",
  "mass": "mass m.g --densities=d.txt --spacing=0.5",
  "overlaps": "overlaps m.g --spacing=0.5",
  "area": "area m.g --spacing=0.5",
  "shoot": "shoot m.g",
  "shoot --full": "shoot m.g --full --densities=d.txt",
  "shoot -o": "shoot m.g --grid=4 -o hits.npy",
  "locate": "locate m.g --points=p.csv",
  "locate -o": "locate m.g --points=p.csv -o regions.npy",
  "xray": "xray m.g --densities=d.txt --size=8 --source-distance=200",
  "sector": "sector m.g --densities=d.txt --points=p.csv --rays=64 --dose-depth=dose.csv",
  "section": "section m.g --size=64 -o m.svg",
  "record": "record a.wav --device=null -t 0.05",
  "record --list-devices": "record --list-devices",
  "play": "play a.wav --device=null",
  "play --list-devices": "play --list-devices",
  "doctor": "doctor",
};

/** A line for each key that a value holds, at any depth. A null promises only that the key is there. */
export function* keyPromises(path: string, value: unknown): Generator<string> {
  yield `${path} is present`;
  if (value === null) return;
  yield `${path}: ${Array.isArray(value) ? "array" : typeof value}`;
  if (typeof value !== "object") return;
  for (const [key, part] of Object.entries(value)) {
    yield* keyPromises(`${path}${Array.isArray(value) ? "[]" : `.${key}`}`, part);
  }
}

async function billet(cwd: string, words: string[], input: string): Promise<string> {
  // Without Tcl, `doctor` has a fix to print on any machine.
  const env: Record<string, string> = words[0] === "doctor" ? { BILLET_TCL_LIBRARY: join(cwd, "none") } : {};
  const args = ["run", "-A", "-c", join(ROOT, "deno.json"), join(ROOT, "cli/main.ts"), ...words];
  const child = new Deno.Command(Deno.execPath(), { args, cwd, env, stdin: "piped", stdout: "piped", stderr: "piped" })
    .spawn();
  await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, stdout, stderr } = await child.output();
  if (!success) throw new Error(`billet ${words.join(" ")} failed: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout);
}

/** The promises of every sample's report. */
export async function jsonPromises(): Promise<string[]> {
  const folder = await Deno.makeTempDir({ prefix: "billet-surface-" });
  try {
    await billet(folder, ["mged", "-c", "m.g"], MODEL);
    await billet(folder, ["mged", "-c", "left.g"], `${MODEL}; adjust ball.s V {1 0 0}`);
    await billet(folder, ["mged", "-c", "right.g"], MODEL);
    await Deno.writeTextFile(join(folder, "d.txt"), "1 7.8 steel\n");
    await Deno.writeTextFile(join(folder, "p.csv"), "name,x,y,z\nmiddle,0,0,0\n");
    await Deno.writeTextFile(join(folder, "dose.csv"), "depth (mm),dose (rad)\n0,9\n99,1\n");
    const damaged = await Deno.readFile(join(folder, "m.g"));
    const name = Array.from(damaged, (byte) => String.fromCharCode(byte)).join("").indexOf("box.s\0");
    await Deno.writeFile(join(folder, "cut.g"), damaged.fill(255, name - 8, name));
    const lines: string[] = [];
    for (const [name, line] of Object.entries(SAMPLES)) {
      const report = await billet(folder, [...line.split(" "), "--json"], "-50 0 0 1 0 0\n");
      lines.push(...keyPromises(`json of ${name} $`, JSON.parse(report)));
    }
    return lines;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
