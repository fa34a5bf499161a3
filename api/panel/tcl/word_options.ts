import { BilletError } from "../../../ffi/billet_error.ts";
import type { CommandContext } from "../../tcl/command.ts";

/** Reads GemTcl's options: `switches` stand alone, and `valued` take the next word. A switch's value is empty. */
export function readWordOptions<Name extends string>(
  words: readonly string[],
  context: CommandContext,
  switches: readonly Name[],
  valued: readonly Name[],
): Partial<Record<Name, string>> {
  const options: Partial<Record<Name, string>> = {};
  for (let at = 0; at < words.length; at++) {
    const name = [...switches, ...valued].find((each) => `-${each}` === words[at]);
    if (name === undefined) throw context.usageError(words[at] === "-help" ? "" : `unknown option "${words[at]}"`);
    options[name] = switches.includes(name) ? "" : words[++at];
    if (options[name] === undefined) throw context.usageError(`-${name} needs a value`);
  }
  return options;
}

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
