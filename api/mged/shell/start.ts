import { type EvaluateOptions, Interpreter } from "../../tcl/interpreter.ts";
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

const CONSTANTS = {
  M_E: Math.E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
  DEG2RAD: Math.PI / 180,
  RAD2DEG: 180 / Math.PI,
};

/** MGED's global variables. */
const VARIABLES = `
lassign {${Object.values(CONSTANTS).join(" ")}} ${Object.keys(CONSTANTS).join(" ")}
set glob_compat_mode 1
lassign {1 1 1 -1 v 0} autosize faceplate orig_gui perspective rotate_about use_air
set mged_display(units) mm
trace add variable mged_display(units) read {apply {args {set ::mged_display(units) [::billet::unit_name]}}}
set local2base 1.0
set base2local 1.0
trace add variable local2base read {apply {args {set ::local2base [expr {double([::billet::mm_per_unit])}]}}}
trace add variable base2local read {apply {args {set ::base2local [expr {1.0 / [::billet::mm_per_unit]}]}}}`;

/** Starts an interpreter, and gives it MGED's variables and every command. */
export async function startShell({ database, onOutput, onTerminalLine, history }: ShellOptions): Promise<ShellParts> {
  const tcl = await Interpreter.open();
  try {
    const session = new MgedSession(tcl);
    const [console, table] = [session.state(Console), session.state(CommandTable)];
    session.useDatabase(database, { borrowed: true });
    history?.forEach((line) => console.remember(line));
    console.terminal = onTerminalLine;
    console.route(tcl);
    tcl.register({ name: "::billet::mm_per_unit", run: () => session.mmPerUnit });
    tcl.register({
      name: "::billet::unit_name",
      run: async () => (await import("../../geometry/units.ts")).unitName(session.mmPerUnit),
    });
    if (onOutput) {
      tcl.output.destination = onOutput;
      tcl.capturePuts();
    }
    await table.install((script) => tcl.evaluate(script));
    await tcl.evaluate(VARIABLES);
    return { tcl, session, console, table, enter: (line, options) => enterLine(line, tcl, session, options) };
  } catch (error) {
    await tcl.close();
    throw error;
  }
}
