/** Commands and subcommands that declare their arguments. Reading, units, usage and completion follow from that. */
import { BilletError, type BilletErrorCode } from "../../ffi/billet_error.ts";
import { type CommandContext, type CommandResult, type TclCommand, usageError, usageLines } from "./command.ts";
import { type Arguments, choose, Grammar, type Refuse, type Syntax, usageOf } from "./grammar.ts";
import type { Expected } from "./kinds.ts";

/** What a handler gives, now or later. */
export type Result = CommandResult | Promise<CommandResult>;

/** The part of a command that reads its words and acts on them. */
export interface Form<Session> {
  usage: string;
  /** What the word after `before` may be, of which `start` has been typed. */
  expects(before: readonly string[], start: string): Expected;
  /** For a subcommand, `called` is the words that led to it. */
  run(words: string[], context: CommandContext, session: Session, called?: string): Result;
}

/** The subcommands of a command, or the methods of an object, by name. */
export type Methods<Subject> = Readonly<Record<string, Form<Subject>>>;

interface Shape extends Syntax {
  /** Shown in place of the grammar, where there are several forms or the words have a language of their own. */
  usage?: string;
}

/** What the handler of a synopsis gets. A synopsis is a command's name, and then its {@linkcode Grammar}. */
export type ArgumentsOf<Synopsis extends string> = Arguments<Synopsis extends `${string} ${infer Takes}` ? Takes : "">;

/** All that there is to a command besides its synopsis. */
export interface Declaration<Args, Session> extends Shape, Omit<TclCommand, "name" | "run" | "arity"> {
  /** Completes in place of the grammar. */
  expects?: Form<Session>["expects"];
  run(args: Args, context: CommandContext, session: Session): Result;
}

/** One subcommand or method. */
export function method<const Takes extends string, Subject>(
  takes: Takes,
  run: (subject: Subject, args: Arguments<Takes>, context: CommandContext) => Result,
  shape: Shape = {},
): Form<Subject> {
  let made: Grammar<Takes> | undefined;
  const grammar = (): Grammar<Takes> => made ??= new Grammar(takes, shape);
  const { usage = usageOf(takes) } = shape;
  return {
    usage,
    expects: (before, start) => grammar().expects(before, start),
    run(words, context, subject, called) {
      const refuse: Refuse = (problem) =>
        called ? usageError({ name: called, usage }, problem) : context.usageError(problem);
      return run(subject, grammar().read(words, refuse, subject), context);
    },
  };
}

/** Declares a command. */
export function command<const Synopsis extends string, Session>(
  synopsis: Synopsis,
  { run, ...facts }: Declaration<ArgumentsOf<Synopsis>, Session>,
): TclCommand<Session> & Form<Session> {
  const [name, ...takes] = synopsis.split(" ");
  const form = method(
    takes.join(" "),
    (it: Session, args, context) => run(args as ArgumentsOf<Synopsis>, context, it),
    facts,
  );
  return { name, ...form, ...facts };
}

/** How the name of a subcommand is matched. */
export interface Matching {
  /** Whether any start of a name will do, if it is that of no other. */
  shortened?: boolean;
  /** The code of the error for a name that is not there. */
  unknown?: BilletErrorCode;
}

/** The form of a command whose first word names one of `methods`, which work on what `subjectOf` gives. */
export function subcommands<Session, Subject>(
  subjectOf: (session: Session) => Subject,
  methods: Methods<Subject>,
  { shortened, unknown = "invalid-argument" }: Matching = {},
): Form<Session> {
  const names = Object.keys(methods);
  return {
    usage: names.flatMap((name) => usageLines({ name, usage: methods[name].usage })).join("\n"),
    expects: ([name, ...before], start) =>
      name === undefined ? names : names.includes(name) ? methods[name].expects(before, start) : "name",
    run([word, ...words], context, session, called = context.name) {
      if (word === undefined) throw context.usageError();
      const name = shortened ? choose(word, names, "subcommand") : word;
      if (!names.includes(name)) {
        throw new BilletError(unknown, `bad subcommand "${name}": must be one of ${names.join(", ")}`);
      }
      return methods[name].run(words, context, subjectOf(session), `${called} ${name}`);
    },
  };
}
