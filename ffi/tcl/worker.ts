/** Tcl's thread. It runs Tcl's event loop, and blocks on the main thread for every command written in TypeScript. */
import { Kind, Mailbox, Side } from "./mailbox.ts";
import { openThreadSymbols, type ThreadSymbols } from "./symbols.ts";

/** What the main thread sends to start the thread. */
export interface Start {
  path: string;
  major: number;
  /** `TCL_LIBRARY`. On Windows, Tcl reads a copy of the environment that lacks what this process has set. */
  scripts?: string;
  memory: SharedArrayBuffer;
}

/** What the thread posts, apart from the `null` that wakes the main thread. */
export type Report =
  | { type: "ready"; interp: bigint; thread: bigint; eventProc: bigint }
  | { type: "failed"; message: string }
  | { type: "closed" };

interface WorkerScope {
  onmessage: ((event: MessageEvent<Start>) => void) | null;
  postMessage(report: Report | null): void;
}

const [OK, ERROR] = [0, 1];
const STDOUT = 4;
const GLOBAL_ONLY = 1;
/** The first of the two bytes in which Tcl writes NUL. */
const TCL_NUL = 0xc0;
const scope = globalThis as unknown as WorkerScope;
const { value: addressOf } = Deno.UnsafePointer;

class Interpreter {
  readonly #tcl: ThreadSymbols;
  readonly #mailbox: Mailbox;
  readonly #interp: Deno.PointerValue;
  readonly #tokens = new Map<number, Deno.PointerValue>();
  readonly #length = new Uint32Array(new ArrayBuffer(8));
  #closing = false;

