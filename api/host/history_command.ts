import { formatList } from "../tcl/list.ts";
import { Console } from "./console.ts";
import type { SessionCommand } from "./session.ts";

/** Loads Tcl's history, whose library would put its own `history` in the place of this one. */
const LOAD = `::apply {{} {
  if {[namespace which ::tcl::history] ne ""} return
  rename ::history ::billet::history
  auto_load ::tcl::HistAdd
  rename ::history ::billet::tcl_history
  rename ::billet::history ::history
  ::tcl::history keep 1000
}}`;

/** How many of the typed lines Tcl's history has been given. */
class Copied {
  count = 0;
}

export const historyCommand: SessionCommand = {
  name: "history",
  usage: "[subcommand argument…]",
  summary: "Lists the typed lines, numbered. It has the subcommands of Tcl's `history`.",
  differences: "MGED's lists them without numbers, as `hist all` does. For `-delays`, use `journal -d`.",
  async run(args, context, session) {
    const [{ history }, copied] = [session.state(Console), session.state(Copied)];
    // Tcl counts the line that is running as the latest, and the console takes it only when it has ended.
    const lines = context.canAsk ? [...history, formatList([context.name, ...args])] : history;
    const added = lines.slice(copied.count).slice(-1000).map((line) => formatList(["::tcl::history", "add", line]));
    copied.count = Math.max(copied.count, lines.length);
    await context.evaluate([LOAD, ...added].join("\n"));
    return await context.delegate(formatList(["::tcl::history", ...args.length > 0 ? args : ["info"]]));
  },
};
