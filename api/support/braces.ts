import { BilletError } from "../../ffi/billet_error.ts";

const MOST_CHARACTERS = 10_000_000;

/** The patterns that one with choices stands for: `{a,b}.r` gives `a.r` and `b.r`. A backslash protects a brace. */
export function choicesOf(pattern: string): string[] {
  const waiting = [pattern], found: string[] = [];
  let room = MOST_CHARACTERS;
  for (let text; (text = waiting.pop()) !== undefined;) {
    const choice = /(?<!\\)\{([^{}]*)\}/.exec(text);
    if (!choice) found.push(text);
    else {
      const [before, after] = [text.slice(0, choice.index), text.slice(choice.index + choice[0].length)];
      for (const option of choice[1].split(",").reverse()) {
        room -= before.length + option.length + after.length + 1;
        if (room < 0) {
          throw new BilletError("limit", `the choices of a pattern spell over ${MOST_CHARACTERS} characters`);
        }
        waiting.push(before + option + after);
      }
    }
  }
  return found;
}
