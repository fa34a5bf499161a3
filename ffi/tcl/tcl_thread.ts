import { BilletError } from "../billet_error.ts";
import { optionalVariable } from "../cache_folder.ts";
import { Kind, Mailbox, Side } from "./mailbox.ts";
import { openTclLibrary, type TclLibrary } from "./open_library.ts";
import type { Report, Start } from "./worker.ts";

/** How a script or a command ended. `options` are Tcl's return options, present unless it ended normally. */
export interface Outcome {
  result: string;
  options?: string;
}

/** What Tcl's thread asks of its owner. Tcl waits until each has finished; none may throw. */
export interface TclOwner {
  call(id: number, words: string[]): Outcome | Promise<Outcome>;
  /** Tcl's event loop has reached one `wake`. Answering true ends the thread. */
  event(): Promise<boolean>;
  deleted(id: number): void;
}

type Addresses = Extract<Report, { type: "ready" }>;

const EVAL_GLOBAL = 0x20000;
const CANCEL_UNWIND = 0x100000;
const QUEUE_TAIL = 0;
/** The longest that the main thread blocks for one message, and the longest that it keeps its event loop waiting. */
const [BLOCK_MS, SLICE_MS] = [1, 4];
const NOTHING: Outcome = { result: "" };

/** A Tcl interpreter on a thread of its own. Requests are allowed only while it waits for its {@linkcode TclOwner}. */
export class TclThread {
  readonly #library: TclLibrary = openTclLibrary();
  readonly #mailbox = new Mailbox(Side.Host, this.#library.major === 8);
  readonly #owner: TclOwner;
  readonly #started = Promise.withResolvers<void>();
  readonly #ended = Promise.withResolvers<void>();
  #addresses: Addresses | undefined;
  #definitions: { id: number; name: string }[] = [];
  #resume: (() => void) | undefined;
  #sliceEnd = 0;

