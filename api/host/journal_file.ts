import { resolve } from "node:path";
import { writeOutput } from "../files/mod.ts";
import type { Journal } from "./console.ts";

/** Appends typed lines to a file that `source` can replay. */
export class JournalFile implements Journal {
  readonly #path: string;
  readonly #delays: boolean;
  #lastEndedMs: number | undefined;

  /** With `delays`, the time between lines is recorded too. */
  constructor(path: string, delays: boolean) {
    writeOutput(path, "", { append: true });
    // The script may change its folder.
    this.#path = resolve(path);
    this.#delays = delays;
  }

  record(line: string, succeeded: boolean, startedMs: number): void {
    const lastEndedMs = this.#lastEndedMs;
    this.#lastEndedMs = performance.now();
    // The first line is the one that started the journal.
    if (lastEndedMs === undefined && /^\s*journal\s/.test(line)) return;
    const pause = Math.max(0, Math.round(1000 * (startedMs - (lastEndedMs ?? startedMs))));
    const delay = this.#delays ? `delay ${Math.floor(pause / 1e6)} ${pause % 1e6}\n` : "";
    writeOutput(this.#path, `${delay}${succeeded ? line : line.replace(/^/gm, "# ")}\n`, { append: true });
  }
}
