import { BilletError } from "../../../ffi/billet_error.ts";

/** Things that a script holds by a name that was given to it. */
export class Handles<Value> {
  readonly #prefix: string;
  readonly #values = new Map<string, Value>();
  #count = 0;

  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  add(value: Value): string {
    const handle = `${this.#prefix}${++this.#count}`;
    this.#values.set(handle, value);
    return handle;
  }

  get(handle: string): Value {
    const value = this.#values.get(handle);
    if (value === undefined) throw new BilletError("not-found", `"${handle}" is not an open ${this.#prefix} handle`);
    return value;
  }

  close(handle: string): void {
    this.get(handle);
    this.#values.delete(handle);
  }
}
