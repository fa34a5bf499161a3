import { BilletError } from "../../ffi/billet_error.ts";
import { type Outcome, TclThread } from "../../ffi/tcl/tcl_thread.ts";
import { type CommandResult, type OutputHandler, runCommand, type TclCommand, type TclHost } from "./command.ts";
import { type Asker, Invocation } from "./invocation.ts";
import { formatList, formatValue, parseList } from "./list.ts";
import { Output } from "./output.ts";
import { CAPTURE_PUTS, FIND_CALLER, PREFER_UTF8, WRITE } from "./scripts.ts";
import { failure, TclError, unwrap } from "./tcl_error.ts";

/** How to evaluate a script. */
export interface EvaluateOptions {
  /** Stops the script, past any `catch`. It then rejects with a `BilletError` of code `aborted`. */
  signal?: AbortSignal;
  /** Lets the script's first command ask for missing arguments. Resolves to a line, or to `undefined` for none. */
  ask?: (question: string, fallback: string | undefined) => Promise<string | undefined>;
}

type Job = () => Promise<void>;

/** Tcl on a thread of its own, so that timers, windows and sound stay live while a script runs. */
export class Interpreter implements TclHost, AsyncDisposable {
  readonly output: Output = new Output();
  readonly #thread: TclThread;
  readonly #commands = new Map<number, TclCommand>();
  readonly #ids = new Map<string, number>();
  readonly #scripts: Job[] = [];
  readonly #events: Job[] = [];
  readonly #exit = Promise.withResolvers<number>();
  readonly #invocations: Invocation[] = [];
  #lastFailure: { message: string; place: string } | undefined;
  #lastId = 0;
  #controller = new AbortController();
  #typed: { name: string; ask: Asker } | undefined;
  #inScript = false;
  #depth = 0;
  #exitStatus: number | undefined;
  #closing = false;

  /** Starts an interpreter. It keeps the process alive until it is closed. */
  static async open(): Promise<Interpreter> {
    const interpreter = new Interpreter();
    await interpreter.#thread.started;
    await interpreter.evaluate(PREFER_UTF8);
    return interpreter;
  }

