/** The commands about MGED's own process: its environment, its debugging flags and its children. */
import type { CommandGroup, Session, SessionCommand } from "../host/session.ts";
import { command, method, subcommands } from "../tcl/declare.ts";
import { lines, marked } from "./database/names.ts";

/** The variables that change what Billet does. */
const RELEVANT = /^(BILLET_\w+|DISPLAY|WAYLAND_DISPLAY|EDITOR|VISUAL|HOME|LANG|NO_COLOR|PATH|PWD|TCL_LIBRARY|TMPDIR)$/;

function flagSetter(name: string, of: string): SessionCommand {
  return command(`${name} [word…]`, {
    summary: `Would set the debugging flags of ${of}. Billet has none, so it only warns of that.`,
    run: (_args, context) => context.warn(`${name}: Billet has no debugging flags, so this has no effect`),
  });
}

const commands: SessionCommand[] = [
  command("env [action:get|set] [name] [value]", {
    usage: "\nget name\nset name value",
    summary: "Lists the environment variables that Billet reads, or gives or sets any one.",
    async run([action, name, value], context) {
      if (action === undefined) {
        const pairs = Object.entries(Deno.env.toObject()).filter(([key]) => RELEVANT.test(key));
        return lines(pairs.map((pair) => pair.join("=")).sort());
      }
      if (!name || (action === "set") !== (value !== undefined)) throw context.usageError();
      if (value !== undefined) await context.setVariable(`::env(${name})`, value);
      return await context.getVariable(`::env(${name})`);
    },
  }),
  flagSetter("debug", "any of BRL-CAD's libraries"),
  flagSetter("debugbu", "libbu"),
  flagSetter("debuglib", "librt"),
  flagSetter("debugnmg", "libnmg"),
  flagSetter("regdebug", "the display manager"),
  command("debugdir", {
    summary: "Lists every object, hidden ones too, with its stored size and the number of objects that use it.",
    differences: "There are no addresses.",
    run: (_args, _context, { db }) =>
      lines(
        db.entries({ hidden: true }).map((entry) =>
          `len=${entry.size} nref=${db.referrers(entry.name).length} ${marked(entry)}`
        ),
      ),
  }),
  command("get_dbip", {
    aliases: ["dbip"],
    summary: "Gives `db`, the command for the open database, or nothing if none is open.",
    differences: "MGED gives an address in its memory.",
    run: (_args, _context, { database }) => database ? "db" : "",
  }),
  {
    name: "process",
    summary: "Would list or stop the programs that commands have left running. There never are any, since each " +
      "command returns when its work is done.",
    ...subcommands((session: Session) => session, {
      list: method("", () => "No currently running GED subprocesses."),
      pabort: method("pid:integer", () => {}),
      gabort: method("pattern", () => {}),
    }),
  },
];

export const processGroup: CommandGroup = { commands };
