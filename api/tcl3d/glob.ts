import { choicesOf } from "../support/braces.ts";

/**
 * Whether a file name matches a pattern of Tcl's `glob`: `*`, `?`, `[a-z]`, `{a,b}` and backslash escapes. This is not
 * the language of patterns in a database, which has `[!a]` and no braces.
 */
export function matchesGlob(pattern: string, name: string): boolean {
  return choicesOf(pattern).some((choice) => matchesChoice(choice, name));
}

function matchesChoice(pattern: string, name: string): boolean {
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
