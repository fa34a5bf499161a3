import assert from "node:assert/strict";
import { runStartupFile } from "../../api/host/mod.ts";
import { scratch } from "../support/scratch.ts";
import { session } from "./support.ts";

/** One of each kind of line that MGED's GUI writes, and then a user's own. */
const SAVED = String.raw`############### MGEDRC_HEADER ###############
# A comment with an open { brace
set glob_compat_mode 0
set mged_default(geom) 640x480+8+32
set mged_default(text_font) {-family courier -size 10}
rset r linestyle d
rset g anchor 1.000000 2.000000 0.000000
rset ax view_pos 0 0
rset cs bg 0 0 50
rset cs bg_ia 0 0 0
rset cs predictor_a 255 255 255
rset var fb_overlay 0
rset var rotate_about k
rset var perspective -1
qray oddcolor 0 255 255
qray fmt m {"Nothing there\n"}
qray fmt f {""}
set solid_data(attr,sph) {V {0 0 0} A {1 0 0}}
package require Tk
bind . <F1> {ae 0 0}
.id_0.t configure -background black
font configure text_font -size 12
puts $mged_gui(id_0,active_dm)
proc ball {name} {
    in $name sph 0 0 0 1
}
mistake
set from [file tail [info script]]
return
set from nowhere
`;

async function started(env: Record<string, string | undefined>) {
  const s = await session(), warnings: string[] = [];
  const swap = (values: typeof env) =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => {
        const former = Deno.env.get(name);
        value === undefined ? Deno.env.delete(name) : Deno.env.set(name, value);
        return [name, former];
      }),
    );
  const former = swap({ MGED_RCFILE: undefined, ...env });
  await runStartupFile(s.shell, (message) => warnings.push(message)).finally(() => swap(former));
  return { ...s, warnings };
}

Deno.test(".mgedrc takes effect, with what is for Tk passed over and other failures reported", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.path(".mgedrc"), "\ufeff" + SAVED.replaceAll("\n", "\r\n"));
  await using s = await started({ HOME: folder.folder });
  assert.deepEqual(s.warnings, [`${folder.path(".mgedrc")}:27: invalid command name "mistake"`]);
  assert.equal(
    await s.run("list $glob_compat_mode [rset c bg] [rset var rotate_about] [rset g anchor] [ball b] $from"),
    "0 {0 0 50} k {1 2 0} b .mgedrc",
  );
});

Deno.test("no .mgedrc is no fault, but a missing file that was named is", async () => {
  using folder = scratch();
  await using none = await started({ HOME: folder.folder });
  await using named = await started({ MGED_RCFILE: folder.path("rc") });
  assert.deepEqual([none.warnings, named.warnings], [[], [`there is no start-up file ${folder.path("rc")}`]]);
});