  constructor(owner: TclOwner) {
    this.#owner = owner;
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module", name: "tcl" });
    worker.onmessage = ({ data }: MessageEvent<Report | null>) => {
      if (data === null) return this.#resume?.();
      if (data.type === "ready") {
        this.#addresses = data;
        this.#started.resolve();
        return void this.#serve(true);
      }
      worker.terminate();
      if (data.type === "failed") this.#started.reject(missingScripts(data.message));
      this.#ended.resolve();
    };
    worker.onerror = (event) => {
      if (this.#addresses) return;
      event.preventDefault();
      this.#started.reject(cannotStart(event.message));
    };
    const { path, major } = this.#library;
    const scripts = Deno.build.os === "windows" ? optionalVariable("TCL_LIBRARY") : undefined;
    worker.postMessage({ path, major, scripts, memory: this.#mailbox.memory } satisfies Start);
  }

  /** Settles when the interpreter can be woken. */
  get started(): Promise<void> {
    return this.#started.promise;
  }

  /** Settles when the interpreter is gone, with its files flushed and closed. */
  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  /** Puts an event at the end of Tcl's queue. Allowed at any time. */
  wake(): void {
    if (!this.#addresses) return;
    const { symbols } = this.#library;
    const thread = Deno.UnsafePointer.create(this.#addresses.thread);
    const event = symbols.Tcl_Alloc(16n)!;
    new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(event, 16)).set([this.#addresses.eventProc, 0n]);
    symbols.Tcl_ThreadQueueEvent(thread, event, QUEUE_TAIL);
    symbols.Tcl_ThreadAlert(thread);
  }

  /** Unwinds whatever Tcl is evaluating, past any `catch`. Allowed at any time. */
  cancel(): void {
    if (!this.#addresses) return;
    this.#library.symbols.Tcl_CancelEval(Deno.UnsafePointer.create(this.#addresses.interp), null, null, CANCEL_UNWIND);
  }

  /** Creates a command, or deletes it if `name` is empty, before Tcl next hears from this thread. Allowed at any time. */
  define(id: number, name: string): void {
    this.#definitions.push({ id, name });
  }

  /** Requests the evaluation of a script. */
  async evaluate(script: string, global: boolean): Promise<Outcome> {
    if (this.#definitions.length > 0) await this.#sendDefinitions();
    return await this.#request(Kind.Evaluate, global ? EVAL_GLOBAL : 0, [script]);
  }

  /** Requests one turn of Tcl's event loop. */
  async handleEvent(): Promise<void> {
    await this.#request(Kind.HandleEvent, 0, []);
  }

  /** Requests that an earlier `cancel` should not reach the next script. */
  async forgetCancellation(): Promise<void> {
    await this.#request(Kind.Reset, 0, []);
  }

  async #sendDefinitions(): Promise<void> {
    while (this.#definitions.length > 0) {
      // A shell starts with hundreds, which cross sooner as two strings than as two each.
      const all = this.#definitions.splice(0);
      await this.#request(Kind.Define, 0, [
        all.map(({ id }) => id).join(" "),
        all.map(({ name }) => `${name}\0`).join(""),
      ]);
    }
  }

  #request(kind: number, number: number, texts: string[]): Promise<Outcome> {
    this.#mailbox.begin();
    for (const text of texts) this.#mailbox.write(text);
    this.#mailbox.send(kind, number);
    return this.#serve(false);
  }

  /** Answers Tcl's messages until it has done the latest request or, at the outermost level, until it closes. */
  async #serve(outermost: boolean): Promise<Outcome> {
    const mailbox = this.#mailbox;
    while (true) {
      if (!mailbox.receive(outermost ? 0 : BLOCK_MS)) await this.#sleep();
      if (performance.now() > this.#sliceEnd) await this.#breathe();
      const { kind, number, count } = mailbox;
      const words: string[] = [];
      for (let index = 0; index < count; index++) words.push(mailbox.read());
      if (kind === Kind.Done) return { result: words[0] ?? "", options: words[1] };
      let outcome = NOTHING;
      if (kind === Kind.Call) {
        const answer = this.#owner.call(number, words);
        outcome = answer instanceof Promise ? await answer : answer;
      } else if (kind === Kind.Deleted) this.#owner.deleted(number);
      else if (await this.#owner.event()) return this.#close();
      if (this.#definitions.length > 0 && kind !== Kind.Deleted) await this.#sendDefinitions();
      this.#reply(outcome);
    }
  }

  #reply({ result, options }: Outcome): void {
    const mailbox = this.#mailbox;
    mailbox.begin();
    if (result !== "" || options !== undefined) mailbox.write(result);
    if (options !== undefined) mailbox.write(options);
    mailbox.send(Kind.Return, 0);
  }

  #close(): Outcome {
    this.#addresses = undefined;
    this.#mailbox.begin();
    this.#mailbox.send(Kind.Close, 0);
    return NOTHING;
  }

  async #sleep(): Promise<void> {
    const mailbox = this.#mailbox;
    for (mailbox.setHostAsleep(true); !mailbox.receive(0); mailbox.setHostAsleep(true)) {
      await new Promise<void>((resolve) => this.#resume = resolve);
      this.#sliceEnd = performance.now() + SLICE_MS;
    }
    mailbox.setHostAsleep(false);
  }

  /** Lets timers, windows and sockets have a turn during a run of quick commands. */
  async #breathe(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.#sliceEnd = performance.now() + SLICE_MS;
  }
}

function missingScripts(message: string): BilletError {
  const advice = "install Tcl whole, or set TCL_LIBRARY to the folder that holds its init.tcl";
  return new BilletError("library", `cannot load Tcl's script library; ${advice}`, { cause: new Error(message) });
}

function cannotStart(message: string): BilletError {
  const flag = /--allow-\w+/.exec(message)?.[0];
  if (flag) return new BilletError("permission", `Tcl's thread needs Deno's ${flag} flag to load Billet's own code`);
  return new BilletError("library", `cannot start Tcl's thread: ${message}`);
}
