import { BilletError } from "../../ffi/billet_error.ts";
import { command, method, type Methods, subcommands } from "../tcl/declare.ts";
import { formatList } from "../tcl/list.ts";
import { Console } from "./console.ts";
import { inDirectoryOrder } from "./directory_order.ts";
import { expandCommand } from "./globbing.ts";
import { helpCommands } from "./help.ts";
import { historyCommand } from "./history_command.ts";
import { JournalFile } from "./journal_file.ts";
import type { CommandGroup, Session, SessionCommand } from "./session.ts";
import { runSystemCommand, runUserShell } from "./system.ts";

function step(state: Console, by: number): string {
  const line = state.history[state.cursor + by];
  if (line === undefined) throw new BilletError("not-found", `there is no ${by > 0 ? "later" : "earlier"} command`);
  state.cursor += by;
  return line;
}

const HISTORY: Methods<Console> = {
  add: method("command", (state, [line]) => state.remember(line)),
  prev: method("", (state) => step(state, -1)),
  next: method("", (state) => step(state, 1)),
  cur: method("", (state) => step(state, 0)),
  all: method("", (state) => state.history.join("\n")),
};

const commands: SessionCommand[] = [
  command("q", {
    aliases: ["quit"],
    summary: "Leaves the shell.",
    run: (_args, context) => context.evaluate("exit"),
  }),
  command("%", {
    summary: "Starts the system's shell; leave it to come back.",
    run: runUserShell,
  }),
  command("! command…", {
    summary: "Runs a command of the system's shell. On a typed line, all that follows the `!` goes to it untouched.",
    run: (words) => runSystemCommand(words.join(" ")),
  }),
  command("echo [word…]", {
    summary: "Gives back its arguments.",
    run: (words) => words.join(" "),
  }),
  {
    name: "hist",
    summary: "Adds to the history of typed lines, steps through it, or lists it.",
    ...subcommands((session: Session) => session.state(Console), HISTORY),
  },
  historyCommand,
  command("journal [-d] [file]", {
    summary: "Appends each typed line to a file that `source` replays, with the pauses if `-d`. No file stops it.",
    run([{ d: delays = false }, path], context, session) {
      if (delays && path === undefined) throw context.usageError();
      session.state(Console).journal = path === undefined ? undefined : new JournalFile(path, delays);
    },
  }),
  command("delay seconds:number microseconds:number", {
    summary: "Pauses. Displays and sound carry on.",
    run([seconds, microseconds], context) {
      const ms = Math.round(1000 * seconds + microseconds / 1000);
      if (!(ms >= 0)) throw context.usageError("the pause must be two numbers that are not negative");
      return context.evaluate(formatList(["after", ms]));
    },
  }),
  command("output_hook [command]", {
    summary: "Sends what commands print to a Tcl command, as its last argument. No command removes the hook.",
    async run([hook], context, session) {
      if (hook !== undefined && await context.evaluate(`namespace which [lindex ${formatList([hook])} 0]`) === "") {
        throw new BilletError("not-found", `there is no command ${hook}`);
      }
      session.state(Console).hook = hook;
    },
  }),
  command("stuff_str string", {
    summary: "Shows a string on the terminal, above the line being typed. Does nothing without a terminal.",
    run: ([text], _context, session) => session.state(Console).terminal?.(text),
  }),
  command("clear", {
    summary: "Clears the terminal. Does nothing without one.",
    run: (_args, _context, session) => session.state(Console).terminal?.("\x1b[H\x1b[2J"),
  }),
  command("get_more_default", {
    summary: "Gives the value that an empty answer to the current question stands for.",
    run: (_args, _context, session) => session.state(Console).moreDefault,
  }),
  command("set_more_default value", {
    summary: "Sets the value that an empty answer to the next question stands for.",
    run: ([value], _context, session) => void (session.state(Console).moreDefault = value),
  }),
  command("expand pattern:object…", {
    summary: "Lists the objects whose names match.",
    run: (patterns, _context, { db }) => patterns.flatMap((pattern) => inDirectoryOrder(db.list({ pattern }))),
  }),
  command("db_glob command", {
    summary: "Expands the patterns in a command, as happens to a typed line.",
    run: ([text], _context, { db }) => expandCommand(text, db, () => Promise.resolve(false)),
  }),
  ...(["undo", "redo"] as const).map((name): SessionCommand => (command(`${name} [count:1..]`, {
    summary: name === "undo" ? "Takes back the latest changes to the database." : "Makes undone changes again.",
    differences: "MGED has no such command.",
    run([count = 1], context, { db }) {
      for (let done = 0; done < count; done++) {
        if (db[name]()) continue;
        if (done === 0) throw new BilletError("state", `there is nothing to ${name}`);
        return context.warn(`there were only ${done} to ${name}`);
      }
    },
  }))),
];

export const shellGroup: CommandGroup = { commands: [...helpCommands, ...commands] };
