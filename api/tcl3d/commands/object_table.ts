import { BilletError } from "../../../ffi/billet_error.ts";
import type { CommandContext, TclHost } from "../../tcl/command.ts";
import { method, type Methods, subcommands } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";

/** Values that a script knows by name. Each name is also a command, whose methods include `delete`. */
export class ObjectTable<Value> {
  readonly #values = new Map<string, Value>();
  readonly #tcl: TclHost;
  readonly #kind: string;
  readonly #methods: Methods<Value>;
  #serial = 0;

  constructor(tcl: TclHost, kind: string, methods: Methods<Value>) {
    [this.#tcl, this.#kind, this.#methods] = [tcl, kind, methods];
  }

  get names(): string[] {
    return [...this.#values.keys()];
  }

  /** Names a value, and returns the name. */
  add(value: Value, name: string = this.#freeName()): string {
    const methods = { ...this.#methods, delete: method("", () => this.delete(name)) };
    this.delete(name);
    this.#tcl.register({
      name,
      ...subcommands(() => value, methods),
      onDelete: () => void (this.#values.get(name) === value && this.#values.delete(name)),
    });
    this.#values.set(name, value);
    return name;
  }

  /** Like `add`, under a name of the script's choosing, which must not be that of some other command. */
  async addAs(name: string, value: Value, context: CommandContext): Promise<string> {
    if (!this.#values.has(name) && await commandExists(name, context)) {
      throw new BilletError("exists", `cannot name a ${this.#kind} "${name}": that is a command`);
    }
    return this.add(value, name);
  }

  get(name: string): Value {
    const value = this.#values.get(name);
    if (value === undefined) throw new BilletError("not-found", `there is no ${this.#kind} "${name}"`);
    return value;
  }

  delete(name: string): void {
    if (this.#values.delete(name)) this.#tcl.unregister(name);
  }

  /** The prefix keeps clear of the names that scripts give to their own procedures. */
  #freeName(): string {
    while (this.#values.has(`tcl3d_${this.#kind}${++this.#serial}`));
    return `tcl3d_${this.#kind}${this.#serial}`;
  }
}

async function commandExists(name: string, context: CommandContext): Promise<boolean> {
  return await context.evaluate(formatList(["::namespace", "which", "-command", name]), { global: true }) !== "";
}
