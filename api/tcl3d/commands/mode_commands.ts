/** The normal, safe and debug modes, which apply to the commands that stand for OpenGL's functions. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import { formatList } from "../../tcl/list.ts";
import { callInMode, type GraphicsMode } from "../graphics.ts";
import { declare } from "./declare.ts";

class Mode {
  mode: GraphicsMode = "normal";
  printCommand = "puts";
  /** Set while the print command runs, so that one which asks for the viewport does not trace itself for ever. */
  printing = false;
}

export const modeCommands: SessionCommand[] = [
  declare(
    "tcl3dOglSetMode mode [printCmd] = callInMode",
    "Sets the normal, safe or debug mode.",
    (args, _, session) => {
      setMode(session, args[0].toLowerCase(), args[1]);
    },
  ),
  modeSetter("Normal", "What is unsupported is a Tcl error."),
  modeSetter("Safe", "What is unsupported, and each device error, is printed, and the script goes on."),
  modeSetter("Debug", "As safe, and each call is printed before it runs."),
];

/** Makes a command obey the session's mode. */
export function moded(command: SessionCommand): SessionCommand {
  const run: SessionCommand["run"] = (args, context, session) => {
    const state = session.state(Mode);
    const print = async (message: string): Promise<void> => {
      state.printing = true;
      await context.evaluate(`${state.printCommand} ${formatList([message])}`, { global: true })
        .finally(() => state.printing = false);
    };
    const call = (): ReturnType<SessionCommand["run"]> => command.run(args, context, session);
    return callInMode(state.printing ? "normal" : state.mode, formatList([context.name, ...args]), call, print);
  };
  return { ...command, run };
}

function modeSetter(mode: "Normal" | "Safe" | "Debug", summary: string): SessionCommand {
  return declare(`tcl3dOglSet${mode}Mode [printCmd] = callInMode`, summary, ([printCommand], _, session) => {
    setMode(session, mode.toLowerCase(), printCommand);
  });
}

function setMode(session: Session, mode: string, printCommand: string = "puts"): void {
  if (!["normal", "safe", "debug"].includes(mode)) throw invalid(`bad mode "${mode}": must be normal, safe or debug`);
  Object.assign(session.state(Mode), { mode, printCommand });
}
