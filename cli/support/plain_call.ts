/**
 * Reads a command line that is plainly right. Commander takes about as long to load as most subcommands take to run, so
 * it is kept for the rest: help, mistakes, and flags that depend on each other.
 */
import { type Command, type Flag, InvalidValue, keepsLast } from "./command.ts";

/** The values for the command's action, exactly as Commander would give them, or nothing if Commander must decide. */
export function plainCall(command: Command, words: readonly string[]): unknown[] | undefined {
  if (command.flags.some(({ usage }) => usage.startsWith("--no-"))) return undefined;
  const values: Record<string, unknown> = {};
  for (const flag of command.flags) if (flag.fallback !== undefined) values[keyOf(flag)] = flag.fallback;
  const [rest, given]: string[][] = [[...words], []];
  const seen = new Set<Flag>();
  while (rest.length > 0) {
    if (!rest[0].startsWith("-")) given.push(...rest.splice(0, command.flagsComeFirst ? rest.length : 1));
    else if (!takeFlag(command, rest, values, seen)) return undefined;
  }
  const parameters = command.arguments.map(({ usage, choices }) => {
    if (choices || usage.startsWith("<") && given.length === 0) return null;
    return usage.includes("...") ? given.splice(0) : given.shift();
  });
  return given.length > 0 || parameters.includes(null) ? undefined : [...parameters, values];
}

/** Moves the flag at the head of `rest`, and its value, into `values`, if it is plainly right. */
function takeFlag(command: Command, rest: string[], values: Record<string, unknown>, seen: Set<Flag>): boolean {
  const [, name, attached] = (rest[0].startsWith("--") ? /^([^=]*)=?(.*)/s : /^(.{0,2})(.*)/s).exec(rest[0])!;
  const flag = command.flags.find((flag) => namesOf(flag).includes(name));
  if (!flag || flag.choices || flag.conflicts || flag.implies || seen.has(flag)) return false;
  if (keepsLast(flag)) seen.add(flag);
  const [bare, takesValue] = [rest.shift() === name, flag.usage.includes("<")];
  const text = takesValue && bare ? rest.shift() : attached;
  if (text === undefined || !takesValue && !bare) return false;
  try {
    values[keyOf(flag)] = flag.parse ? flag.parse(text, values[keyOf(flag)] as never) : takesValue ? text : true;
    return true;
  } catch (error) {
    if (error instanceof InvalidValue) return false;
    throw error;
  }
}

function namesOf({ usage }: Flag): string[] {
  return usage.split(/,? /).filter((word) => word.startsWith("-"));
}

function keyOf(flag: Flag): string {
  return namesOf(flag).at(-1)!.replace(/^-+/, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}
