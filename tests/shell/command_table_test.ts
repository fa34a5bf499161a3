import assert from "node:assert/strict";
import { loadChapters, namesOf } from "../../api/mged/shell/help.ts";
import { Interpreter } from "../../api/tcl/interpreter.ts";
import { parseList } from "../../api/tcl/list.ts";
import { session } from "./support.ts";

/** Every command of MGED's manuals. The keyboard manual's `concat` is Tcl's, so it is `dbconcat` here. */
const MANUALS = {
  keyboard:
    `e E B d cp cpi Z g r i mv mvall l kill killall killtree t mirror mirface extrude item mater rm units title p
    rotobj scale translate arb analyze summary tops find area plot color edcolor prcolor make fix rt release attach ae
    regdef ted vrot ill sed center press knob size x status refresh edcomb edgedir in prefix keep tree inside solids
    regions idents edcodes dup cat dbconcat track 3ptarb rfarb whichid paths listeval copyeval tab push facedef eqn q % !
    ? help saveview`,
  developer: `aip cmd_win collaborate get_comb get_dm_list get_more_default grid2model_lu grid2view_lu gui gui_destroy
    hist M make_name mged_update mmenu_get mmenu_set model2grid_lu model2view model2view_lu output_hook put_comb
    reset_edit_solid rset set_more_default share sill solids_on_ray stuff_str svb tie view2grid_lu view2model
    view2model_lu view2model_vec view_ring viewget viewset winset`,
  display: "dm_open pack",
};

const commands = (await loadChapters()).flatMap(({ commands }) => commands);
const names = commands.flatMap(namesOf);

Deno.test("every command of the manuals is declared, and a new shell has every declared command", async () => {
  const wanted = Object.values(MANUALS).join(" ").split(/\s+/);
  assert.deepEqual(wanted.filter((name) => !names.includes(name)), []);
  await using s = await session();
  const missing = await s.shell.call("lmap", "name", names, 'if {[namespace which $name] ne ""} continue; set name');
  assert.equal(missing, "", "run `deno task reference`");
});

Deno.test("no name is declared twice or shadows one of Tcl's, and each command has a summary", async () => {
  await using tcl = await Interpreter.open();
  const tcls = parseList(await tcl.evaluate("auto_load_index; concat [info commands] [array names auto_index]"));
  assert.deepEqual(names.filter((name, index) => names.indexOf(name) < index || tcls.includes(name)), []);
  assert.deepEqual(commands.filter(({ summary }) => !summary).map(({ name }) => name), []);
});
