import { messageOf } from "../../../../ffi/billet_error.ts";
import type { JobOptions } from "../../../../ffi/library.ts";

/** Work in the background, whose result the viewer shows when there is one. Disposing of it cancels it. */
export class Task<Value> implements Disposable {
  value: Value | undefined;
  /** What it was started for. */
  readonly key: unknown;
  /** Resolves when it has ended, however it did. */
  readonly done: Promise<void>;
  readonly #stop = new AbortController();
  #failure: string | undefined;

  constructor(key: unknown, run: (job: JobOptions) => Promise<Value>, onDone: () => void) {
    const { signal } = this.#stop;
    this.key = key;
    this.done = run({ signal }).then((value) => this.value = value, (error) => this.#failure = messageOf(error))
      .then(() => signal.aborted ? this[Symbol.dispose]() : onDone());
  }

  /** While there is no value: what it is doing, or why it failed. */
  status(doing: string): string {
    return this.#failure ?? `${doing}...`;
  }

  [Symbol.dispose](): void {
    this.#stop.abort();
    (this.value as Partial<Disposable> | undefined)?.[Symbol.dispose]?.();
  }
}

/** Keeps a task if it is for this key, and else replaces it. With no key there is no task. */
export function taskFor<Key, Value>(
  task: Task<Value> | undefined,
  key: Key | undefined,
  run: (key: Key, job: JobOptions) => Promise<Value>,
  onDone: () => void,
): Task<Value> | undefined {
  if (task?.key === key) return task;
  task?.[Symbol.dispose]();
  return key === undefined ? undefined : new Task(key, (job) => run(key, job), onDone);
}
