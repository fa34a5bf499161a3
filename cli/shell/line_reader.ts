import { encodingOf } from "../support/lines.ts";

/** The user has dropped the line being typed. */
export class CancelledLine extends Error {
  override message = "interrupted";
}

/** Where the lines of a session come from. */
export interface LineReader {
  /** Resolves to the next line, to `undefined` at the end of input, or rejects with {@linkcode CancelledLine}. */
  read(prompt: string): Promise<string | undefined>;
}

/** Reads piped standard input, in UTF-8 or, after its byte order mark, UTF-16. */
export class PipeReader implements LineReader {
  /** The number of the line last read, from 1. */
  lineNumber = 0;
  readonly #chunk = new Uint8Array(1 << 16);
  #decoder: TextDecoder | undefined;
  #lines: string[] = [];
  #partial = "";
  #ended = false;

  async read(): Promise<string | undefined> {
    while (this.#lines.length === 0 && !this.#ended) await this.#fill();
    const line = this.#lines.pop();
    if (line !== undefined) this.lineNumber++;
    return line;
  }

  async #fill(): Promise<void> {
    const count = await Deno.stdin.read(this.#chunk);
    this.#ended = count === null;
    const bytes = this.#chunk.subarray(0, count ?? 0);
    this.#decoder ??= new TextDecoder(encodingOf(bytes));
    const text = this.#partial + this.#decoder.decode(bytes, { stream: !this.#ended });
    // A carriage return at the very end may be half of a CRLF.
    const lines = text.split(this.#ended ? /\r\n?|\n/ : /\r\n|\r(?!$)|\n/);
    this.#partial = lines.pop()!;
    if (this.#ended && this.#partial !== "") lines.push(this.#partial);
    this.#lines = lines.reverse();
  }
}
