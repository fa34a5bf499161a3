import { writeAll } from "../files/mod.ts";
import type { OutputHandler } from "./command.ts";

const encoder = new TextEncoder();

/** Where an interpreter's output goes. */
export class Output {
  /** The end of the line, which is the process's standard output and error at first. */
  destination: OutputHandler = writeToProcess;
  /** May take what a command prints for itself, and says whether it did. */
  divert: ((text: string) => boolean) | undefined;
  readonly #watchers = new Set<OutputHandler>();

  /** Takes what a command prints. */
  write(text: string, stream: "stdout" | "stderr"): void {
    if (!this.divert?.(text)) this.deliver(text, stream);
  }

  /** Takes text that cannot be diverted. */
  deliver(text: string, stream: "stdout" | "stderr"): void {
    this.destination(text, stream);
    for (const watcher of this.#watchers) watcher(text, stream);
  }

  watch(watcher: OutputHandler): () => void {
    this.#watchers.add(watcher);
    return () => void this.#watchers.delete(watcher);
  }
}

/** Writes to the process's own stream. Gives false, and drops the text, if nobody reads it any more. */
export function writeToProcess(text: string, stream: "stdout" | "stderr"): boolean {
  try {
    writeAll(Deno[stream], encoder.encode(text));
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) return false;
    throw error;
  }
}
