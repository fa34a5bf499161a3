import type { CommandContext, CommandResult } from "../../tcl/command.ts";
import { BilletError } from "../../../ffi/billet_error.ts";
import { choose } from "../../tcl/option_pairs.ts";
import type { MediaSession } from "./media_session.ts";

/** One operation of a command. Its usage also gives its arity: a word each, then any number in brackets. */
export type Subcommand<Subject> = readonly [
  usage: string,
  run: (
    subject: Subject,
    args: string[],
    media: MediaSession,
    context: CommandContext,
  ) => CommandResult | Promise<CommandResult>,
];

export type Subcommands<Subject> = Record<string, Subcommand<Subject>>;

export function usageOf<Subject>(table: Subcommands<Subject>): string {
  return Object.entries(table).map(([name, [usage]]) => `${name} ${usage}`.trimEnd()).join("\n");
}

/** Runs the operation that the first word names or starts. */
export function dispatch<Subject>(
  table: Subcommands<Subject>,
  subject: Subject,
  [word, ...args]: string[],
  media: MediaSession,
  context: CommandContext,
): CommandResult | Promise<CommandResult> {
  const name = choose(word, Object.keys(table), "operation");
  const [usage, run] = table[name];
  const needed = usage.split("[")[0].split(" ").filter(Boolean).length;
  if (args.length < needed || (args.length > needed && !usage.includes("["))) {
    throw new BilletError(
      "invalid-argument",
      `wrong # args: should be "${`${context.name} ${name} ${usage}`.trimEnd()}"`,
    );
  }
  return run(subject, args, media, context);
}
