import assert from "node:assert/strict";
import { Shell } from "../../api/shell/mod.ts";
import { scratch } from "../support/scratch.ts";

/** Runs each script in turn. A pattern is matched against the error, and a string against the result. */
async function check(steps: [script: string, expected: string | RegExp][], printed: string[] = []) {
  await using shell = await Shell.open({ onOutput: (text) => void printed.push(text) });
  for (const [script, expected] of steps) {
    if (typeof expected === "string") assert.equal(await shell.evaluate(script), expected, script);
    else await assert.rejects(shell.evaluate(script), { message: expected }, script);
  }
}

Deno.test("buffer", () =>
  check([
    [
      "set a [buffer create -size 100 -state {in use}]; set b [buffer create -size 10 -shared yes -xattach 1]; list",
      "",
    ],
    ["buffer config $a", "{-callback {} {}} {-shared 0 0} {-size 0 100} {-state {} {in use}} {-xattach 0 0}"],
    ["buffer config $a -size 200; buffer config $a -size", "0 200"],
    ["buffer addtag $a x; buffer addtag $a {y z}; buffer dtag $a x; buffer dtag $a none; buffer gettags $a", "{y z}"],
    ["expr {[buffer find] eq [list $a $b] && [buffer find -unique] eq $a}", "1"],
    ["expr {[buffer find -maxsize 10 -unique -xattach 1] eq $b && [buffer findOrCreate -tag {y z}] eq $a}", "1"],
    ["buffer find -minsize 11 -shared true", ""],
    [
      "set c [buffer findOrCreate -minsize 300 -tag t]; list [buffer config $c -state] [buffer gettags $c]",
      "{{} free} t",
    ],
    ["buffer attach $a; buffer detach $a; buffer config $a -state", "{} free"],
    ["buffer config $b -callback {lappend freed}; buffer attach $b; buffer detach $b; expr {$freed eq $b}", "1"],
    ["buffer delete $b; buffer gettags $b", /there is no buffer/],
    ["buffer create -size -1", /size must be a whole number/],
    ["buffer create -colour red", /bad option "-colour"/],
    ["buffer create -size", /-size needs a value/],
    ["buffer addtag $a", /Usage: buffer addtag bufferid tag$/],
    [
      "buffer unpack [buffer pack $a {0.5 -0.25} -time 2]",
      "{time 2 sampleRate 8000 channels 1 format linear16 samples {0.5 -0.25}}",
    ],
  ]));

Deno.test("objects: names, slots, and ready and unready", () =>
  check([
    ['set l [lts ""]; set p [auPlay .top. -device null]', ".top.auPlay2"],
    ["$l config -value 3; list [$l configure -speed] [$l cget -value]", "0 3"],
    ["$p ready", /lts slot must be set/],
    ["$p configure -lts nothing", /there is no lts "nothing"/],
    ["$p configure -output ear", /output must be speaker or headphone/],
    ["$p configure -lts $l; $p ready; $p configure; list [$p configure -lts] [$p isReady]", "lts1 1"],
    ["set d [buffer pack [buffer create] {0 0 0} -time 9]; $p accept $d; dict get [$p stats] queuedFrames", "3"],
    ["$p configure -gain 0.5; $p accept $d; list [$p isReady] [dict get [$p stats] droppedBuffers]", "0 1"],
    ["lrange [$p deviceList] 0 6", "default null file sparc af winaudio linux_audio"],
    ["$p destroy; info commands $p", ""],
    ['auRecord "" -outCmd @$p.accept', /there is no ".top.auPlay2.accept"/],
    ['set c [bufferCapture "" -verbose 0]; $c configure -outCmd @$c.accept; $c accept $d', /leads back to itself/],
    ["$c open", /filename slot/],
    ["rename $l {}; $c configure -lts $l", /there is no lts/],
  ]));

Deno.test("bufferCapture prints more at each level, and passes on to a script", async () => {
  const printed: string[] = [];
  await check([[
    `set c [bufferCapture "" -lts [lts "" -value 1] -outCmd {lappend got}]
     set d [buffer pack [buffer create] {0 0} -time 1.5 -format mu-law]
     foreach level {0 1 2 3} {$c configure -verbose $level; $c accept $d}
     while {![info exists got] || [llength $got] < 4} {vwait got}
     expr {$got eq [lrepeat 4 $d]}`,
    "1",
  ]], printed);
  const [name, header, data] = ["buffer at 1.000000", "  CM_AUDIO_HEADER 24 bytes", "  CM_DATA_SEG 2 bytes"];
  const detail = "    time 1.500000 (0.500000 s early), sampleRate 8000, channels 1, format mu-law";
  const lines = printed.flatMap((text) => text.trimEnd().replace(/buffer\d+/, "buffer").split("\n"));
  assert.deepEqual(lines, [name, name, header, data, name, header, detail, data]);
});

