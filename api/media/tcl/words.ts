/** Slots and scatter buffer lists as Tcl words. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import type { BufferPool } from "../buffers.ts";
import type { ScatterList } from "../scatter_list.ts";

/** The one of `names` that `word` is, or is the start of. `what` says what they are. */
export function choose<Name extends string>(word: string, names: readonly Name[], what: string): Name {
  const fitting = names.includes(word as Name) ? [word as Name] : names.filter((name) => name.startsWith(word));
  if (fitting.length === 1) return fitting[0];
  const problem = fitting.length > 1 ? "ambiguous" : "bad";
  throw new BilletError("invalid-argument", `${problem} ${what} "${word}": must be one of ${names.join(", ")}`);
}

/** Reads `-option value …`, with each option spelled out. */
export function optionPairs(words: readonly string[], names: readonly string[]): [option: string, value: string][] {
  return Array.from({ length: Math.ceil(words.length / 2) }, (_, pair) => {
    const [option, value] = [choose(words[2 * pair], names, "option"), words[2 * pair + 1]];
    if (value === undefined) throw new BilletError("invalid-argument", `value for "${option}" missing`);
    return [option, value];
  });
}

export function toNumber(word: string, what: string): number {
  const value = word.trim() === "" ? NaN : Number(word);
  if (!Number.isFinite(value)) throw new BilletError("invalid-argument", `${what} must be a number, not "${word}"`);
  return value;
}

export function toBoolean(word: string, what: string): boolean {
  if (/^(1|t(rue)?|y(es)?|on)$/i.test(word)) return true;
  if (/^(0|f(alse)?|no?|off)$/i.test(word)) return false;
  throw new BilletError("invalid-argument", `${what} must be true or false, not "${word}"`);
}

/** `{bufferid {type offset length} …} …` */
export function formatScatterList(list: ScatterList): string {
  return formatList(
    list.map(({ buffer, chunks }) => [buffer.id, ...chunks.map(({ type, offset, length }) => [type, offset, length])]),
  );
}

export function parseScatterList(text: string, pool: BufferPool): ScatterList {
  return parseList(text).map((element) => {
    const [id = "", ...chunks] = parseList(element);
    return {
      buffer: pool.get(id),
      chunks: chunks.map((chunk) => {
        const [type, ...numbers] = parseList(chunk);
        if (numbers.length !== 2) throw new BilletError("format", `a chunk is {type offset length}, not {${chunk}}`);
        return { type, offset: toNumber(numbers[0], "an offset"), length: toNumber(numbers[1], "a length") };
      }),
    };
  });
}
