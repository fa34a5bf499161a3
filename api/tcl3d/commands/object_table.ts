import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import type { CommandContext, CommandResult, TclHost } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import { arityOf } from "./declare.ts";

/** A method of an object command: its arguments as in a usage line, and what it does. */
export type Method<Value> = readonly [
  usage: string,
  run: (value: Value, args: string[], context: CommandContext) => CommandResult | Promise<CommandResult>,
];

/** Values that a script knows by name. Each name is also a command, whose methods include `delete`. */
export class ObjectTable<Value> {
  readonly #values = new Map<string, Value>();
  readonly #tcl: TclHost;
  readonly #kind: string;
  readonly #methods: Readonly<Record<string, Method<Value>>>;
  #serial = 0;

  constructor(tcl: TclHost, kind: string, methods: Readonly<Record<string, Method<Value>>>) {
    [this.#tcl, this.#kind, this.#methods] = [tcl, kind, methods];
  }

  get names(): string[] {
    return [...this.#values.keys()];
  }

  /** Names a value, and returns the name. */
  add(value: Value, name: string = this.#freeName()): string {
    const methods = { ...this.#methods, delete: ["", () => this.delete(name)] as const };
    this.delete(name);
    this.#tcl.register({
      name,
      usage: Object.entries(methods).map(([method, [usage]]) => `${method} ${usage}`).join("\n"),
      run: ([method, ...args], context) => runMethod(methods, method, value, args, context),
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

/** Runs a method by name, after checking the number of arguments against its usage. */
export function runMethod<Value>(
  methods: Readonly<Record<string, Method<Value>>>,
  name: string | undefined,
  value: Value,
  args: string[],
  context: CommandContext,
): CommandResult | Promise<CommandResult> {
  if (name === undefined || !Object.hasOwn(methods, name)) throw context.usageError(name && `unknown method "${name}"`);
  const [usage, run] = methods[name];
  const [least, most = Infinity] = arityOf(usage);
  if (args.length < least || args.length > most) throw invalid(`Usage: ${context.name} ${name} ${usage}`.trimEnd());
  return run(value, args, context);
}

async function commandExists(name: string, context: CommandContext): Promise<boolean> {
  return await context.evaluate(formatList(["::namespace", "which", "-command", name]), { global: true }) !== "";
}
