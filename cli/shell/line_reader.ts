import { lineBatches } from "../../api/files/mod.ts";

/** The user has dropped the line being typed. */
export class CancelledLine extends Error {
  override message = "interrupted";
}

/** Where the lines of a session come from. */
export interface LineReader {
  /** Resolves to the next line, to `undefined` at the end of input, or rejects with {@linkcode CancelledLine}. */
  read(prompt: string): Promise<string | undefined>;
}

/** Reads piped standard input. */
export class PipeReader implements LineReader {
  /** The number of the line last read, from 1. */
  lineNumber = 0;
  readonly #batches = lineBatches(standardInput());
  #lines: string[] = [];

  async read(): Promise<string | undefined> {
    while (this.#lines.length === 0) {
      const { value, done } = await this.#batches.next();
      if (done) return undefined;
      this.#lines = value.reverse();
    }
    this.lineNumber++;
    return this.#lines.pop();
  }
}

/** Each chunk is valid until the next is asked for. */
async function* standardInput(): AsyncGenerator<Uint8Array> {
  const chunk = new Uint8Array(1 << 16);
  for (let count; (count = await Deno.stdin.read(chunk)) !== null;) yield chunk.subarray(0, count);
}
