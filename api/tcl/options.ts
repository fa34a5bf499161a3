import type { CommandContext } from "./command.ts";

/** A command's words, taken apart. */
export interface Options {
  /** Each flag that was given, by its letter, with its value or else the empty string. */
  flags: Map<string, string>;
  /** The words after the flags. */
  operands: string[];
}

/** What a command takes besides its one-letter flags. */
export interface Grammar {
  /** The fewest operands. */
  least?: number;
  /** The most operands. */
  most?: number;
  /** The letter for each `--name`. */
  long?: Record<string, string>;
  /** Whether flags may follow operands. */
  anywhere?: boolean;
}

/**
 * Reads flags as C's `getopt` does: in `letters`, a colon follows each that takes a value. A negative number or a lone
 * `-` is an operand. Fails with the usage if a flag is unknown or the number of operands is wrong.
 */
export function readOptions(
  words: readonly string[],
  context: CommandContext,
  letters: string,
  { least = 0, most = Infinity, long = {}, anywhere = false }: Grammar = {},
): Options {
  const flags = new Map<string, string>();
  const early: string[] = [];
  let at = 0;
  while (at < words.length) {
    let word = words[at++];
    if (word === "--") break;
    if (!/^-[^\d.]/.test(word)) {
      early.push(word);
      if (anywhere) continue;
      break;
    }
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
  const operands = early.concat(words.slice(at));
  if (operands.length < least || operands.length > most) throw context.usageError();
  return { flags, operands };
}
