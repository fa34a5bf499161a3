/** How a Tcl3D command is declared, and the conversions between Tcl's words and typed values that all of them use. */
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { type ArgumentsOf, command, type Result } from "../../tcl/declare.ts";

/** What the handler of a synopsis gets. */
export type Given<Synopsis extends string> = ArgumentsOf<
  Synopsis extends `${infer Call} = ${string}` ? Call : Synopsis
>;

/** The same, without the first argument. */
export type LaterArguments<Synopsis extends string> = Given<Synopsis> extends [unknown, ...infer Rest] ? Rest
  : [];

/** Declares a command. `synopsis` is its name and its grammar, and may end in ` = name`, the export that does the same. */
export function declare<const Synopsis extends string>(
  synopsis: Synopsis,
  summary: string,
  run: (args: Given<Synopsis>, context: CommandContext, session: Session) => Result,
): SessionCommand {
  const [call, typed] = synopsis.split(" = ");
  const told = typed ? `${summary} In TypeScript, \`tcl3d.${typed}\`.` : summary;
  return command<string, Session>(call, { summary: told, run: run as () => Result });
}

/** As {@linkcode declare}, for commands whose first word names what `find` gives. */
export function declareOn<Subject>(find: (name: string, session: Session) => Subject) {
  return <const Synopsis extends string>(
    synopsis: Synopsis,
    summary: string,
    run: (subject: Subject, args: LaterArguments<Synopsis>, context: CommandContext) => Result,
  ): SessionCommand =>
    declare(synopsis, summary, (args, context, session) => {
      const [name, ...rest] = args as string[];
      return run(find(name, session), rest as LaterArguments<Synopsis>, context);
    });
}

/** A number that Tcl reads as a double even when it is whole; `expr` would otherwise divide it as an integer. */
export function real(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}
