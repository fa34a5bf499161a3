import { printToProcess } from "../host/closed_output.ts";
import { CommandTable } from "../host/command_table.ts";
import { Console } from "../host/console.ts";
import { Session } from "../host/session.ts";
import { prepareSource } from "../host/source_command.ts";
import { enterLine } from "../host/typed_line.ts";
import { type EvaluateOptions, Interpreter } from "../tcl/interpreter.ts";
import { AREAS } from "./areas.ts";
import { COMMAND_INDEX } from "./command_index.ts";
import type { ShellOptions } from "./shell.ts";

/** What a shell is made of. */
export interface ShellParts {
  tcl: Interpreter;
  session: Session;
  console: Console;
  table: CommandTable;
  enter(line: string, options: EvaluateOptions): Promise<void>;
}

/** Starts an interpreter, and gives it the commands of every area. */
export async function startShell(options: ShellOptions): Promise<ShellParts> {
  const { database, onOutput, onTerminalLine, history, keepUnsavedWork = false } = options;
  const tcl = await Interpreter.open();
  try {
    const session = new Session(tcl);
    const [console, table] = [session.state(Console), session.state(CommandTable)];
    session.keepsUnsavedWork = keepUnsavedWork;
    session.useDatabase(database, { borrowed: true });
    history?.forEach((line) => console.remember(line));
    console.terminal = onTerminalLine;
    console.route(tcl);
    if (onOutput) {
      tcl.output.destination = onOutput;
      tcl.capturePuts();
    }
    await tcl.evaluate(`${prepareSource(tcl)}\n${onOutput ? "" : printToProcess(tcl, session)}`);
    await table.install(AREAS, COMMAND_INDEX, (script) => tcl.evaluate(script));
    return { tcl, session, console, table, enter: (line, options) => enterLine(line, tcl, session, options) };
  } catch (error) {
    await tcl.close();
    throw error;
  }
}
