/** CMT's helper procedures. They are about Tcl's own frames, channels and errors, so their bodies are Tcl. */
import type { TclCommand } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";

type Facts = Pick<TclCommand, "usage" | "summary" | "differences">;

/** A command whose body runs as that of a procedure would, one frame below its caller. */
function procedure(synopsis: string, parameters: string, facts: Facts, body: string): TclCommand {
  const script = (args: string[]): string => formatList(["::apply", [parameters, body], ...args]);
  return command(synopsis as "name word…", { ...facts, run: (args, context) => context.delegate(script(args)) });
}

/** Given switchL, argList, init and level, checks every switch and then sets the variables. */
const SET_SWITCHES = String.raw`
  if {$init ni {-init {}}} {return -code error "bad flag \"$init\": must be -init"}
  set names [lmap entry $switchL {lindex $entry 0}]
  set values {}
  foreach entry $switchL name $names {
    if {[llength $entry] > 1 || $init eq "-init"} {dict set values $name [lindex $entry 1]}
  }
  for {set i 0} {$i < [llength $argList]} {incr i 2} {
    lassign [lrange $argList $i $i+1] switch value
    set known [lsearch -exact [lmap name $names {string cat - $name}] $switch]
    if {$known < 0} {return -code error "unknown switch \"$switch\": must be one of -[join $names {, -}]"}
    if {$i + 1 == [llength $argList]} {return -code error "value for \"$switch\" missing"}
    set legal [lindex $switchL $known 2]
    if {[llength $legal] && $value ni $legal} {
      return -code error "bad value \"$value\" for $switch: must be one of [join $legal {, }]"
    }
    dict set values [lindex $names $known] $value
  }
  foreach name $names {
    upvar $level $name variable
    if {[dict exists $values $name]} {set variable [dict get $values $name]} else {unset -nocomplain variable}
  }
`;

export const cmappCommands: TclCommand[] = [
  procedure(
    "CMApp_CkNum [word…]",
    "args",
    {
      usage: "[-noerr] value…",
      summary: "Gives 1 if every value is a number. If not, it fails, or with -noerr gives 0.",
    },
    String.raw`
    foreach value [lsearch -all -inline -exact -not $args -noerr] {
      if {[string is double -strict $value] && $value == $value} continue
      if {"-noerr" in $args} {return 0}
      return -code error "expected a number but got \"$value\""
    }
    return 1
  `,
  ),
  procedure(
    "CMApp_GetsClean channel",
    "fid",
    { summary: "Reads the next line that is neither blank nor a # comment, or gives the empty string at the end." },
    String.raw`
    while {[gets $fid line] >= 0} {
      if {[string index [string trim $line] 0] ni {{} #}} {return [string trim $line]}
    }
  `,
  ),
  command("CMApp_IsCMProccess", {
    summary: "Gives 1, because this process runs CMT's commands itself.",
    run: () => true,
  }),
  procedure(
    "ASSERT script [word…]",
    "script args",
    {
      summary: "Fails, with the words in its message, if the script gives 0 in the caller's frame.",
      differences: "A script that does not start with the name of a command is taken as an expression.",
    },
    String.raw`
    set isCommand [expr {[uplevel 1 [list namespace which -command [lindex [regexp -inline {[^\s;]+} $script] 0]]] ne ""}]
    set result [uplevel 1 [expr {$isCommand ? $script : [list expr $script]}]]
    if {$result == 0 || [string is false -strict $result]} {
      return -code error [join [list "assertion failed: $script" {*}$args]]
    }
  `,
  ),
  procedure("CMApp_SetDebug file", "file", {
    summary: "Sets gCMApp_DebugFile, which is a file's name, stdout, stderr, or empty for no output.",
  }, "set ::gCMApp_DebugFile $file; return"),
  procedure(
    "CMApp_Debug moduleTag string",
    "moduleTag string",
    { summary: "Adds the string, as a line, to the file that gCMApp_DebugFile names." },
    String.raw`
    upvar #0 gCMApp_DebugFile file
    if {![info exists file] || $file eq ""} return
    if {$file in {stdout stderr}} {return [puts $file $string]}
    set channel [open [file join [pwd] $file] a]
    try {puts $channel $string} finally {close $channel}
  `,
  ),
  procedure(
    "CMApp_IfError script rethrow actScript",
    "script actType actScript",
    {
      summary:
        "Runs a script. If it fails, runs actScript with the message in _errorTxt, and then fails with _errorTxt.",
    },
    String.raw`
    if {$actType ne "rethrow"} {return -code error "bad action \"$actType\": must be rethrow"}
    if {[catch {uplevel 1 $script} result options] == 1} {
      upvar 1 _errorTxt text
      set text $result
      uplevel 1 $actScript
      set result $text
    }
    return -options [dict incr options -level] $result
  `,
  ),
  procedure(
    "CMApp_ListSet variables values [flag] [flag]",
    "varLst vals args",
    {
      usage: "variables values [-init|-exact] [-excess]",
      summary:
        "Sets variables from a list. Too few values is an error unless -init; -excess gives back those left over.",
    },
    String.raw`
    foreach flag $args {
      if {$flag ni {-init -exact -excess {}}} {return -code error "bad flag \"$flag\": must be -init, -exact or -excess"}
    }
    if {[llength $vals] < [llength $varLst] && ("-init" ni $args || "-exact" in $args)} {
      return -code error "no value for \"[lindex $varLst [llength $vals]]\""
    }
    set excess [uplevel 1 [list ::lassign $vals {*}$varLst]]
    if {"-excess" in $args} {return $excess}
  `,
  ),
  procedure("CMApp_SwitchList switches values [init] [upCnt]", "switchL argList {init {}} {level 1}", {
    usage: "{{name [default [legalValues]]}…} {-name value…} [-init] [upCnt]",
    summary: "Sets a variable for each switch, upCnt frames up. One with no value is unset, or with -init made empty.",
  }, SET_SWITCHES),
  procedure(
    "CMApp_ArgsAndSwitchList switches words [init]",
    "switchL words {init {}}",
    {
      usage: "{{name [default [legalValues]]}…} {argument… -name value…} [-init]",
      summary: "As CMApp_SwitchList, and gives back the arguments before the first switch.",
    },
    String.raw`
    set level 1
    set first [lsearch -regexp [list {*}$words -end] {^-[[:alpha:]_]}]
    set argList [lrange $words $first end]
    ${SET_SWITCHES}
    lrange $words 0 $first-1
  `,
  ),
];
