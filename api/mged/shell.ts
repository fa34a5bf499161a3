import type { Database } from "../geometry/database.ts";
import type { TclCommand } from "../tcl/command.ts";
import { type EvaluateOptions, Interpreter, type OutputHandler } from "../tcl/interpreter.ts";
import { formatList, type TclValue } from "../tcl/list.ts";
import { GROUPS } from "./groups.ts";
import { MgedSession } from "./session.ts";

/** How to start a {@linkcode Shell}. */
export interface ShellOptions {
  /** The database that MGED's commands work on. It stays open when the shell closes. */
  database?: Database;
  /** Takes what commands print, in place of standard output and error. */
  onOutput?: OutputHandler;
}

/** A Tcl 8.6 interpreter with every Billet command. */
export class Shell implements AsyncDisposable {
  readonly #tcl: Interpreter;
  readonly #session: MgedSession;

  /** Starts a shell. It keeps the process alive until it is closed. */
  static async open({ database, onOutput }: ShellOptions = {}): Promise<Shell> {
    const shell = new Shell(await Interpreter.open());
    if (onOutput) shell.#tcl.output = onOutput;
    shell.#session.useDatabase(database, { borrowed: true });
    for (const { load, title, packages = {} } of GROUPS) {
      try {
        const { commands, script = "" } = await load();
        for (const command of commands) {
          shell.register({ ...command, run: (args, context) => command.run(args, context, shell.#session) });
        }
        await shell.evaluate(script);
        for (const each of Object.entries(packages)) await shell.call("package", "provide", ...each);
      } catch (error) {
        shell.#tcl.warn(`cannot load ${title}: ${error}`);
      }
    }
    return shell;
  }

  private constructor(tcl: Interpreter) {
    this.#tcl = tcl;
    this.#session = new MgedSession(tcl);
  }

  /** Evaluates a script at the global level, after those before it. Rejects with a `TclError` if it fails. */
  evaluate(script: string, options?: EvaluateOptions): Promise<string> {
    return this.#tcl.evaluate(script, options);
  }

  /** Runs one command with exactly these words, none of which is substituted. */
  call(...words: TclValue[]): Promise<string> {
    return this.evaluate(formatList(words));
  }

  /** Creates a command, in place of any of the same name. */
  register(command: TclCommand): void {
    this.#tcl.register(command);
  }

  /** Stops any script, and closes what the commands opened. */
  async close(): Promise<void> {
    await this.#tcl.close();
    await this.#session.close();
  }

  /** Closes the shell. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
