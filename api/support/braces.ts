/** The patterns that one with choices stands for: `{a,b}.r` gives `a.r` and `b.r`. A backslash protects a brace. */
export function* choicesOf(pattern: string): Generator<string> {
  const choice = /(?<!\\)\{([^{}]*)\}/.exec(pattern);
  if (!choice) return yield pattern;
  const [before, after] = [pattern.slice(0, choice.index), pattern.slice(choice.index + choice[0].length)];
  for (const option of choice[1].split(",")) yield* choicesOf(`${before}${option}${after}`);
}
