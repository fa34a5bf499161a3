/** The TypeScript half of the calling convention in `core-rs/crates/abi`. */
import { BilletError, type BilletErrorCode } from "./billet_error.ts";
import { installLibrary, installLibrarySync, type LibraryLocation, type LibraryName, locateLibrary } from "./locate.ts";
import { openForGood } from "./open_for_good.ts";

const ABI_VERSION = 1;
const POLL_MS = 50;
const CALL = { parameters: ["buffer", "u32", "buffer", "u32", "buffer"], result: "pointer" } as const;
const SYMBOLS = {
  billet_abi_version: { parameters: [], result: "u32" },
  billet_call: CALL,
  billet_start: { ...CALL, name: "billet_call", nonblocking: true },
  billet_free: { parameters: ["pointer"], result: "void" },
} as const;

type Symbols = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

/** How far a long job has come, in units of the job's own choosing. */
export interface Progress {
  /** Units finished. */
  done: number;
  /** Units in all. */
  total: number;
}

/** What every long job takes. */
export interface JobOptions {
  /** Stops the job, which then rejects with a `BilletError` of code `aborted`. */
  signal?: AbortSignal;
  /** Called several times a second while the job runs, and once when it has finished. */
  onProgress?: (progress: Progress) => void;
}

/** A library's calls: for each name, the types of its request and of its answer. */
export type CallTable<Table> = { [Name in keyof Table]: { request: unknown; value: unknown } };

/** What may be sent as a `Request`: it is only read, and a field that may be null may be left out. */
export type Sent<Request> = Request extends readonly unknown[] ? { readonly [At in keyof Request]: Sent<Request[At]> }
  : Request extends object ?
      & { readonly [Key in keyof Request as null extends Request[Key] ? never : Key]: Sent<Request[Key]> }
      & { readonly [Key in keyof Request as null extends Request[Key] ? Key : never]?: Sent<Request[Key]> }
  : Request;

/** The answer to a call, with its bulk data. */
export interface Reply<Value> {
  value: Value;
  buffers: ArrayBuffer[];
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const opened = new Map<LibraryName, Symbols>();
/** Keeps the buffers of running jobs from the garbage collector; native code knows only their addresses. */
const pinned = new Set<readonly ArrayBufferView[]>();

/** A typed view of some of the calls of a native library. Making one opens nothing. */
export class Library<Calls extends CallTable<Calls>> {
  /** Hears of each short call of the geometry library, and may refuse it by throwing. */
  static beforeCall: ((name: string) => void) | undefined;
  readonly #name: LibraryName;

  constructor(name: LibraryName) {
    this.#name = name;
  }