  private constructor() {
    this.#thread = new TclThread({
      call: (id, words) => this.#call(id, words),
      event: () => this.#handleEvent(),
      deleted: (id) => this.#forget(id),
    });
    // Tcl's own would end the process at once, with databases and recordings still open.
    this.register({ name: "exit", usage: "[status]", arity: [0, 1], run: ([status = "0"]) => this.#exitWith(status) });
  }

  /** The status given to `exit`, once a script has called it. */
  get exitStatus(): number | undefined {
    return this.#exitStatus;
  }

  /** Resolves to the status when a script calls `exit`, which stops the script but not the process. */
  get exited(): Promise<number> {
    return this.#exit.promise;
  }

  /** Evaluates a script at the global level, after those before it. A handler must use its context's `evaluate`. */
  evaluate(script: string, options: EvaluateOptions = {}): Promise<string> {
    if (this.#closing) return Promise.reject(closedError());
    return new Promise((resolve, reject) => {
      this.#scripts.push(() => this.#runScript(script, options).then(resolve, reject));
      this.#thread.wake();
    });
  }

  post(script: string): Promise<string | undefined> {
    if (this.#closing) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.#events.push(() => this.#runEvent(script).then(resolve));
      this.#thread.wake();
    });
  }

  /** Evaluates a script at the global level before the running command returns, or as an event if none is running. */
  async evaluateSoon(script: string): Promise<void> {
    const invocation = this.#invocations.at(-1);
    if (!invocation?.running) return void await this.post(script);
    await invocation.evaluate(script, { global: true }).catch((error) => this.post(backgroundError(error)));
  }

  register(command: TclCommand): void {
    for (const name of [command.name, ...command.aliases ?? []]) {
      if (name === "" || name.includes("\0")) {
        throw new BilletError("invalid-argument", "a command needs a name, with no NUL in it");
      }
      this.#commands.set(++this.#lastId, command);
      this.#ids.set(name, this.#lastId);
      this.#thread.define(this.#lastId, name);
    }
  }

  /** The command that was registered under a name. */
  find(name: string): TclCommand | undefined {
    return this.#commands.get(this.#ids.get(name) ?? 0);
  }

  unregister(name: string): boolean {
    const command = this.find(name);
    if (!command) return false;
    for (const each of [command.name, ...command.aliases ?? []]) {
      const id = this.#ids.get(each) ?? 0;
      if (this.#commands.get(id) !== command) continue;
      this.#ids.delete(each);
      this.#thread.define(id, "");
    }
    return true;
  }

  print(line: string): void {
    this.output.write(`${line}\n`, "stdout");
  }

  warn(line: string): void {
    this.output.write(`${line}\n`, "stderr");
  }

  watchOutput(listener: OutputHandler): () => void {
    this.capturePuts();
    return this.output.watch(listener);
  }

  /** Makes `puts` to standard output and error, and the report of an error in an event, go through `output` too. */
  capturePuts(): void {
    if (this.#ids.has(WRITE)) return;
    this.register({ name: WRITE, run: ([text, to]) => this.output.deliver(text, to === "stderr" ? to : "stdout") });
    this.evaluateSoon(CAPTURE_PUTS);
  }

  interrupt(): void {
    this.#controller.abort();
    this.#thread.cancel();
    this.#thread.wake();
  }

  /** Stops whatever is running, flushes and closes Tcl's files, and ends the thread. */
  close(): Promise<void> {
    if (!this.#closing) {
      this.#closing = true;
      this.interrupt();
    }
    return this.#thread.ended;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #handleEvent(): Promise<boolean> {
    if (this.#depth === 0 && this.#controller.signal.aborted) await this.#thread.forgetCancellation();
    if (this.#closing) {
      for (const refuse of [...this.#events.splice(0), ...this.#scripts.splice(0)]) await refuse();
      if (this.#depth > 0) this.#thread.cancel();
      return this.#depth === 0;
    }
    const job = this.#events.shift() ?? (this.#inScript ? undefined : this.#scripts.shift());
    this.#enter();
    await job?.();
    this.#leave();
    return false;
  }

  #enter(): void {
    if (this.#depth++ === 0 && this.#controller.signal.aborted && !this.#closing) {
      this.#controller = new AbortController();
    }
  }

  #leave(): void {
    if (--this.#depth === 0 && this.#closing) this.#thread.wake();
  }

  async #runScript(script: string, { signal, ask }: EvaluateOptions): Promise<string> {
    const interrupt = (): void => this.interrupt();
    const [running, statusBefore] = [this.#controller.signal, this.#exitStatus];
    try {
      if (this.#closing) throw closedError();
      if (signal?.aborted) throw abortedError(signal);
      signal?.addEventListener("abort", interrupt);
      this.#inScript = true;
      this.#typed = ask && { name: /[^\s;]+/.exec(script)?.[0] ?? "", ask };
      const outcome = await this.#thread.evaluate(script, true);
      if (outcome.options === undefined || !running.aborted) return unwrap(outcome);
      if (this.#exitStatus !== statusBefore) return "";
      throw abortedError(signal);
    } catch (error) {
      if (error instanceof TclError && error.message === this.#lastFailure?.message) {
        const [file, line] = parseList(this.#lastFailure.place);
        if (file) error.location = { file, line: Number(line) };
      }
      throw error;
    } finally {
      this.#lastFailure = undefined;
      signal?.removeEventListener("abort", interrupt);
      this.#inScript = false;
      this.#typed = undefined;
      if (this.#scripts.length > 0) this.#thread.wake();
    }
  }

  async #runEvent(script: string): Promise<string | undefined> {
    if (this.#closing) return undefined;
    const { result, options } = await this.#thread.evaluate(script, true);
    if (options === undefined) return result;
    if (this.#controller.signal.aborted) return undefined;
    try {
      return unwrap({ result, options });
    } catch (error) {
      await this.#thread.evaluate(backgroundError(error), true);
    }
  }

  #call(id: number, words: string[]): Outcome | Promise<Outcome> {
    const command = this.#commands.get(id)!;
    const name = words.shift()!;
    const ask = this.#typed?.name === name ? this.#typed.ask : undefined;
    if (ask) this.#typed = undefined;
    this.#enter();
    const invocation = new Invocation(name, command, this, this.#thread, this.#controller.signal, ask);
    this.#invocations.push(invocation);
    let outcome: Outcome | Promise<Outcome>;
    try {
      const result = runCommand(command, words, invocation);
      outcome = result instanceof Promise
        ? result.then(success).catch((error) => this.#fail(invocation, error))
        : success(result);
    } catch (error) {
      outcome = this.#fail(invocation, error);
    }
    if (outcome instanceof Promise || invocation.finish()) return this.#finishLater(invocation, outcome);
    return this.#return(outcome);
  }

  async #finishLater(invocation: Invocation, pending: Outcome | Promise<Outcome>): Promise<Outcome> {
    const outcome = await pending;
    await invocation.finish();
    return this.#return(outcome);
  }

  #return(outcome: Outcome): Outcome {
    this.#invocations.pop();
    this.#leave();
    return outcome;
  }

  async #fail(invocation: Invocation, error: unknown): Promise<Outcome> {
    const outcome = failure(error);
    if (!(error instanceof TclError) && !invocation.signal.aborted) {
      this.#lastFailure = { message: outcome.result, place: await invocation.evaluate(FIND_CALLER).catch(() => "") };
    }
    return outcome;
  }

  #forget(id: number): void {
    const command = this.#commands.get(id)!;
    this.#commands.delete(id);
    if (this.#ids.get(command.name) === id) this.#ids.delete(command.name);
    try {
      command.onDelete?.();
    } catch (error) {
      this.warn(`${command.name}: ${failure(error).result}`);
    }
  }

  #exitWith(status: string): never {
    if (!/^\s*[-+]?\d+\s*$/.test(status)) {
      throw new BilletError("invalid-argument", `expected integer but got "${status}"`);
    }
    this.#exitStatus = Number(status);
    this.interrupt();
    this.#exit.resolve(this.#exitStatus);
    throw new BilletError("aborted", "exit");
  }
}

function success(result: CommandResult): Outcome {
  return { result: formatValue(result ?? "") };
}

function backgroundError(error: unknown): string {
  const { result, options } = failure(error);
  return `{*}[interp bgerror {}] ${formatList([result, options!])}`;
}

function closedError(): BilletError {
  return new BilletError("closed", "the Tcl interpreter is closed");
}

function abortedError(signal: AbortSignal | undefined): BilletError {
  return new BilletError("aborted", "interrupted", { cause: signal?.reason });
}
