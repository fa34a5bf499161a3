/**
 * The shared memory through which the main thread and Tcl's thread take turns.
 *
 * Tcl's thread always speaks first. The main thread answers with `Return`, or with a request that Tcl's thread answers
 * with `Done`; either may nest. A message is a kind, a number and some strings in Tcl's own form of UTF-8.
 */

/** The kinds of message. */
export const Kind = {
  /** From Tcl: run the command with this number on these words. */
  Call: 0,
  /** From Tcl: the event loop has reached an event that the main thread queued. */
  Event: 1,
  /** From Tcl: the command with this number is gone. */
  Deleted: 2,
  /** From Tcl: the request ended with this status, result and, after an error, return options. */
  Done: 3,
  /** To Tcl: the call ended with this result and, after an error, return options. */
  Return: 4,
  /** To Tcl: evaluate a script with these flags. */
  Evaluate: 5,
  /** To Tcl: commands' numbers, and then their names, each ended by NUL. An empty name deletes the command. */
  Define: 6,
  /** To Tcl: wait for one event and handle it. */
  HandleEvent: 7,
  /** To Tcl, in place of `Return`: end the thread once the stack has unwound. */
  Close: 8,
  /** To Tcl: forget a cancellation that has not yet stopped anything. */
  Reset: 9,
} as const;

/** One end of the mailbox. */
export const Side = { Tcl: 0, Host: 1 } as const;

const [TURN, HOST_ASLEEP, KIND, NUMBER, COUNT] = [0, 1, 2, 3, 4];
const HEADER_BYTES = 64;
const MAX_BYTES = 2 ** 31 - 1;
const SPINS = 20_000;
const SHORT_TEXT = 48;
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export class Mailbox {
  readonly memory: SharedArrayBuffer;
  readonly #side: number;
  readonly #splitsPairs: boolean;
  readonly #header: Int32Array;
  #bytes: Uint8Array;
  #offset = HEADER_BYTES;
  #count = 0;
  #misses = 0;
  #skips = 0;

  /** `splitsPairs` is for Tcl 8.6, which takes each half of a surrogate pair as a character. */
  constructor(
    side: number,
    splitsPairs: boolean,
    memory = new SharedArrayBuffer(1 << 16, { maxByteLength: MAX_BYTES }),
  ) {
    this.memory = memory;
    this.#splitsPairs = splitsPairs;
    this.#side = side;
    this.#header = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.#bytes = new Uint8Array(memory, 0, memory.byteLength);
  }

  get kind(): number {
    return this.#header[KIND];
  }

  get number(): number {
    return this.#header[NUMBER];
  }

  get count(): number {
    return this.#header[COUNT];
  }

  /** Blocks for at most `timeoutMs`. True when a message has come; its strings can then be read in order. */
  receive(timeoutMs: number): boolean {
    if (timeoutMs > 0 && !this.#spin()) Atomics.wait(this.#header, TURN, 1 - this.#side, timeoutMs);
    if (Atomics.load(this.#header, TURN) !== this.#side) return false;
    this.#offset = HEADER_BYTES;
    return true;
  }

  /** Starts a message. */
  begin(): void {
    this.#offset = HEADER_BYTES;
    this.#count = 0;
  }

  /** Hands the message to the other side. */
  send(kind: number, number: number): void {
    const header = this.#header;
    header[KIND] = kind;
    header[NUMBER] = number;
    header[COUNT] = this.#count;
    Atomics.store(header, TURN, 1 - this.#side);
    Atomics.notify(header, TURN);
  }

  /** Records whether the main thread needs a `postMessage` to see the next message. Returns the previous setting. */
  setHostAsleep(asleep: boolean): boolean {
    return Atomics.exchange(this.#header, HOST_ASLEEP, asleep ? 1 : 0) === 1;
  }

  /** Adds a string of `length` bytes to the message, for the caller to fill. */
  reserve(length: number): Uint8Array {
    this.#makeRoom(length);
    const start = this.#offset + 4;
    this.#finishString(length);
    return this.#bytes.subarray(start, start + length);
  }

  /** Adds a string. Tcl writes NUL in two bytes, and a surrogate in three. */
  write(text: string): void {
    this.#makeRoom(3 * text.length);
    const bytes = this.#bytes;
    const start = this.#offset + 4;
    let at = start;
    for (let index = 0; index < text.length; index++) {
      const unit = this.#splitsPairs ? text.charCodeAt(index) : text.codePointAt(index)!;
      if (unit > 0 && unit < 0x80) {
        bytes[at++] = unit;
        continue;
      }
      if (unit < 0x800) bytes[at++] = 0xc0 | unit >> 6;
      else {
        if (unit < 0x10000) bytes[at++] = 0xe0 | unit >> 12;
        else {
          bytes[at++] = 0xf0 | unit >> 18;
          bytes[at++] = 0x80 | unit >> 12 & 0x3f;
          index++;
        }
        bytes[at++] = 0x80 | unit >> 6 & 0x3f;
      }
      bytes[at++] = 0x80 | unit & 0x3f;
    }
    this.#finishString(at - start);
  }

  /** The bytes of the next string, valid until the next message. */
  readBytes(): Uint8Array {
    const length = this.#nextLength();
    return this.#bytes.subarray(this.#offset - length, this.#offset);
  }

  /** The next string. */
  read(): string {
    const length = this.#nextLength();
    const [start, end] = [this.#offset - length, this.#offset];
    if (length > SHORT_TEXT) {
      try {
        return strictDecoder.decode(this.#bytes.slice(start, end));
      } catch {
        // It holds a NUL or a surrogate.
      }
    }
    return decodeTclText(this.#bytes, start, end);
  }

  /**
   * Polls for a moment, since waking a thread costs more than most commands do. Polling in vain, as on a busy machine
   * or around slow commands, makes it poll ever more rarely.
   */
  #spin(): boolean {
    if (this.#skips > 0) {
      this.#skips--;
      return false;
    }
    for (let spin = 0; spin < SPINS; spin++) {
      if (Atomics.load(this.#header, TURN) !== this.#side) continue;
      this.#misses = 0;
      return true;
    }
    this.#misses = Math.min(this.#misses + 1, 10);
    this.#skips = (1 << this.#misses >> 1) - 1;
    return false;
  }

  #makeRoom(length: number): void {
    const needed = this.#offset + 4 + length;
    if (needed <= this.#bytes.length) return;
    if (needed > this.memory.byteLength) this.memory.grow(Math.max(needed, Math.min(2 * needed, MAX_BYTES)));
    this.#bytes = new Uint8Array(this.memory, 0, this.memory.byteLength);
  }

  #finishString(length: number): void {
    for (let byte = 0; byte < 4; byte++) this.#bytes[this.#offset++] = length >> 8 * byte;
    this.#offset += length;
    this.#count++;
  }

  #nextLength(): number {
    this.#makeRoom(0);
    let length = 0;
    for (let byte = 0; byte < 4; byte++) length |= this.#bytes[this.#offset + byte] << 8 * byte;
    this.#makeRoom(length);
    this.#offset += 4 + length;
    return length;
  }
}

function decodeTclText(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let at = start; at < end;) {
    let point = bytes[at++];
    const more = point < 0xc0 ? 0 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
    if (more === 0 || at + more > end) {
      text += String.fromCharCode(point);
      continue;
    }
    point &= 0x3f >> more;
    for (let index = 0; index < more; index++) point = point << 6 | bytes[at++] & 0x3f;
    text += String.fromCodePoint(Math.min(point, 0x10ffff));
  }
  return text;
}
