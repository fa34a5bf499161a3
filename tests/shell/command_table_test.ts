import assert from "node:assert/strict";
import { loadChapters, namesOf } from "../../api/host/help.ts";
import { NOT_OFFERED } from "../../api/mged/not_offered.ts";
import { AREAS } from "../../api/shell/areas.ts";
import { Interpreter } from "../../api/tcl/interpreter.ts";
import { parseList } from "../../api/tcl/list.ts";
import { checkoutFiles, contentOf } from "../../tools/files.ts";
import { generatedFiles } from "../../tools/reference.ts";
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

const commands = (await loadChapters(AREAS)).flatMap(({ commands }) => commands);
const names = commands.flatMap(namesOf);

Deno.test("every command of the manuals is declared, and a new shell has every declared command", async () => {
  const wanted = Object.values(MANUALS).join(" ").split(/\s+/);
  assert.deepEqual(wanted.filter((name) => !names.includes(name)), []);
  await using s = await session();
  const missing = await s.shell.call("lmap", "name", names, 'if {[namespace which $name] ne ""} continue; set name');
  assert.equal(missing, "", "run `deno task reference`");
});

Deno.test("no name is declared twice or shadows one of Tcl's but history, and each command has a summary", async () => {
  await using tcl = await Interpreter.open();
  const tcls = parseList(await tcl.evaluate("auto_load_index; concat [info commands] [array names auto_index]"));
  assert.deepEqual(names.filter((name, index) => names.indexOf(name) < index || tcls.includes(name)), ["history"]);
  assert.deepEqual(commands.filter(({ summary }) => !summary).map(({ name }) => name), []);
});

/** The commands that stand at the start of no script, line or bracket in these texts. */
function notCalledIn(texts: string[]): string[] {
  const starts = /(?<=(?:["'`[{;]|\\n|^) *)(?<!Deno\.test\(")[^\s"'`[\]{};\\]+/gm;
  const called = new Set(texts.flatMap((text) => text.match(starts) ?? []));
  return commands.filter((command) => !command.summary?.startsWith("Not offered"))
    .filter((command) => !namesOf(command).some((name) => called.has(name))).map(({ name }) => name);
}

Deno.test("every command is called in a test", () => {
  const missed = notCalledIn(['Deno.test("kill works", () => run("set a [ls]; g tops x"))']);
  assert.deepEqual(["kill", "ls", "g", "tops"].filter((name) => missed.includes(name)), ["kill", "tops"]);
  const tests = [...checkoutFiles(["tests"])].filter(([path]) => /(?<!command_table_test)\.ts$/.test(path));
  assert.deepEqual(notCalledIn(tests.map(([, file]) => new TextDecoder().decode(contentOf(file)))), []);
});

Deno.test("the reference page and the index of commands are up to date", async () => {
  for (const [url, text] of await generatedFiles()) {
    assert.ok(await Deno.readTextFile(url) === text, `${url} is stale; run \`deno task reference\``);
  }
});

Deno.test("a command of MGED that is not offered says so, unless a script supplies it", async () => {
  assert.deepEqual(NOT_OFFERED.flatMap(([each]) => each.split(" ")).filter((name) => names.includes(name)), []);
  await using s = await session();
  await s.fails("namespace eval inner {loadtk}", /does not offer MGED's loadtk/);
  await s.fails("help loadtk", /does not offer MGED's loadtk/);
  await s.fails("nonsense", /^invalid command name "nonsense"$/);
  assert.equal(await s.run("set auto_index(loadtk) {proc loadtk n {incr n}}; loadtk 1"), "2");
  assert.equal(await s.run("proc unknown args {uplevel 1 {set n}}; apply {n nonsense} 7"), "7");
  await s.fails("rename unknown {}; rename auto_load {}; nonsense", /^invalid command name "nonsense"$/);
});

Deno.test("_mged_NAME reaches a command that a script has replaced", async () => {
  await using s = await session("proc title args {_mged_title <$args>}; title x");
  assert.equal(s.db.title, "<x>");
});