  readonly #commandProc = new Deno.UnsafeCallback(
    { parameters: ["usize", "pointer", "i32", "pointer"], result: "i32" },
    (id, _interp, count, words) => this.#call(Number(id), count, new Deno.UnsafePointerView(words!)),
  );

  readonly #deleteProc = new Deno.UnsafeCallback({ parameters: ["usize"], result: "void" }, (id) => {
    this.#tokens.delete(Number(id));
    this.#notify(Kind.Deleted, Number(id));
  });

  readonly #eventProc = new Deno.UnsafeCallback({ parameters: ["pointer", "i32"], result: "i32" }, () => {
    this.#notify(Kind.Event, 0);
    return 1;
  });

  constructor({ path, major, scripts, memory }: Start) {
    this.#tcl = openThreadSymbols(path);
    this.#mailbox = new Mailbox(Side.Tcl, major === 8, memory);
    this.#tcl.Tcl_FindExecutable(null);
    this.#interp = this.#tcl.Tcl_CreateInterp();
    if (scripts === undefined) return;
    const [array, name, value] = ["env\0", "TCL_LIBRARY\0", scripts].map((text) => new TextEncoder().encode(text));
    this.#tcl.Tcl_SetVar2Ex(this.#interp, array, name, this.#newObject(value), GLOBAL_ONLY);
  }

  run(): Report {
    const tcl = this.#tcl;
    let report: Report = { type: "closed" };
    if (tcl.Tcl_Init(this.#interp) === OK) {
      scope.postMessage({
        type: "ready",
        interp: addressOf(this.#interp),
        thread: addressOf(tcl.Tcl_GetCurrentThread()),
        eventProc: addressOf(this.#eventProc.pointer),
      });
      while (!this.#closing) {
        tcl.Tcl_DoOneEvent(0);
        // A cancellation that found nothing to stop would otherwise stop every script from now on.
        tcl.TclResetCancellation(this.#interp, 0);
      }
    } else {
      const text = tcl.Tcl_GetStringFromObj(tcl.Tcl_GetObjResult(this.#interp), this.#length);
      report = { type: "failed", message: Deno.UnsafePointerView.getCString(text!) };
    }
    tcl.Tcl_DeleteInterp(this.#interp);
    tcl.Tcl_FinalizeThread();
    return report;
  }

  #call(id: number, count: number, words: Deno.UnsafePointerView): number {
    if (this.#closing) return ERROR;
    const mailbox = this.#mailbox;
    mailbox.begin();
    for (let index = 0; index < count; index++) this.#write(words.getPointer(8 * index));
    const evaluated = this.#converse(Kind.Call, id);
    if (evaluated) this.#tcl.Tcl_ResetResult(this.#interp);
    if (mailbox.count > 0) this.#tcl.Tcl_SetObjResult(this.#interp, this.#readObject());
    return mailbox.count > 1 ? this.#tcl.Tcl_SetReturnOptions(this.#interp, this.#readObject()) : OK;
  }

  #notify(kind: number, number: number): void {
    if (this.#closing) return;
    this.#mailbox.begin();
    this.#converse(kind, number);
  }

  /** Sends the message, and serves the main thread's requests until it returns. True if there were any. */
  #converse(kind: number, number: number): boolean {
    const mailbox = this.#mailbox;
    this.#exchange(kind, number);
    let served = false;
    for (; mailbox.kind !== Kind.Return && mailbox.kind !== Kind.Close; served = true) {
      this.#exchange(Kind.Done, this.#serve());
    }
    if (mailbox.kind === Kind.Close) this.#closing = true;
    return served;
  }

  #exchange(kind: number, number: number): void {
    // What `puts` has buffered must come before whatever the main thread prints.
    const output = this.#tcl.Tcl_GetStdChannel(STDOUT);
    if (output && this.#tcl.Tcl_OutputBuffered(output) > 0) this.#tcl.Tcl_Flush(output);
    this.#mailbox.send(kind, number);
    if (this.#mailbox.setHostAsleep(false)) scope.postMessage(null);
    while (!this.#mailbox.receive(Infinity));
  }

  /** Carries out a request, leaves the answer in the mailbox, and returns Tcl's status. */
  #serve(): number {
    const mailbox = this.#mailbox;
    if (mailbox.kind === Kind.Evaluate) return this.#evaluate(mailbox.number);
    if (mailbox.kind === Kind.Define) this.#define();
    else if (mailbox.kind === Kind.HandleEvent) this.#tcl.Tcl_DoOneEvent(0);
    else {
      this.#tcl.Tcl_AsyncInvoke(null, OK);
      this.#tcl.TclResetCancellation(this.#interp, 0);
    }
    mailbox.begin();
    return OK;
  }

  #evaluate(flags: number): number {
    const [tcl, interp] = [this.#tcl, this.#interp];
    tcl.Tcl_AllowExceptions(interp);
    const status = tcl.Tcl_EvalObjEx(interp, this.#readObject(), flags);
    this.#mailbox.begin();
    this.#write(tcl.Tcl_GetObjResult(interp));
    if (status !== OK) {
      // As the result, the options are freed by the reset below.
      tcl.Tcl_SetObjResult(interp, tcl.Tcl_GetReturnOptions(interp, status));
      this.#write(tcl.Tcl_GetObjResult(interp));
    }
    tcl.Tcl_ResetResult(interp);
    return status;
  }

  #define(): void {
    // Replacing a command sends a message, so the names are copied first.
    const [ids, names] = [this.#mailbox.read().split(" ").map(Number), this.#mailbox.readBytes().slice()];
    const [run, deleted] = [this.#commandProc.pointer, this.#deleteProc.pointer];
    let start = 0;
    for (const id of ids) {
      const end = names.indexOf(TCL_NUL, start), name = names.subarray(start);
      names[end] = 0;
      if (end > start) {
        this.#tokens.set(id, this.#tcl.Tcl_CreateObjCommand(this.#interp, name, run, BigInt(id), deleted));
      } else if (this.#tokens.has(id)) this.#tcl.Tcl_DeleteCommandFromToken(this.#interp, this.#tokens.get(id)!);
      start = end + 2;
    }
  }

  #write(object: Deno.PointerValue): void {
    const text = this.#tcl.Tcl_GetStringFromObj(object, this.#length);
    const bytes = this.#mailbox.reserve(this.#length[0] + 2 ** 32 * this.#length[1]);
    if (bytes.length > 0) Deno.UnsafePointerView.copyInto(text!, bytes as Uint8Array<ArrayBuffer>);
  }

  #readObject(): Deno.PointerValue {
    return this.#newObject(this.#mailbox.readBytes() as Uint8Array<ArrayBuffer>);
  }

  #newObject(bytes: Uint8Array<ArrayBuffer>): Deno.PointerValue {
    return this.#tcl.Tcl_NewStringObj(bytes, BigInt(bytes.length));
  }
}

scope.onmessage = ({ data }) => scope.postMessage(new Interpreter(data).run());
