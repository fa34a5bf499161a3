/** What all view and edit commands have in common. */
import type { CommandGroup } from "../../host/session.ts";
import type { CommandContext, TclCommand } from "../../tcl/command.ts";
import { parseList } from "../../tcl/list.ts";
import { changeSetting, settingNamed } from "./settings.ts";
import { ViewSession } from "./view_session.ts";

/** A command whose handler gets the {@linkcode ViewSession}. */
export type ViewCommand = TclCommand<ViewSession>;

/** The variables that MGED's scripts change with Tcl's `set`, as well as with `rset var`. */
const TCL_VARIABLES = "autosize context coords faceplate orig_gui perspective rotate_about transform use_air".split(
  " ",
);

const READ_VARIABLES = `::apply {{} {
  lmap name {${TCL_VARIABLES.join(" ")}} {
    if {[info exists ::$name] && ![array exists ::$name]} {set ::$name}
  }
}}`;

/** A group whose commands each see an up-to-date session, and have the displays drawn again. */
export function viewGroup(...lists: ViewCommand[][]): CommandGroup {
  return {
    commands: lists.flat().map((command) => ({
      ...command,
      async run(args, context, session) {
        const viewing = session.state(ViewSession);
        await readVariables(viewing, context);
        try {
          return await command.run(args, context, viewing.catchUp());
        } finally {
          viewing.changed();
          if (!context.signal.aborted) await writeVariables(viewing, context);
        }
      },
    })),
  };
}

/** These are plain variables, which a script may use for something else; so only a new value that fits has an effect. */
async function readVariables({ tclVariables, pane }: ViewSession, context: CommandContext): Promise<void> {
  for (const [index, text] of parseList(await context.evaluate(READ_VARIABLES)).entries()) {
    const name = TCL_VARIABLES[index];
    if (text === (tclVariables.get(name) ?? "")) continue;
    try {
      changeSetting(pane.resources.variables, name, text);
      tclVariables.set(name, text);
    } catch {
      tclVariables.delete(name);
    }
  }
}

/** Keeps those variables true, so that setting one to the value that it had before has an effect again. */
async function writeVariables({ tclVariables, pane }: ViewSession, context: CommandContext): Promise<void> {
  for (const [name, text] of tclVariables) {
    const value = settingNamed(pane.resources.variables, name);
    if (value === text || value === Number(text)) continue;
    tclVariables.set(name, String(value));
    await context.setVariable(`::${name}`, value);
  }
}
