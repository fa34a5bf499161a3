/** Tk's style of arguments: `-option value`, where a word may be shortened. */
import { invalid } from "../../ffi/billet_error.ts";

/** The one of `names` that `word` is, or is the start of. `what` says what they are. */
export function choose<Name extends string>(word: string, names: readonly Name[], what: string): Name {
  const fitting = names.includes(word as Name) ? [word as Name] : names.filter((name) => name.startsWith(word));
  if (fitting.length === 1) return fitting[0];
  throw invalid(`${fitting.length > 1 ? "ambiguous" : "bad"} ${what} "${word}": must be one of ${names.join(", ")}`);
}

/** Reads `-option value …`. Given the `names` that are allowed, each option is one of them, spelled out. */
export function optionPairs(words: readonly string[], names?: readonly string[]): [option: string, value: string][] {
  return Array.from({ length: Math.ceil(words.length / 2) }, (_, pair) => {
    const [word, value] = [words[2 * pair], words[2 * pair + 1]];
    if (!names && !word.startsWith("-")) throw invalid(`unknown option "${word}"`);
    const option = names ? choose(word, names, "option") : word;
    if (value === undefined) throw invalid(`value for "${option}" missing`);
    return [option, value];
  });
}
