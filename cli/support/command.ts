/** How a subcommand declares its arguments, flags and action, in no parser's terms. */

/** Turns a flag's text into its value. `earlier` is the value so far, for a flag that may be repeated. */
export type ValueParser = (text: string, earlier: never) => unknown;

/** What a value parser throws, with a sentence that says what the value must be. */
export class InvalidValue extends Error {}

export interface Argument {
  /** `<required>`, `[optional]` or `[many...]`. */
  usage: string;
  description: string;
  choices?: string[];
}

export interface Flag {
  /** As in `-o, --output <file>`. */
  usage: string;
  /** A flag with none is left out of the help. */
  description: string;
  parse?: ValueParser;
  /** Its parser gathers the values of a repeated flag, as `collect` does. Other flags keep the last, with a warning. */
  repeats?: boolean;
  fallback?: unknown;
  choices?: string[];
  /** The name of a flag that may not be given with this one. */
  conflicts?: string;
  /** Values that this flag gives to others that are not given. */
  implies?: Record<string, unknown>;
}

/** One subcommand. Its action takes a value for each argument, and then the flags by their names in camel case. */
export class Command {
  readonly arguments: Argument[] = [];
  readonly flags: Flag[] = [];
  /** Follows the list of flags in the help. */
  epilogue = "";
  /** Whether everything from the first argument on is an argument, even if it looks like a flag. */
  flagsComeFirst = false;
  run: (...values: never[]) => unknown = () => {};

  constructor(readonly name: string, readonly summary: string) {}

  argument(usage: string, description: string, choices?: string[]): this {
    this.arguments.push({ usage, description, choices });
    return this;
  }

  option(usage: string, description: string, parse?: ValueParser, fallback?: unknown): this {
    return this.flag({ usage, description, parse, fallback });
  }

  flag(flag: Flag): this {
    this.flags.push(flag);
    return this;
  }

  helpText(text: string): this {
    this.epilogue = text;
    return this;
  }

  passThrough(): this {
    this.flagsComeFirst = true;
    return this;
  }

  action(run: Command["run"]): void {
    this.run = run;
  }
}

/** The value parser of a flag that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Whether repeating the flag would drop a value. */
export function keepsLast({ usage, parse, repeats }: Flag): boolean {
  return usage.includes("<") && !(repeats || parse === collect || parse?.length === 2);
}
