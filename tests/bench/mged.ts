/** Times a Tcl script that makes many regions, as a whole process. BRLCAD_BIN adds BRL-CAD's MGED. */
import { Database } from "../../api/geometry/mod.ts";
import { scratch } from "../support/scratch.ts";
import { billetCommand } from "./process_timing.ts";

const SIZES = [1_000, 2_000, 20_000, 200_000];
/** MGED's time grows with the square of the count, so it runs only this far. */
const MOST_FOR_MGED = 2_000;

function script(regions: number): string {
  return `for {set n 0} {$n < ${regions}} {incr n} {
    put ball$n ell V [list $n 0 0] A {1 0 0} B {0 1 0} C {0 0 1}
    r region$n u ball$n
    g group[expr {$n / 100}] region$n
  }`;
}

async function seconds([program, ...args]: string[], regions: number): Promise<number> {
  using files = scratch();
  Deno.writeTextFileSync(files.path("make.tcl"), script(regions));
  const command = new Deno.Command(program, {
    args: [...args, "-c", "model.g", "source", "make.tcl"],
    cwd: files.folder,
  });
  const start = performance.now(), { stderr } = await command.output(), taken = (performance.now() - start) / 1000;
  using db = await Database.open(files.path("model.g"), { readOnly: true });
  const made = db.list({ regions: true }).length;
  if (made !== regions) throw new Error(`${program} made ${made} regions: ${new TextDecoder().decode(stderr)}`);
  return taken;
}

const peer = Deno.env.get("BRLCAD_BIN");
console.log("| Regions | Billet, s | µs a region | MGED, s | Ratio |\n|---:|---:|---:|---:|---:|");
for (const regions of SIZES) {
  const runs: number[] = [];
  for (let run = regions <= MOST_FOR_MGED ? 3 : 1; run > 0; run--) {
    runs.push(await seconds(billetCommand("mged"), regions));
  }
  const ours = Math.min(...runs),
    theirs = peer && regions <= MOST_FOR_MGED ? await seconds([`${peer}/mged`], regions) : undefined;
  const compared = theirs ? `${theirs.toFixed(1)} | ${(theirs / ours).toFixed(0)}×` : " | ";
  console.log(
    `| ${regions.toLocaleString("en")} | ${ours.toFixed(2)} | ${(1e6 * ours / regions).toFixed(0)} | ${compared} |`,
  );
}