  /** Whether anything has opened the library yet. */
  get isOpen(): boolean {
    return opened.has(this.#name);
  }

  /** Opens the library, fetching or building it first if it must be, and gives its path. Calls do this themselves. */
  async load(): Promise<string> {
    if (!cached(this.#name)) await install(this.#name);
    return locate(this.#name).path;
  }

  /** Makes a short call, and returns its value. */
  call<Name extends keyof Calls & string>(
    name: Name,
    request: Sent<Calls[Name]["request"]>,
    buffers: readonly ArrayBufferView[] = [],
  ): Calls[Name]["value"] {
    return this.exchange(name, request, buffers).value;
  }

  /** Makes a short call whose answer has bulk data. The library may read and write `buffers`. */
  exchange<Name extends keyof Calls & string>(
    name: Name,
    request: Sent<Calls[Name]["request"]>,
    buffers: readonly ArrayBufferView[] = [],
  ): Reply<Calls[Name]["value"]> {
    const symbols = open(this.#name);
    // Timers poll windows and sound, and nothing would catch their refusal.
    if (this.#name === "geometry") Library.beforeCall?.(name);
    const text = encoder.encode(`${name} ${JSON.stringify(request)}`);
    try {
      return readAnswer(symbols, symbols.billet_call(text, text.length, spansOf(buffers), buffers.length, null));
    } catch (error) {
      throw explained(error, request);
    }
  }

  /** Runs a long call on another thread. */
  async job<Name extends keyof Calls & string>(
    name: Name,
    request: Sent<Calls[Name]["request"]>,
    { signal, onProgress }: JobOptions = {},
    buffers: readonly ArrayBufferView[] = [],
  ): Promise<Reply<Calls[Name]["value"]>> {
    const symbols = cached(this.#name) ?? await install(this.#name);
    if (signal?.aborted) throw new BilletError("aborted", "interrupted", { cause: signal.reason });
    const text = encoder.encode(`${name} ${JSON.stringify(request)}`);
    const state = new BigUint64Array(new ArrayBuffer(24));
    const cancel = (): void => void Atomics.store(state, 0, 1n);
    let listenerFault: { error: unknown } | undefined;
    const report = (): void => {
      try {
        const [done, total] = [Number(Atomics.load(state, 1)), Number(Atomics.load(state, 2))];
        if (total > 0 && !listenerFault) onProgress?.({ done, total });
      } catch (error) {
        listenerFault = { error };
        cancel();
      }
    };
    const timer = onProgress && setInterval(report, POLL_MS);
    const spans = spansOf(buffers);
    const held = [...buffers, text, state, ...(spans ? [spans] : [])];
    signal?.addEventListener("abort", cancel);
    pinned.add(held);
    try {
      const answer = await symbols.billet_start(text, text.length, spans, buffers.length, state);
      const reply = readAnswer<Calls[Name]["value"]>(symbols, answer);
      report();
      if (listenerFault) throw listenerFault.error;
      return reply;
    } catch (error) {
      throw listenerFault ? listenerFault.error : explained(error, request);
    } finally {
      pinned.delete(held);
      signal?.removeEventListener("abort", cancel);
      if (timer !== undefined) clearInterval(timer);
    }
  }
}

/** JSON spells a number that is not finite as null, which is then what the library complains of. */
function explained(error: unknown, request: unknown): unknown {
  if (!(error instanceof BilletError && error.message.includes("invalid type: null"))) return error;
  let [found, field] = ["", "a value"];
  JSON.stringify(request, (key, value: unknown) => {
    if (/^\D/.test(key)) field = key;
    if (typeof value === "number" && !Number.isFinite(value)) {
      found ||= `${field} must be a finite number, not ${value}`;
    }
    return value;
  });
  return found ? new BilletError("invalid-argument", error.message.replace(/invalid type: null.*/, found)) : error;
}

function open(name: LibraryName): Symbols {
  const known = cached(name);
  if (known) return known;
  const location = locate(name);
  installLibrarySync(location.remote!);
  return link(name, location);
}

async function install(name: LibraryName): Promise<Symbols> {
  const location = locate(name);
  await installLibrary(location.remote!);
  return link(name, location);
}

/** The library, unless it belongs to a URL import and has yet to be installed. */
function cached(name: LibraryName): Symbols | undefined {
  const known = opened.get(name);
  if (known) return known;
  const location = locate(name);
  try {
    return link(name, location);
  } catch (error) {
    if (!location.remote || (error as BilletError).code === "permission") throw error;
  }
}

function locate(name: LibraryName): LibraryLocation {
  try {
    return locateLibrary(name);
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotCapable)) throw cause;
    throw new BilletError("permission", `cannot find Billet's cache: ${cause.message}`, { cause });
  }
}

function link(name: LibraryName, { path, advice }: LibraryLocation): Symbols {
  let symbols: Symbols;
  try {
    // Reading an answer takes the whole permission, and not only that for the library's path.
    Deno.UnsafePointer.of(new Uint8Array(1));
    symbols = openForGood(path, SYMBOLS).symbols;
  } catch (cause) {
    if (cause instanceof Deno.errors.NotCapable) {
      throw new BilletError("permission", `Billet's ${name} library needs Deno's --allow-ffi flag, with no path`, {
        cause,
      });
    }
    const reason = cause instanceof Error ? cause.message.split("\n")[0] : String(cause);
    const fix = reason.includes("libasound") ? "install ALSA (Debian: libasound2; Fedora: alsa-lib)" : advice;
    throw new BilletError("library", `cannot load the ${name} library; ${fix} (${reason})`, { cause });
  }
  if (symbols.billet_abi_version() !== ABI_VERSION) {
    throw new BilletError("library", `${path} belongs to another release of Billet; ${advice}`);
  }
  opened.set(name, symbols);
  return symbols;
}

function spansOf(buffers: readonly ArrayBufferView[]): BigUint64Array<ArrayBuffer> | null {
  if (buffers.length === 0) return null;
  const spans = new BigUint64Array(2 * buffers.length);
  buffers.forEach((view, index) => {
    // Asking for `buffer` moves a small array off V8's heap, so that its address holds.
    const bytes = new Uint8Array(view.buffer as ArrayBuffer, view.byteOffset, view.byteLength);
    spans[2 * index] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes));
    spans[2 * index + 1] = BigInt(view.byteLength);
  });
  return spans;
}

function readAnswer<Value>(symbols: Symbols, answer: Deno.PointerValue): Reply<Value> {
  try {
    const head = new Deno.UnsafePointerView(answer!);
    const spans = new Deno.UnsafePointerView(head.getPointer(8)!);
    const parts: ArrayBuffer[] = [];
    for (let index = 0, count = head.getUint32(4); index < count; index++) {
      const part = new ArrayBuffer(Number(spans.getBigUint64(16 * index + 8)));
      if (part.byteLength > 0) Deno.UnsafePointerView.copyInto(spans.getPointer(16 * index)!, part);
      parts.push(part);
    }
    const json: unknown = JSON.parse(decoder.decode(parts.shift()));
    if (head.getUint32(0) === 0) return { value: json as Value, buffers: parts };
    const { code, message } = json as { code: BilletErrorCode; message: string };
    throw new BilletError(code, message);
  } finally {
    symbols.billet_free(answer);
  }
}
