import process from "node:process";
import { createInterface, type Interface } from "node:readline";
import { PassThrough } from "node:stream";
import type { Shell } from "../../api/shell/mod.ts";
import { write } from "../support/output.ts";
import { CancelledLine, type LineReader } from "./line_reader.ts";

const HISTORY_SIZE = 1000;

/**
 * The line editor. It reads the keyboard only while it shows a prompt, so that an editor, a subshell or Tcl's `gets`
 * has the terminal to itself while a command runs.
 */
export class Terminal implements LineReader {
  /** What gives history and completion. */
  shell: Shell | undefined;
  readonly #decoder = new TextDecoder();
  #editor: Interface | undefined;
  #typedAhead = "";
  #completing: Promise<void> | undefined;

  async read(prompt: string): Promise<string | undefined> {
    const keys = new PassThrough();
    const lines = prompt.split("\n");
    const editor = this.#editor = createInterface({
      input: keys,
      output: process.stdout,
      terminal: true,
      prompt: lines.pop(),
      history: this.shell?.history.slice(-HISTORY_SIZE).flatMap((entry) => entry.split("\n")).reverse(),
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, found: [string[], string]) => void) => {
        this.#completing = this.#complete(line).then((found) => done(null, found));
      },
    });
    let ending: { line?: string; cancelled?: boolean } | undefined;
    editor.on("line", (line) => ending = { line });
    editor.on("SIGINT", () => ending = { cancelled: true });
    editor.on("SIGTSTP", () => this.#suspend());
    editor.on("close", () => ending ??= {});
    try {
      Deno.stdin.setRaw(true);
      for (const line of lines) write(`${line}\n`);
      editor.prompt();
      while (!ending) {
        const typed = await this.#nextKeys();
        if (typed === undefined) break;
        keys.emit("data", typed);
        await this.#completing;
      }
    } finally {
      this.release();
    }
    if (ending?.line === undefined) write(ending?.cancelled ? "^C\n" : "\n");
    if (ending?.cancelled) throw new CancelledLine();
    return ending?.line;
  }

  /** Prints above the line being typed. */
  show(text: string, stream: "stdout" | "stderr"): void {
    if (!this.#editor) return void process[stream].write(text);
    write("\r\x1b[K");
    process[stream].write(text.replace(/\n?$/, "\n"));
    this.#editor.prompt(true);
  }

  /** Gives the terminal its usual settings back. */
  release(): void {
    if (!this.#editor) return;
    this.#editor.close();
    this.#editor = undefined;
    Deno.stdin.setRaw(false);
  }

  /** The keys typed so far, up to the first that can end the line. */
  async #nextKeys(): Promise<string | undefined> {
    if (this.#typedAhead === "") {
      const chunk = new Uint8Array(4096);
      const count = await Deno.stdin.read(chunk);
      if (count === null) return undefined;
      this.#typedAhead = this.#decoder.decode(chunk.subarray(0, count), { stream: true });
    }
    // deno-lint-ignore no-control-regex
    const [keys] = /^[^\r\n\x03\x04]*(\r\n|[^])?/.exec(this.#typedAhead)!;
    this.#typedAhead = this.#typedAhead.slice(keys.length);
    return keys;
  }

  async #complete(line: string): Promise<[string[], string]> {
    if (!this.shell || line.trim() === "") return [[], line];
    const { candidates, word } = await this.shell.complete(line);
    return [candidates, word];
  }

  #suspend(): void {
    Deno.stdin.setRaw(false);
    Deno.kill(0, "SIGTSTP");
    Deno.stdin.setRaw(true);
    this.#editor?.prompt(true);
  }
}
