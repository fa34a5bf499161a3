/** xnm, the notation of GemTcl's panel files: nested tables, arrays, strings and raw bytes. */
import { BilletError } from "../../ffi/billet_error.ts";
import { decodeNarrowText, decodeText, markedUtf16 } from "../support/decode_text.ts";

/** A value of xnm. Numbers are strings, as they were written. */
export type XnmValue = string | Uint8Array | XnmValue[] | XnmTable;

/** A table of xnm, in the order of the text. A whole document is one. */
export type XnmTable = Map<string, XnmValue>;

const MAX_DEPTH = 200;
const SPACE = " \t\r\n\f\v";
const PUNCTUATION = "{}[]<>=:#\"',;";
const encoder = new TextEncoder();

/** Works on bytes, since `<size=>N>` counts bytes and they need not be text. */
class Parser {
  readonly #bytes: Uint8Array;
  #at: number;
  #depth = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#at = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  }

  /** Reads assignments up to `close`, which is empty for the end of the text. */
  table(close: string): XnmTable {
    const table: XnmTable = new Map();
    this.#until(close, () => {
      const key = this.#string("a key");
      const separator = this.#next();
      if (separator === "" || !"=:>".includes(separator)) this.#expected(`"=>" after the key "${key}"`);
      this.#at++;
      if (separator === "=" && this.#peek() === ">") this.#at++;
      table.set(key, this.#value());
    });
    return table;
  }

  #until(close: string, readItem: () => void): void {
    const start = this.#at - 1;
    if (++this.#depth > MAX_DEPTH) this.#fail(`values nest more than ${MAX_DEPTH} deep`, start);
    for (let next = this.#next(); next !== close; next = this.#next()) {
      if (next === "") this.#fail(`the closing "${close}" is missing`, start);
      readItem();
    }
    this.#at++;
    this.#depth--;
  }

  #value(): XnmValue {
    const open = this.#next();
    if (open !== "{" && open !== "[" && open !== "<") return this.#string("a value");
    this.#at++;
    if (open === "{") return this.table("}");
    if (open === "<") return this.#binary();
    const items: XnmValue[] = [];
    this.#until("]", () => items.push(this.#value()));
    return items;
  }

  #binary(): Uint8Array {
    const start = this.#at - 1;
    const size = this.table(">").get("size");
    if (typeof size !== "string" || !/^\d+$/.test(size)) this.#fail("raw bytes need a size, as in <size=>4>", start);
    const left = this.#bytes.length - this.#at;
    if (Number(size) > left) this.#fail(`${size} raw bytes are announced, but ${left} follow`, start);
    return this.#bytes.slice(this.#at, this.#at += Number(size));
  }

  #string(what: string): string {
    const first = this.#next();
    const start = this.#at;
    const quoted = first === '"' || first === "'";
    if (quoted) this.#at++;
    else if (PUNCTUATION.includes(first)) this.#expected(what);
    const ends = quoted ? first : SPACE + PUNCTUATION;
    const text: number[] = [];
    for (; !ends.includes(this.#peek()); this.#at++) {
      if (this.#peek() === "\\" && this.#at + 1 < this.#bytes.length) this.#at++;
      text.push(this.#bytes[this.#at]);
    }
    if (quoted && this.#at++ >= this.#bytes.length) this.#fail(`the closing ${first} is missing`, start);
    return decodeNarrowText(Uint8Array.from(text));
  }

  /** The current character, or the empty string at the end, which every string "includes". */
  #peek(): string {
    return this.#at < this.#bytes.length ? String.fromCharCode(this.#bytes[this.#at]) : "";
  }

  /** Passes over white space and comments, and peeks. */
  #next(): string {
    for (let inComment = false;; this.#at++) {
      const next = this.#peek();
      inComment = next === "#" || (inComment && next !== "\n" && next !== "\r");
      if (next === "" || !(inComment || SPACE.includes(next))) return next;
    }
  }

  #expected(what: string): never {
    this.#fail(`expected ${what}, found ${this.#peek() === "" ? "the end" : `"${this.#peek()}"`}`, this.#at);
  }

  #fail(message: string, at: number): never {
    const lines = decodeNarrowText(this.#bytes.subarray(0, at)).split(/\r\n?|\n/);
    const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    throw new BilletError("format", `xnm syntax error at ${place}: ${message}`);
  }
}

/**
 * Parses xnm. Pass bytes if the document may hold raw bytes that are not UTF-8.
 *
 * @example
 * ```ts
 * parseXnm("name => Lamp  sizes => [1 2]").get("sizes"); // ["1", "2"]
 * ```
 */
export function parseXnm(source: string | Uint8Array): XnmTable {
  const text = typeof source !== "string" && markedUtf16(source) ? decodeText(source) : source;
  return new Parser(typeof text === "string" ? encoder.encode(text) : text).table("");
}

/** The value at a path such as `buttons:[0]:label` or `buttons/[0]/label`. The empty path is `root` itself. */
export function xnmAt(root: XnmValue, path: string): XnmValue | undefined {
  let value: XnmValue | undefined = root;
  for (const step of path.split(/[:/]|(?=\[\d+\])/).filter(Boolean)) {
    const index = /^\[(\d+)\]$/.exec(step);
    if (index) value = Array.isArray(value) ? value[Number(index[1])] : undefined;
    else value = value instanceof Map ? value.get(step) : undefined;
  }
  return value;
}

/** Writes a value as xnm, a table as a whole document. The result is UTF-8 text unless it holds raw bytes. */
export function formatXnm(root: XnmValue): Uint8Array {
  const parts = [...root instanceof Map ? assignments(root, "") : pieces(root, "")]
    .map((part) => typeof part === "string" ? encoder.encode(part) : part);
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

function* assignments(table: XnmTable, indent: string): Generator<string | Uint8Array> {
  for (const [key, value] of table) {
    yield `${indent}${/^[\w-][\w.+-]*$/.test(key) ? key : quote(key)} => `;
    yield* pieces(value, indent);
    yield "\n";
  }
}

function* pieces(value: XnmValue, indent: string): Generator<string | Uint8Array> {
  if (typeof value === "string") {
    yield /^-?\d+(\.\d+)?$/.test(value) ? value : quote(value);
  } else if (value instanceof Uint8Array) {
    yield* [`<size=>${value.length}>`, value];
  } else if (value instanceof Map) {
    yield* ["{\n", ...assignments(value, `${indent}  `), `${indent}}`];
  } else {
    yield "[\n";
    for (const item of value) yield* [`${indent}  `, ...pieces(item, `${indent}  `), "\n"];
    yield `${indent}]`;
  }
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
