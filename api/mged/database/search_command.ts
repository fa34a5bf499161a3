/** MGED's `search`. */
import { searchWords } from "../../geometry/search/search_words.ts";
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { TclError } from "../../tcl/tcl_error.ts";

/** Runs the command of an `-exec` and prints its result. As in MGED, the test passes unless the command fails. */
async function execute([head, ...words]: string[], context: CommandContext): Promise<boolean> {
  try {
    const result = await context.evaluate(formatList([...parseList(head), ...words]));
    if (result !== "") context.print(result.replace(/\n$/, ""));
    return true;
  } catch (error) {
    if (!(error instanceof TclError) || context.signal.aborted) throw error;
    context.warn(error.message);
    return false;
  }
}

export const searchCommand: SessionCommand = command("search word…", {
  usage: "[-a] [-v] [-Q] [path…] [plan…]",
  summary: "Lists the objects or paths that match a plan, one a line. `-exec command… ;` runs Tcl with {} for each.",
  differences: "A bad plan is an error. All that `-exec` changes is one transaction.",
  async run(args, context, { db }) {
    using transaction = args.includes("-exec") && !db.readOnly ? db.begin() : undefined;
    const chunks = await Array.fromAsync(searchWords(db, args, {
      exec: (words) => execute(words, context),
      onWarning: (warning) => context.warn(warning),
      signal: context.signal,
    }));
    transaction?.commit();
    return chunks.join("");
  },
});
