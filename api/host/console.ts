import type { Interpreter } from "../tcl/interpreter.ts";
import { formatList } from "../tcl/list.ts";

/** Where a typed line's commands are recorded. */
export interface Journal {
  record(line: string, succeeded: boolean, startedMs: number): void;
}

/** The state of the command line: its history, the default answer, and where output goes. */
export class Console {
  readonly history: string[] = [];
  /** The place in the history of `hist prev` and `hist next`. */
  cursor = 0;
  /** What an empty answer to the current question stands for. */
  moreDefault = "";
  /** The Tcl command that takes all output, if `output_hook` has set one. */
  hook: string | undefined;
  journal: Journal | undefined;
  /** Shows a line on the terminal, if there is one. */
  terminal: ((line: string) => void) | undefined;
  #hooksRunning = 0;
  #lastHook: Promise<void> | undefined;

  /** Settles when the output so far has reached the hook. */
  get delivered(): Promise<void> | undefined {
    return this.#lastHook;
  }

  remember(line: string): void {
    if (line.trim() !== "") this.history.push(line.trimEnd());
    this.cursor = this.history.length;
  }

  /** Sends what commands print to the hook while there is one. */
  route(tcl: Interpreter): void {
    // What the hook itself prints must not come back to it.
    tcl.register({
      name: "::billet::run_hook",
      run: async ([script], context) => {
        this.#hooksRunning++;
        await context.evaluate(script).finally(() => this.#hooksRunning--);
      },
    });
    tcl.output.divert = (text) => {
      if (this.hook === undefined || this.#hooksRunning > 0) return false;
      this.#lastHook = tcl.evaluateSoon(formatList(["::billet::run_hook", `${this.hook} ${formatList([text])}`]));
      return true;
    };
  }
}
