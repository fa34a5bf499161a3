import type { Database } from "../geometry/database.ts";
import type { Completion } from "../host/completion.ts";
import type { ReadOptions } from "../geometry/database/options.ts";
import type { OutputHandler, TclCommand } from "../tcl/command.ts";
import type { EvaluateOptions, Interpreter } from "../tcl/interpreter.ts";
import { formatList, type TclValue } from "../tcl/list.ts";
import { scanScript } from "../tcl/script.ts";
import type { ShellParts } from "./start.ts";

/** How to start a {@linkcode Shell}. */
export interface ShellOptions {
  /** The database that MGED's commands work on. It stays open when the shell closes. */
  database?: Database;
  /** Takes what commands and `puts` print, in place of standard output and error. */
  onOutput?: OutputHandler;
  /** Shows a line of `stuff_str` on the user's terminal. */
  onTerminalLine?: (line: string) => void;
  /** Lines typed in the past, the oldest first. */
  history?: readonly string[];
  /** On closing, saves a copy of each panel that the user has edited on the page and not saved, and says where. */
  keepUnsavedWork?: boolean;
}

/**
 * A Tcl interpreter with every Billet command. It runs on a thread of its own, so the program stays live.
 *
 * @example
 * ```ts
 * await using shell = await Shell.open({ database: Database.inMemory() });
 * shell.register({ name: "double", run: ([text]) => 2 * Number(text) });
 * await shell.evaluate("in ball.s sph 0 0 0 [double 5]");
 * console.log(await shell.call("get", "ball.s", "A"));
 * ```
 */
export class Shell implements AsyncDisposable {
  readonly #parts: ShellParts;
  readonly #tcl: Interpreter;
  #closed: Promise<void> | undefined;

  /** Starts a shell, which keeps the process alive until it is closed. Fails with code `library` without Tcl. */
  static async open(options: ShellOptions = {}): Promise<Shell> {
    const { startShell } = await import("./start.ts");
    return new Shell(await startShell(options));
  }

  private constructor(parts: ShellParts) {
    this.#parts = parts;
    this.#tcl = parts.tcl;
  }

  /** Whether a text is whole commands, with no brace, quote or bracket left open. */
  static isComplete(text: string): boolean {
    return scanScript(text).complete;
  }

  /** The database that commands work on, which `opendb` and `closedb` change. */
  get database(): Database | undefined {
    return this.#parts.session.database;
  }

  /** The lines given to {@linkcode Shell.enter} or `hist add`, the oldest first. */
  get history(): readonly string[] {
    return this.#parts.console.history;
  }

  /** The status given to `exit` or `q`, once a script has called one. They stop the script, and not the process. */
  get exitStatus(): number | undefined {
    return this.#tcl.exitStatus;
  }

  /** Resolves to {@linkcode Shell.exitStatus} when there is one. */
  get exited(): Promise<number> {
    return this.#tcl.exited;
  }

  /**
   * Evaluates a script at the global level, after those before it, and resolves to its result. Rejects with a
   * `TclError` if it fails. A command's handler must use its context's `evaluate` instead, or it waits for itself.
   */
  evaluate(script: string, options?: EvaluateOptions): Promise<string> {
    return this.#tcl.evaluate(script, options);
  }

  /** Runs one command with exactly these words, none of which is substituted. */
  call(...words: TclValue[]): Promise<string> {
    return this.evaluate(formatList(words));
  }

  /** Runs a line as if typed at MGED's prompt: names are globbed, each result is printed, and `!` escapes. */
  enter(line: string, options: EvaluateOptions = {}): Promise<void> {
    return this.#parts.enter(line, options);
  }

  /** Opens a file as the shell's database, in place of the one before, and prints its warnings. It closes with the shell. */
  async openDatabase(
    path: string,
    options: { readOnly?: boolean; create?: boolean } & ReadOptions = {},
  ): Promise<void> {
    const { Database } = await import("../geometry/database.ts");
    const db = await Database.open(path, { ...options, batch: true });
    for (const warning of db.warnings) this.#tcl.warn(`${path}: ${warning}`);
    this.#parts.session.useDatabase(db);
  }

  /** What the last word of a partly typed line could become. */
  async complete(line: string): Promise<Completion> {
    const { completeLine } = await import("../host/completion.ts");
    return completeLine(line, this.#tcl, this.#parts.session);
  }

  /** Creates a command, in place of any of the same name. `help` lists it. */
  register(command: TclCommand): void {
    this.#tcl.register(command);
    this.#parts.table.added.set(command.name, command);
  }

  /** Stops whatever is running, be it a script or an event's handler. */
  interrupt(): void {
    this.#tcl.interrupt();
  }

  /** Stops any script, and closes what the commands opened. */
  close(): Promise<void> {
    return this.#closed ??= this.#tcl.close().then(() => this.#parts.session.close());
  }

  /** Closes the shell. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
