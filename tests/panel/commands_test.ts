import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { until } from "../support/xvfb.ts";
import { FIXTURES, panelShell } from "./support.ts";

Deno.test("GemTcl's commands", async (t) => {
  await using shell = await panelShell();
  const { tcl, call } = shell;
  const printed = (text: string) => until(text, () => shell.output().includes(text));

  await t.step("widgets are found in any tab, the one in front first", async () => {
    await assert.rejects(tcl("gemtcl_get travel"), { message: /no panel has a widget "travel"; load a panel/ });
    await call("gemtcl_load", `${FIXTURES}/stage.gtf`);
    await call("gemtcl_load", `${FIXTURES}/laser.ui`);
    assert.equal(shell.output(), "laser: ignored: GtkCalendar (calendar)\n");
    assert.equal(await tcl("gemtcl_set travel [expr [gemtcl_get travel]+1]; gemtcl_get travel"), "13.5");
    assert.equal(await tcl("gemtcl_set power 5; expr [gemtcl_get power]/2"), "2.5");
    assert.equal(await tcl("gemtcl_script fire {puts fired}; gemtcl_script fire"), "puts fired");
    await assert.rejects(tcl("gemtcl_set travel"), { message: /Usage: gemtcl_set name value/ });
  });

  await t.step("xnm with every option", async () => {
    using temp = scratch();
    Deno.writeFileSync(
      temp.path("raw.xnm"),
      Uint8Array.from([...new TextEncoder().encode("raw => <size=>3>"), 0, 128, 255]),
    );
    await tcl(`set doc [xnm -parse -string {foo=>{bar=>baz "a b"=>1} list=>[x y z]}]; set raw ${temp.path("raw.xnm")}`);
    const cases = {
      "xnm -handle $doc -key foo:bar": "baz",
      "xnm -get -handle $doc -key {list/[2]}": "z",
      "xnm -handle $doc -key nothing": "",
      "xnm -handle $doc -key list -len": "3",
      "xnm -handle $doc -key foo -len": "-1",
      "xnm -handle $doc -key foo -keylist": "bar {a b}",
      "xnm -handle $doc -keylist": "foo list",
      "lmap key {foo list foo:bar no} {xnm -handle $doc -key $key -ref}": "TABLE ARRAY STRING UNDEF",
      "xnm -string [xnm -handle $doc -key foo] -key bar": "baz",
      "binary encode hex [xnm -file $raw -key raw]": "0080ff",
      "xnm -close -handle $doc": "",
    };
    for (const [script, result] of Object.entries(cases)) assert.equal(await tcl(script), result, script);
    await assert.rejects(tcl("xnm -handle $doc"), { message: /is not an open xnm handle/ });
    await assert.rejects(tcl("xnm -key a"), { message: /give one of -file, -string and -handle/ });
    await assert.rejects(tcl("xnm -string a=1 -key"), { message: /-key needs a value/ });
    await assert.rejects(tcl("xnm -string {a =}"), { message: /syntax error at line 1/ });
  });

  await t.step("shift and head", async () => {
    await tcl('proc flags args {while {[regexp "^-" [head $args]]} {lappend found [shift args]}; list $found $args}');
    assert.equal(await tcl("flags -a -b {c d} e"), "{-a -b} {{c d} e}");
    assert.equal(await tcl("set none {}; list [shift none] [head {}]"), "{} {}");
  });

  await t.step("a served script reaches the loop's own variables, and else global ones", async () => {
    await tcl(`
      proc local {} {set abort 0; while {!$abort} {gemtcl_serve}; puts "local $::seen"}
      proc shared {} {set ::done 0; while {!$::done} {gemtcl_serve}; puts "shared ended"}
      gemtcl_enter local; gemtcl_enter {set seen yes; set abort 1}`);
    await printed("local yes");
    await tcl("gemtcl_enter shared; gemtcl_enter {set done 1}");
    await printed("shared ended");
  });

  await t.step("scripts wait their turn, but run during vwait", async () => {
    await tcl("gemtcl_enter {puts one; after 20; puts two; vwait go; puts four}; gemtcl_enter {puts three; set go 1}");
    await printed("one\ntwo\nthree\nfour\n");
  });
});

Deno.test("Tcl3D's scrolled widgets answer as Tk's do", async () => {
  await using shell = await panelShell();
  const cases = {
    "set t [tcl3dCreateScrolledText .left Log -width 30 -wrap word]": ".left.text",
    '$t insert end "one\\ntwo\\n" tag three; $t get 1.0 end': "one\ntwo\nthree\n",
    "$t insert 2.0 <; $t insert 2.end >; $t delete 1.0 2.0; $t get 1.0 end-1c": "<two>\nthree",
    'list [$t index end] [$t index "1.3 + 1 lines linestart"] [$t get 1.1] [$t cget -wrap]': "3.0 2.0 t word",
    "$t delete 2.0 end; $t get 1.0 end": "<two>\n",
    "$t configure -state disabled; $t delete 1.0 end; $t get 1.0 1.end": "<two>",
    "set l [tcl3dCreateScrolledListbox .left Parts]; $l insert end a {b c} d; $l get 0 end": "a {b c} d",
    "$l selection set end 1; $l insert 0 z; $l delete 2; list [$l curselection] [$l size] [gemtcl_get $l]": "2 3 d",
    "set f [tcl3dCreateScrolledFrame .right {}]; set g [tcl3dCreateScrolledTable $f Grid -rows 2 -cols 2 -titlerows 1]":
      ".right.frame.table",
    "$g set 0,0 x 1,1 y; $g configure -rows 3; list [$g get 0,0 1,1] [$g set 1,1]": "{x {} {} y} y",
    "set m [tcl3dCreateScrolledTablelist . M -columns {0 Name left 0 Mass}]; $m insert end {nut 3}; $m get 0": "nut 3",
    "set c [tcl3dCreateScrolledWidget canvas . C]; $c create rect 0 0 10 10 -tags box; $c create line {0 0 -5 5}": "2",
    "$c move box 1 2.5; $c coords 1": "1.0 2.5 11.0 12.5",
    "$c delete box; $c find all": "2",
    "tcl3dCreateScrolledText .left Again": ".left.text2",
  };
  for (const [script, result] of Object.entries(cases)) assert.equal(await shell.tcl(script), result, script);
  const refused = {
    "tcl3dCreateScrolledWidget menu . T": /bad widget type "menu"/,
    "tcl3dCreateScrolledListbox .bad T -listvariable v": /have no -listvariable/,
    "gemtcl_get .bad.listbox": /no panel has a widget/,
    "$t tag add x 1.0": /bad subcommand "tag": must be one of cget, configure, insert/,
    "$t get here": /bad text index "here"/,
    "$g set 3,0 x": /within 3 rows and 2 columns/,
    "$c create oval 1 2": /takes 4, not 2/,
    "tcl3dSetScrolledTitle $t Title nocolour": /nocolour/,
  };
  for (const [script, message] of Object.entries(refused)) await assert.rejects(shell.tcl(script), { message }, script);
});
