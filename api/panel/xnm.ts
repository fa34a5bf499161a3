/** xnm, the notation of GemTcl's panel files: nested tables, arrays, strings and raw bytes. */
import { BilletError } from "../../ffi/billet_error.ts";
import { decodeNarrowText, decodeText, markedUtf16 } from "../support/decode_text.ts";

/** A value of xnm. Numbers are strings, as they were written. */
export type XnmValue = string | Uint8Array | XnmValue[] | XnmTable;

/** A table of xnm, in the order of the text. A whole document is one. */
export type XnmTable = Map<string, XnmValue>;

/** The comments above an item, and the one after it on its line, each with its `#`. */
export interface Remarks {
  above: string[];
  beside?: string;
}

/** The comments of each table and array: by key or index, and under `null` those that follow its last item. */
export type XnmComments = WeakMap<XnmTable | XnmValue[], Map<string | number | null, Remarks>>;

/** A document with its comments. */
export interface XnmDocument {
  table: XnmTable;
  comments: XnmComments;
}

const MAX_DEPTH = 200;
const SPACE = " \t\r\n\f\v";
const PUNCTUATION = "{}[]<>=:#\"',;";
const encoder = new TextEncoder();

/** Works on bytes, since `<size=>N>` counts bytes and they need not be text. */
class Parser {
  readonly comments: XnmComments = new WeakMap();
  readonly #bytes: Uint8Array;
  /** The comments that no item has taken yet. */
  readonly #passed: { text: string; startsLine: boolean }[] = [];
  #at: number;
  #depth = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#at = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  }

  /** Reads assignments up to `close`, which is empty for the end of the text. */
  table(close: string): XnmTable {
    const table: XnmTable = new Map();
    this.#until(table, close, () => {
      const key = this.#string("a key");
      const separator = this.#next();
      if (separator === "" || !"=:>".includes(separator)) this.#expected(`"=>" after the key "${key}"`);
      this.#at++;
      if (separator === "=" && this.#peek() === ">") this.#at++;
      table.set(key, this.#value());
      return key;
    });
    return table;
  }

  /** `readItem` gives the key or the index of what it has read. */
  #until(holder: XnmTable | XnmValue[], close: string, readItem: () => string | number): void {
    const start = this.#at - 1;
    if (++this.#depth > MAX_DEPTH) this.#fail(`values nest more than ${MAX_DEPTH} deep`, start);
    const remarks = new Map<string | number | null, Remarks>();
    this.comments.set(holder, remarks);
    for (let last: Remarks | undefined, key: string | number | null = ""; key !== null;) {
      const next = this.#next();
      if (next === "" && close !== "") this.#fail(`the closing "${close}" is missing`, start);
      if (last && this.#passed[0]?.startsLine === false) last.beside = this.#passed.shift()!.text;
      const above = this.#passed.splice(0).map(({ text }) => text);
      key = next === close ? null : readItem();
      const { above: earlier = [], beside = [] } = remarks.get(key) ?? {};
      remarks.set(key, last = { above: earlier.concat(beside, above) });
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
    this.#until(items, "]", () => items.push(this.#value()) - 1);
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
    for (let startsLine = false;; this.#at++) {
      if (this.#peek() === "#") {
        const start = this.#at;
        while (!"\r\n".includes(this.#peek())) this.#at++;
        this.#passed.push({ text: decodeNarrowText(this.#bytes.subarray(start, this.#at)).trimEnd(), startsLine });
      }
      const next = this.#peek();
      if (next === "" || !SPACE.includes(next)) return next;
      startsLine ||= next === "\n" || next === "\r";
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
  return parseDocument(source).table;
}

/** As {@linkcode parseXnm}, with the comments. */
export function parseDocument(source: string | Uint8Array): XnmDocument {
  const text = typeof source !== "string" && markedUtf16(source) ? decodeText(source) : source;
  const parser = new Parser(typeof text === "string" ? encoder.encode(text) : text);
  return { table: parser.table(""), comments: parser.comments };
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
  return formatWithComments(root, new WeakMap());
}

/** As {@linkcode formatXnm}, with comments. */
export function formatWithComments(root: XnmValue, comments: XnmComments): Uint8Array {
  const parts = [...root instanceof Map ? items(root, "", comments) : pieces(root, "", comments)]
    .map((part) => typeof part === "string" ? encoder.encode(part) : part);
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

function* items(holder: XnmTable | XnmValue[], indent: string, comments: XnmComments): Generator<string | Uint8Array> {
  const remarks = comments.get(holder);
  const above = (key: string | number | null): string[] =>
    remarks?.get(key)?.above.map((text) => `${indent}${text}\n`) ?? [];
  for (const [key, value] of holder.entries()) {
    yield* above(key);
    yield typeof key === "number" ? indent : `${indent}${/^[\w-][\w.+-]*$/.test(key) ? key : quote(key)} => `;
    yield* pieces(value, indent, comments);
    const beside = remarks?.get(key)?.beside;
    yield beside ? `  ${beside}\n` : "\n";
  }
  yield* above(null);
}

function* pieces(value: XnmValue, indent: string, comments: XnmComments): Generator<string | Uint8Array> {
  if (typeof value === "string") {
    yield /^-?\d+(\.\d+)?$/.test(value) ? value : quote(value);
  } else if (value instanceof Uint8Array) {
    yield* [`<size=>${value.length}>`, value];
  } else {
    const [open, close] = value instanceof Map ? "{}" : "[]";
    yield `${open}\n`;
    yield* items(value, `${indent}  `, comments);
    yield `${indent}${close}`;
  }
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
