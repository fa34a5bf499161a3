import { type EvaluateOptions, Interpreter, type OutputHandler } from "../../tcl/interpreter.ts";
import { CommandTable } from "../command_table.ts";
import { Console } from "../console.ts";
import { MgedSession } from "../session.ts";
import type { ShellOptions } from "../shell.ts";
import { enterLine } from "./typed_line.ts";

/** What a shell is made of. */
export interface ShellParts {
  tcl: Interpreter;
  session: MgedSession;
  console: Console;
  table: CommandTable;
  enter(line: string, options: EvaluateOptions): Promise<void>;
}

/** MGED's global variables. */
const VARIABLES = `
set glob_compat_mode 1
set local2base 1.0
set base2local 1.0
trace add variable local2base read {apply {args {set ::local2base [expr {double([::billet::mm_per_unit])}]}}}
trace add variable base2local read {apply {args {set ::base2local [expr {1.0 / [::billet::mm_per_unit]}]}}}`;

const CAPTURE_PUTS = String.raw`
rename puts ::billet::puts
proc puts args {
  set bare [expr {[llength $args] > 1 && [lindex $args 0] eq "-nonewline"}]
  set words [lrange $args $bare end]
  if {[llength $words] == 1} {set words [linsert $words 0 stdout]}
  lassign $words channel text
  if {[llength $words] != 2 || $channel ni {stdout stderr}} {tailcall ::billet::puts {*}$args}
  if {!$bare} {append text \n}
  ::billet::write $text $channel
}`;

/** Starts an interpreter, and gives it MGED's variables and every command. */
export async function startShell({ database, onOutput, onTerminalLine, history }: ShellOptions): Promise<ShellParts> {
  const tcl = await Interpreter.open();
  try {
    const session = new MgedSession(tcl);
    const [console, table] = [session.state(Console), session.state(CommandTable)];
    session.useDatabase(database, { borrowed: true });
    history?.forEach((line) => console.remember(line));
    console.terminal = onTerminalLine;
    console.route(tcl, onOutput ?? tcl.output);
    tcl.register({ name: "::billet::mm_per_unit", run: () => session.mmPerUnit });
    if (onOutput) await capturePuts(tcl, onOutput);
    await table.install((script) => tcl.evaluate(script));
    await tcl.evaluate(VARIABLES);
    return { tcl, session, console, table, enter: (line, options) => enterLine(line, tcl, session, options) };
  } catch (error) {
    await tcl.close();
    throw error;
  }
}

async function capturePuts(tcl: Interpreter, output: OutputHandler): Promise<void> {
  tcl.register({ name: "::billet::write", run: ([text, name]) => output(text, name === "stderr" ? name : "stdout") });
  await tcl.evaluate(CAPTURE_PUTS);
}
