import { BilletError } from "../../../ffi/billet_error.ts";
import type { TclHost } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";

/** The Tcl observers of one display's framebuffer. */
export class Observers {
  readonly #host: TclHost;
  readonly #subject: string;
  readonly #scripts = new Map<string, string>();
  #running = false;
  #pending = false;

  constructor(host: TclHost, subject: string) {
    this.#host = host;
    this.#subject = subject;
  }

  get names(): string[] {
    return [...this.#scripts.keys()];
  }

  attach(name: string, script = formatList([name, "update", this.#subject])): void {
    this.#scripts.set(name, script);
  }

  detach(name: string): void {
    if (!this.#scripts.delete(name)) throw new BilletError("not-found", `${this.#subject} has no observer "${name}"`);
  }

  clear(): void {
    this.#scripts.clear();
  }

  /** Runs every observer. Notices that come while they wait or run make one more round, however many they are. */
  async notify(): Promise<void> {
    this.#pending = true;
    if (this.#running) return;
    this.#running = true;
    while (this.#pending) {
      this.#pending = false;
      await Promise.all([...this.#scripts.values()].map((script) => this.#host.post(script)));
    }
    this.#running = false;
  }
}
