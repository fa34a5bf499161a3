import type { Journal } from "./console.ts";

const encoder = new TextEncoder();

/** Appends typed lines to a file that `source` can replay. */
export class JournalFile implements Journal {
  readonly #file: Deno.FsFile;
  readonly #delays: boolean;
  #lastEndedMs: number | undefined;

  /** With `delays`, the time between lines is recorded too. */
  constructor(path: string, delays: boolean) {
    this.#file = Deno.openSync(path, { append: true, create: true });
    this.#delays = delays;
  }

  record(line: string, succeeded: boolean, startedMs: number): void {
    const lastEndedMs = this.#lastEndedMs;
    this.#lastEndedMs = performance.now();
    // The first line is the one that started the journal.
    if (lastEndedMs === undefined && /^\s*journal\s/.test(line)) return;
    const pause = Math.max(0, Math.round(1000 * (startedMs - (lastEndedMs ?? startedMs))));
    const delay = this.#delays ? `delay ${Math.floor(pause / 1e6)} ${pause % 1e6}\n` : "";
    const bytes = encoder.encode(`${delay}${succeeded ? line : line.replace(/^/gm, "# ")}\n`);
    for (let sent = 0; sent < bytes.length;) sent += this.#file.writeSync(bytes.subarray(sent));
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }
}