Deno.test("an -outCmd script runs from events and may stop its recorder; a failure reaches bgerror", () =>
  check([
    [
      `proc got {list} {$::r unready; lappend ::sizes [lindex $list 0 2 2]}
       set r [auRecord "" -lts [lts "" -speed 1] -device null -sampleRate 8000 -format mu-law -cycleTime 0.02 -outCmd got]
       $r ready; vwait sizes; list [lindex $sizes 0] [$r isReady]`,
      "160 0",
    ],
    [
      `proc bgerror {message} {set ::fault $message}
       set c [bufferCapture "" -verbose 0]; $c configure -outCmd @$c.accept
       $r configure -outCmd @$c.accept; $r ready; vwait fault; list [string match *itself $fault] [$r isReady]`,
      "1 0",
    ],
  ]));

Deno.test("CMApp", async () => {
  using files = scratch();
  await check([
    [
      "list [CMApp_CkNum 1 -2.5 1e3 0x10] [CMApp_CkNum -noerr 1 x] [CMApp_CkNum -noerr NaN] [CMApp_IsCMProccess]",
      "1 0 0 1",
    ],
    ["CMApp_CkNum 1 {}", /expected a number but got ""/],
    [`set log {${files.path("log")}}; CMApp_Debug m unseen; CMApp_SetDebug $log; file exists $log`, "0"],
    ["foreach line {{} { # note} {[first]} { } second} {CMApp_Debug m $line}", ""],
    [
      "set f [open $log]; list [CMApp_GetsClean $f] [CMApp_GetsClean $f] [CMApp_GetsClean $f] [close $f]",
      "{[first]} second {} {}",
    ],
    ["proc p {x} {ASSERT {info exists x}; ASSERT {$x > 1} x is $x}; p 2", ""],
    ["p 1", /^assertion failed: \$x > 1 x is 1$/],
    ["ASSERT {expr 0}", /^assertion failed: expr 0$/],
    ["proc p {s} {set y 1; CMApp_IfError $s rethrow {append _errorTxt { at } $y}}; p {incr y}", "2"],
    [
      "list [catch {p {incr y; error no {} {MY CODE}}} text] $text $errorCode [info exists _errorTxt]",
      "1 {no at 2} {MY CODE} 0",
    ],
    ["proc q {} {foreach i {1 2} {CMApp_IfError continue rethrow {}; error no}}; q", ""],
    ["proc q {} {CMApp_IfError {return yes} rethrow {}; return no}; list [q] after", "yes after"],
    ["CMApp_IfError {} ignore {}", /must be rethrow/],
    ["proc p {args} {set rest [CMApp_ListSet {a b} {*}$args]; list $a $b $rest}; p {1 2 3}", "1 2 {}"],
    ["list [p 1 -init] [p {1 2 3 4} -excess] [p {1 2} -exact] [info exists a]", "{1 {} {}} {1 2 {3 4}} {1 2 {}} 0"],
    ["p 1", /no value for "b"/],
    [
      "proc p {args} {set a old; CMApp_SwitchList {a {b 2} {c x {x y}}} {*}$args; list [expr {[info exists a] ? $a : {none}}] $b $c}",
      "",
    ],
    ["list [p {}] [p {-c y} -init] [p {-a -1 -b {3 4}}]", "{none 2 x} {{} 2 y} {-1 {3 4} x}"],
    ["p {-c z}", /bad value "z" for -c/],
    ["p {-d 1}", /unknown switch "-d"/],
    ["p {-a}", /value for "-a" missing/],
    ["proc inner {} {CMApp_SwitchList n {-n 5} {} 2; info exists n}; proc outer {} {list [inner] $n}; outer", "0 5"],
    [
      "proc p {args} {list [CMApp_ArgsAndSwitchList {s t} $args -init] $s $t}; list [p a -1 -s 2] [p a]",
      "{{a -1} 2 {}} {a {} {}}",
    ],
  ]);
});
