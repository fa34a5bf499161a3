import { BilletError } from "../../ffi/billet_error.ts";
import type { TclThread } from "../../ffi/tcl/tcl_thread.ts";
import { type CommandContext, type TclCommand, type TclHost, usageError } from "./command.ts";
import { formatList, parseList, type TclValue } from "./list.ts";
import { isJump, Jump, TclError, unwrap } from "./tcl_error.ts";

/** Puts a question to the user. Resolves to the line typed, or to `undefined` at the end of input. */
export type Asker = (question: string, fallback: string | undefined) => Promise<string | undefined>;

/** One run of a command. */
export class Invocation implements CommandContext {
  readonly name: string;
  readonly host: TclHost;
  readonly signal: AbortSignal;
  readonly #thread: TclThread;
  readonly #command: TclCommand;
  readonly #asker: Asker | undefined;
  #requests: Promise<unknown> | undefined;
  #finished = false;

  constructor(name: string, command: TclCommand, host: TclHost, thread: TclThread, signal: AbortSignal, asker?: Asker) {
    this.name = name;
    this.host = host;
    this.signal = signal;
    this.#thread = thread;
    this.#command = command;
    this.#asker = asker;
  }

  get canAsk(): boolean {
    return this.#asker !== undefined;
  }

  /** Whether the handler may still make requests. */
  get running(): boolean {
    return !this.#finished;
  }

  print(line: string): void {
    this.host.print(line);
  }

  warn(line: string): void {
    this.host.warn(line);
  }

  evaluate(script: string, { global = false }: { global?: boolean } = {}): Promise<string> {
    return this.#request(async () => unwrap(await this.#thread.evaluate(script, global)));
  }

  async delegate(script: string): Promise<string> {
    const outcome = await this.#request(() => this.#thread.evaluate(script, false));
    if (isJump(outcome)) throw new Jump(outcome);
    return unwrap(outcome);
  }

  async getVariable(name: string): Promise<string | undefined> {
    const [value] = parseList(await this.evaluate(readVariableScript(name)));
    return value;
  }

  async setVariable(name: string, value: TclValue): Promise<void> {
    await this.evaluate(formatList(["::set", name, value]));
  }

  /** The next line as it is typed, if there is one. */
  async askLine(question: string, fallback?: string): Promise<string | undefined> {
    const line = await this.#asker?.(question, fallback);
    this.#throwIfAborted();
    return line;
  }

  async ask(question: string, fallback?: string): Promise<string[]> {
    while (true) {
      const line = await this.askLine(question, fallback);
      if (line === undefined) throw this.usageError(`more arguments needed: ${question.replace(/[:\s]+$/, "")}`);
      const words = parseList(line.trim() === "" ? fallback ?? "" : line);
      if (words.length > 0) return words;
    }
  }

  wait<Value>(promise: Promise<Value>): Promise<Value> {
    let settled = false;
    const settle = (): void => {
      settled = true;
      this.#thread.wake();
    };
    promise.then(settle, settle);
    return this.#request(async () => {
      while (!settled) {
        this.#throwIfAborted();
        await this.#thread.handleEvent();
      }
      return promise;
    });
  }

  handleEvent(): Promise<void> {
    return this.#request(() => this.#thread.handleEvent());
  }

  usageError(problem?: string): Error {
    return usageError({ name: this.name, usage: this.#command.usage }, problem);
  }

  /** Refuses further requests, and returns those that Tcl must finish before the command can return. */
  finish(): Promise<unknown> | undefined {
    this.#finished = true;
    return this.#requests;
  }

  /** Tcl does one thing at a time, so a handler's requests take turns. */
  #request<Value>(work: () => Promise<Value>): Promise<Value> {
    if (this.#finished) {
      return Promise.reject(new BilletError("state", `${this.name} has returned; use context.host.post from now on`));
    }
    const request = this.#requests ? this.#requests.then(work) : work();
    this.#requests = request.catch(() => {});
    return request;
  }

  #throwIfAborted(): void {
    if (this.signal.aborted) throw new TclError("interrupted");
  }
}

/** A script that gives a list of the variable's value, which is empty if there is no such variable. */
function readVariableScript(name: string): string {
  const word = formatList([name]);
  return `::if {[::info exists ${word}]} {::list [::set ${word}]}`;
}
