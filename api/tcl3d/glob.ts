/**
 * The patterns of Tcl's `glob`: `*`, `?`, `[a-z]`, `{a,b}` and backslash escapes. Those of a database are another
 * language, and are matched by the native library, which a program that only lists files has no permission to load.
 */
import { choicesOf } from "../support/braces.ts";

/** Those of some file names that match any of the patterns. */
export function matchingFiles(patterns: readonly string[], names: string[]): Set<string> {
  const choices = patterns.flatMap(choicesOf);
  return new Set(names.filter((name) => choices.some((choice) => matches(choice, name))));
}

function matches(pattern: string, name: string): boolean {
  const characters = [...name];
  // Whether the pattern so far matches the first n characters, for each n. Nothing is ever tried twice.
  let matched = [true, ...characters.map(() => false)];
  for (const part of pattern.match(/\\.|\[[^\]]+\]|./gsu) ?? []) {
    const first = matched.indexOf(true);
    if (first < 0) return false;
    matched = matched.map((_, n) =>
      part === "*" ? n >= first : n > 0 && matched[n - 1] && fits(part, characters[n - 1])
    );
  }
  return matched[characters.length];
}

function fits(part: string, character: string): boolean {
  if (part === "?") return true;
  if (!/^\[.+\]$/s.test(part)) return character === part.replace(/^\\(?=.)/s, "");
  return [...part.slice(1, -1).matchAll(/(.)(?:-(.))?/gsu)].some(([, from, to = from]) => {
    return (from <= character && character <= to) || (to <= character && character <= from);
  });
}
