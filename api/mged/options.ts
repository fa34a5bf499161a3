import type { CommandContext } from "../tcl/command.ts";

/** A command's words, taken apart. */
export interface Options {
  /** Each flag that was given, by its letter, with its value or else the empty string. */
  flags: Map<string, string>;
  /** The words after the flags. */
  operands: string[];
}

/**
 * Reads leading flags as C's `getopt` does: in `letters`, a colon follows each that takes a value. `long` gives the
 * letter for each `--name`. A negative number or a lone `-` is an operand. Fails with the usage if a flag is unknown or
 * there are fewer than `least` operands.
 */
export function readOptions(
  words: readonly string[],
  context: CommandContext,
  letters: string,
  { least = 0, most = Infinity, long = {} }: { least?: number; most?: number; long?: Record<string, string> } = {},
): Options {
  const flags = new Map<string, string>();
  let at = 0;
  while (at < words.length && /^-[^\d.]/.test(words[at])) {
    let word = words[at++];
    if (word === "--") break;
    const [, name, value = ""] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (name !== undefined) {
      if (!Object.hasOwn(long, name)) throw context.usageError(`unknown option --${name}`);
      word = `-${long[name]}${value}`;
    }
    for (let place = 1; place < word.length; place++) {
      const letter = word[place];
      if (letter === ":" || !letters.includes(letter)) throw context.usageError(`unknown option -${letter}`);
      if (!letters.includes(`${letter}:`)) flags.set(letter, "");
      else {
        const given = word.slice(place + 1) || words[at++];
        if (given === undefined) throw context.usageError(`${words[at - 2]} needs a value`);
        flags.set(letter, given);
        break;
      }
    }
  }
  const operands = words.slice(at);
  if (operands.length < least || operands.length > most) throw context.usageError();
  return { flags, operands };
}
