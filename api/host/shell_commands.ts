import { BilletError } from "../../ffi/billet_error.ts";
import { formatList } from "../tcl/list.ts";
import { Console } from "./console.ts";
import { inDirectoryOrder } from "./directory_order.ts";
import { expandCommand } from "./globbing.ts";
import { helpCommands } from "./help.ts";
import { JournalFile } from "./journal_file.ts";
import type { CommandGroup, SessionCommand } from "./session.ts";
import { runSystemCommand, runUserShell } from "./system.ts";

function step(state: Console, by: number): string {
  const line = state.history[state.cursor + by];
  if (line === undefined) throw new BilletError("not-found", `there is no ${by > 0 ? "later" : "earlier"} command`);
  state.cursor += by;
  return line;
}

const commands: SessionCommand[] = [
  {
    name: "q",
    aliases: ["quit"],
    summary: "Leaves the shell.",
    arity: [0, 0],
    run: (_args, context) => context.evaluate("exit"),
  },
  {
    name: "%",
    summary: "Starts the system's shell; leave it to come back.",
    arity: [0, 0],
    run: runUserShell,
  },
  {
    name: "!",
    usage: "command…",
    summary: "Runs a command of the system's shell. On a typed line, all that follows the `!` goes to it untouched.",
    arity: [1],
    run: (words) => runSystemCommand(words.join(" ")),
  },
  {
    name: "echo",
    usage: "[word…]",
    summary: "Gives back its arguments.",
    run: (words) => words.join(" "),
  },
  {
    name: "hist",
    usage: "add command\nprev\nnext\ncur\nall",
    summary: "Adds to the history of typed lines, steps through it, or lists it.",
    differences: "`hist all` stands in for MGED's `history`, a name that Tcl owns.",
    arity: [1, 2],
    run([action, line], context, session) {
      const state = session.state(Console);
      if ((action === "add") !== (line !== undefined)) throw context.usageError();
      if (action === "add") return state.remember(line);
      if (action === "all") return state.history.join("\n");
      const by = ["prev", "cur", "next"].indexOf(action) - 1;
      if (by < -1) throw context.usageError(`hist has no subcommand ${action}`);
      return step(state, by);
    },
  },
  {
    name: "journal",
    usage: "[[-d] file]",
    summary: "Appends each typed line to a file that `source` replays, with the pauses if `-d`. No file stops it.",
    arity: [0, 2],
    run(args, context, session) {
      const state = session.state(Console);
      const delays = args[0] === "-d";
      const [path, extra] = args.slice(delays ? 1 : 0);
      if (extra !== undefined || delays && path === undefined) throw context.usageError();
      state.journal = path === undefined ? undefined : new JournalFile(path, delays);
    },
  },
  {
    name: "delay",
    usage: "seconds microseconds",
    summary: "Pauses. Displays and sound carry on.",
    arity: [2, 2],
    run([seconds, microseconds], context) {
      const ms = Math.round(1000 * Number(seconds) + Number(microseconds) / 1000);
      if (!(ms >= 0)) throw context.usageError("the pause must be two numbers that are not negative");
      return context.evaluate(formatList(["after", ms]));
    },
  },
  {
    name: "output_hook",
    usage: "[command]",
    summary: "Sends what commands print to a Tcl command, as its last argument. No command removes the hook.",
    arity: [0, 1],
    async run([hook], context, session) {
      if (hook !== undefined && await context.evaluate(`namespace which [lindex ${formatList([hook])} 0]`) === "") {
        throw new BilletError("not-found", `there is no command ${hook}`);
      }
      session.state(Console).hook = hook;
    },
  },
  {
    name: "stuff_str",
    usage: "string",
    summary: "Shows a string on the terminal, above the line being typed. Does nothing without a terminal.",
    arity: [1, 1],
    run: ([text], _context, session) => session.state(Console).terminal?.(text),
  },
  {
    name: "get_more_default",
    summary: "Gives the value that an empty answer to the current question stands for.",
    arity: [0, 0],
    run: (_args, _context, session) => session.state(Console).moreDefault,
  },
  {
    name: "set_more_default",
    usage: "value",
    summary: "Sets the value that an empty answer to the next question stands for.",
    arity: [1, 1],
    run: ([value], _context, session) => void (session.state(Console).moreDefault = value),
  },
  {
    name: "expand",
    usage: "pattern…",
    summary: "Lists the objects whose names match.",
    arity: [1],
    run: (patterns, _context, { db }) => patterns.flatMap((pattern) => inDirectoryOrder(db.list({ pattern }))),
  },
  {
    name: "db_glob",
    usage: "command",
    summary: "Expands the patterns in a command, as happens to a typed line.",
    arity: [1, 1],
    run: ([text], _context, { db }) => expandCommand(text, db, () => Promise.resolve(false)),
  },
  ...(["undo", "redo"] as const).map((name): SessionCommand => ({
    name,
    usage: "[count]",
    summary: name === "undo" ? "Takes back the latest changes to the database." : "Makes undone changes again.",
    differences: "MGED has no such command.",
    arity: [0, 1],
    run([count = "1"], context, { db }) {
      if (!/^[1-9]\d*$/.test(count)) throw context.usageError(`the count must be a whole number above 0, not ${count}`);
      for (let done = 0; done < Number(count); done++) {
        if (db[name]()) continue;
        if (done === 0) throw new BilletError("state", `there is nothing to ${name}`);
        return context.warn(`there were only ${done} to ${name}`);
      }
    },
  })),
];

export const shellGroup: CommandGroup = { commands: [...helpCommands, ...commands] };
