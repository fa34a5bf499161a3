/** How a Tcl command is declared. The interpreter, `help`, completion and the reference page all read this. */
import { invalid } from "../../ffi/billet_error.ts";
import type { TclValue } from "./list.ts";

/** What a command's handler gives back. Nothing is the empty string. */
export type CommandResult = TclValue | undefined | void;

/** Takes what commands print. */
export type OutputHandler = (text: string, stream: "stdout" | "stderr") => void;

/** A Tcl command written in TypeScript. `Session` is what its owner passes to every handler. */
export interface TclCommand<Session = unknown> {
  /** The name that scripts call it by. */
  name: string;
  /** Other names for it. */
  aliases?: readonly string[];
  /** Its arguments, without its name, such as `[-f] object…`. One form a line. */
  usage?: string;
  /** What it does, in a sentence. */
  summary?: string;
  /** How it differs from the command that it is modelled on. */
  differences?: string;
  /** The least and the most arguments. Other counts fail with the usage. */
  arity?: readonly [least: number, most?: number];
  /** Runs the command. Tcl waits for a promise, and sees an exception as an error. */
  run(args: string[], context: CommandContext, session: Session): CommandResult | Promise<CommandResult>;
  /** Called once it is gone from the interpreter, as after `rename NAME {}`, but not when the interpreter closes. */
  onDelete?(): void;
}

/** What lasts as long as the interpreter does, and so may be kept by a handler for later. */
export interface TclHost {
  /** Creates a command, in place of any of the same name. */
  register(command: TclCommand): void;
  /** Deletes a command that `register` created, whatever a script has renamed it to. False if there is none. */
  unregister(name: string): boolean;
  /**
   * Queues a script as an event. Events run in order at the global level, when Tcl is idle or in `vwait` or `update`.
   * An error goes to Tcl's `bgerror`. Resolves to the result, or to `undefined` after an error or once closed. A handler
   * may wait for it only through {@linkcode CommandContext.wait}.
   */
  post(script: string): Promise<string | undefined>;
  /** Prints a line of output. */
  print(line: string): void;
  /** Prints a line that is a warning or progress. */
  warn(line: string): void;
  /** Copies all output from now on to `listener`, that of `puts` too, until the function that this returns is called. */
  watchOutput(listener: OutputHandler): () => void;
  /** Stops whatever is running, be it a script or an event's handler. */
  interrupt(): void;
}

/** What a handler may use until it has finished. */
export interface CommandContext {
  /** The name that the command was called by. */
  readonly name: string;
  /** The interpreter. */
  readonly host: TclHost;
  /** Aborted when the script is cancelled, as by Ctrl-C. */
  readonly signal: AbortSignal;
  /** Whether {@linkcode CommandContext.ask} has someone to ask: the command was typed or piped, and not in a script. */
  readonly canAsk: boolean;
  /** Prints a line of output, apart from the command's result. */
  print(line: string): void;
  /** Prints a line that is a warning or progress. */
  warn(line: string): void;
  /** Evaluates a script in the caller's frame, or at the global level. Rejects with a `TclError`. */
  evaluate(script: string, options?: { global?: boolean }): Promise<string>;
  /**
   * Evaluates a script in the caller's frame as the body of a control structure. If it ends in `return`, `break` or
   * `continue`, this rejects with a value that, let out of the handler, ends the command in the same way.
   */
  delegate(script: string): Promise<string>;
  /** Reads a variable of the caller's frame; `::name` is global and `name(key)` an element. */
  getVariable(name: string): Promise<string | undefined>;
  /** Sets a variable, named as for `getVariable`. */
  setVariable(name: string, value: TclValue): Promise<void>;
  /**
   * Asks for missing arguments, and resolves to the one or more words of the answer. An empty answer gives the words of
   * `fallback`. With nobody to ask, it rejects with an error that holds the question.
   */
  ask(question: string, fallback?: string): Promise<string[]>;
  /** Waits for a promise while Tcl handles events, as `vwait` does. */
  wait<Value>(promise: Promise<Value>): Promise<Value>;
  /** Waits for one of Tcl's events, and handles it. */
  handleEvent(): Promise<void>;
  /** An error to throw, which gives the problem and then the command's usage. */
  usageError(problem?: string): Error;
}

/** The forms of a command, a line each. */
export function usageLines({ name, usage = "" }: Pick<TclCommand, "name" | "usage">): string[] {
  return usage.split("\n").map((form) => `${name} ${form}`.trimEnd());
}

/** The error that gives a problem, and then the usage. */
export function usageError(command: Pick<TclCommand, "name" | "usage">, problem?: string): Error {
  const usage = `Usage: ${usageLines(command).join("\n       ")}`;
  return invalid(problem ? `${problem}\n${usage}` : usage);
}

/** Runs a command's handler, if it has as many arguments as it takes. */
export function runCommand(
  command: TclCommand,
  args: string[],
  context: CommandContext,
): ReturnType<TclCommand["run"]> {
  const { arity } = command;
  if (arity && (args.length < arity[0] || args.length > (arity[1] ?? Infinity))) throw context.usageError();
  return command.run(args, context, undefined);
}
