import { matching } from "../geometry/search/glob.ts";
import { choicesOf } from "../support/braces.ts";

/** Those of some file names that match any pattern of Tcl's `glob`: `*`, `?`, `[a-z]`, `{a,b}` and backslash escapes. */
export function matchingFiles(patterns: readonly string[], names: string[]): Set<string> {
  // Listing a whole folder needs no native library.
  return patterns.includes("*")
    ? new Set(names)
    : matching(patterns.flatMap((pattern) => [...choicesOf(pattern)]).map(respelled), names);
}

/** In a set of Tcl's, `!`, `^`, `[:` and `\` mean themselves, and a range may run backwards. */
function respelled(pattern: string): string {
  const range = (_: string, from: string, to: string = from): string =>
    from <= to ? `\\${from}-\\${to}` : `\\${to}-\\${from}`;
  return pattern.toWellFormed().replace(/\\.|\[([^\]]+)\]|\[/gsu, (part, set?: string) => {
    return set ? `[${set.replace(/(.)(?:-(.))?/gsu, range)}]` : part === "[" ? "\\[" : part;
  });
}
