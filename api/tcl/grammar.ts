/**
 * The one reader of a command's words. A grammar is written as a usage line is, with a kind after each colon:
 *
 *     [-a|-b] [-n step:integer] [--id pattern…] name:object [origin:point] [file…]
 *
 * Brackets hold what is optional, and `…` marks what repeats. A handler gets the value of each operand in turn, and
 * before those, if there are flags, an object of the flags that were given.
 */
import { invalid } from "../../ffi/billet_error.ts";
import { type Choices, type Expected, type Kind, kindOf, type Measured, type ValueOf } from "./kinds.ts";

type Without<Text extends string, Mark extends string> = Text extends `${infer A}${Mark}${infer B}`
  ? Without<`${A}${B}`, Mark>
  : Text;
type Value<Word extends string> = ValueOf<Without<Without<Without<Word, "[">, "]">, "…">>;
type Operand<Word extends string> = Word extends "" ? []
  : Word extends `${string}…${"" | `]${string}`}` ? Value<Word>[]
  : Word extends `[${string}` | `${string}]` ? [Value<Word> | undefined]
  : [Value<Word>];
type OpensPairs<Word, Rest> = Word extends `${string}]` ? false
  : [Word, Rest] extends [`[${string}`, `${string}…]` | `${string}]…`] ? true
  : false;
type Operands<Text extends string> = Text extends `${infer A}[-${string}]${infer B}` ? Operands<`${A}${B}`>
  : Text extends `${infer Word} ${infer Rest}`
    ? OpensPairs<Word, Rest> extends true ? string[] : [...Operand<Word>, ...Operands<Rest>]
  : Operand<Text>;
type Flag<Text extends string> = Text extends `${infer Names} ${infer Rest}` ? {
    [Name in Choices<Names> as Name extends `-${infer Bare}` ? Bare : Name]?: Rest extends
      `${string}${" " | "…"}${string}` ? Operands<Rest>
      : Value<Rest>;
  }
  : { [Name in Choices<Text> as Name extends `-${infer Bare}` ? Bare : Name]?: true };
type Flags<Text extends string> = Text extends `${string}[-${infer One}]${infer Rest}` ? Flag<One> & Flags<Rest>
  : unknown;

/** What a handler gets for a grammar. */
export type Arguments<Takes extends string> = Takes extends `${string}[-${string}` ? [Flags<Takes>, ...Operands<Takes>]
  : Operands<Takes>;

/** What a usage line does not show. */
export interface Syntax {
  /** More flags, which are accepted and have no effect. */
  ignores?: string;
  /** Other names of flags, with their dashes: `{ "--all": "a" }`. */
  spellings?: Readonly<Record<string, string>>;
  /** Whether flags may follow the operands. */
  anywhere?: boolean;
}

interface Parameter extends Kind {
  label: string;
  optional: boolean;
  repeats: boolean;
}

interface Option {
  name: string;
  values: Parameter[];
}

/** Makes the error for words that do not fit. */
export type Refuse = (problem?: string) => Error;

const FLAG = /\[(-[^\]]*)\]/g;

function parametersOf(text: string): Parameter[] {
  let depth = 0;
  return text.split(" ").filter(Boolean).map((word) => {
    const bare = word.replace(/^\[+|[\]…]+$/g, ""), [label] = bare.split(":");
    const optional = (depth += /^\[*/.exec(word)![0].length) > 0;
    depth -= word.split("]").length - 1;
    const named = label.includes("|") ? "the argument" : label.replaceAll(",", " ");
    return { ...kindOf(bare), label: named, optional, repeats: /…\]*$/.test(word) };
  });
}

/** The usage line of a grammar. */
export function usageOf(takes: string): string {
  return takes.replace(/[^\s[\]…]+/g, (word) => kindOf(word).shown);
}

/** The one of `names` that `word` is, or is the start of. `what` says what they are. */
export function choose<Name extends string>(word: string, names: readonly Name[], what: string): Name {
  const fitting = names.includes(word as Name) ? [word as Name] : names.filter((name) => name.startsWith(word));
  if (fitting.length === 1) return fitting[0];
  throw invalid(`${fitting.length > 1 ? "ambiguous" : "bad"} ${what} "${word}": must be one of ${names.join(", ")}`);
}

/** The names of the flags of a call, as they were given. An object would list those that are digits in rising order. */
const flagOrders = new WeakMap<object, string[]>();

/** The names of a call's flags, in the order given and with repeats. */
export function flagOrder(flags: object): readonly string[] {
  return flagOrders.get(flags) ?? [];
}

/** Which of some flags was given last. */
export function lastGiven<Name extends string>(flags: object, ...names: Name[]): Name | undefined {
  return (flagOrders.get(flags) as Name[] | undefined)?.findLast((name) => names.includes(name));
}

/** Takes the words of one value from the front of `words`: one, or as many as hold its numbers. */
function take({ count }: Kind, words: string[]): string {
  let text = words.shift()!;
  while (count && words.length > 0 && (text.match(/[^\s,/{}]+/g)?.length ?? 0) < count) text += ` ${words.shift()}`;
  return text;
}

/** A grammar, taken apart. */
export class Grammar<const Takes extends string> {
  readonly #options = new Map<string, Option>();
  readonly #operands: Parameter[];
  /** How many operands stand before the flags. */
  readonly #leading: number;
  readonly #givesFlags: boolean;
  readonly #anywhere: boolean;

  constructor(takes: Takes, { ignores = "", spellings = {}, anywhere = false }: Syntax = {}) {
    for (const [, text] of `${takes} ${ignores}`.matchAll(FLAG)) {
      const [names, ...values] = text.split(" ");
      for (const flag of names.split("|")) {
        this.#options.set(flag, { name: flag.replace(/^--?/, ""), values: parametersOf(values.join(" ")) });
      }
    }
    for (const [flag, name] of Object.entries(spellings)) this.#options.set(flag, this.#options.get(`-${name}`)!);
    this.#operands = parametersOf(takes.replace(FLAG, ""));
    this.#givesFlags = takes.includes("[-");
    this.#leading = this.#givesFlags ? parametersOf(takes.split("[-")[0]).length : 0;
    this.#anywhere = anywhere;
  }

  /** Every flag, with its dashes. */
  get flags(): string[] {
    return [...this.#options.keys()];
  }

  /** The arguments that some words stand for. `session` is needed only for lengths. */
  read(given: readonly string[], refuse: Refuse, session?: unknown): Arguments<Takes> {
    const flags: Record<string, unknown> = {}, values: unknown[] = [];
    const words = this.#options.size === 0 ? [...given] : this.#operandsIn(given, refuse, (option, flag, rest) => {
      const parts = option.values.map((value) => {
        if (rest.length === 0) throw refuse(`${flag} needs a value`);
        return value.read(take(value, rest), `${flag} ${value.shown}`, session as Measured);
      });
      const earlier = option.values[0]?.repeats && (flags[option.name] ?? []) as unknown[];
      flagOrders.set(flags, [...flagOrders.get(flags) ?? [], option.name]);
      flags[option.name] = earlier ? [...earlier, ...parts] : parts.length > 1 ? parts : parts[0] ?? true;
    });
    let needed = this.#operands.filter(({ optional }) => !optional).length;
    if (words.length < needed) throw refuse();
    for (const operand of this.#operands) {
      if (!operand.optional) needed--;
      else if (words.length <= needed) {
        if (needed > 0) values.push(undefined);
        continue;
      }
      if (words.length === 0) throw refuse();
      const isLast = operand === this.#operands.at(-1);
      const texts = operand.repeats
        ? words.splice(0, words.length - needed)
        : [operand.count && isLast ? words.splice(0).join(" ") : take(operand, words)];
      for (const text of texts) values.push(operand.read(text, operand.label, session as Measured));
    }
    if (words.length > 0) throw refuse();
    return (this.#givesFlags ? [flags, ...values] : values) as Arguments<Takes>;
  }

  /** What the word after `before` may be, of which `start` has been typed. */
  expects(before: readonly string[], start: string): Expected {
    let pending: Parameter | undefined;
    const operands = this.#operandsIn(before, (problem) => new Error(problem), ({ values }, _, rest) => {
      for (const value of values) if (take(value, rest) === undefined) pending ??= value;
    });
    if (pending) return pending.expected;
    if (this.#givesFlags && /^-(?![\d.])/.test(start)) return this.flags;
    const next = this.#operands.find((operand) => operand.repeats || take(operand, operands) === undefined);
    return next?.expected ?? [];
  }

  /**
   * Hands each flag to `found`, which takes its values from `rest`, and gives the other words. Flags of one letter may
   * share a dash and hold their value, as for C's `getopt`; longer ones may be shortened, as in Tk. A negative number
   * or a lone `-` is an operand, and so is all that follows `--`.
   */
  #operandsIn(
    given: readonly string[],
    refuse: Refuse,
    found: (option: Option, flag: string, rest: string[]) => void,
  ): string[] {
    const rest = [...given], operands = rest.splice(0, this.#leading);
    while (rest.length > 0) {
      const word = rest.shift()!;
      if (word === "--") break;
      if (!/^-[^\d.]/.test(word) && !this.#options.has(word)) {
        operands.push(word);
        if (this.#anywhere) continue;
        break;
      }
      for (let [flag, attached] = this.#split(word);; [flag, attached] = [`-${attached[0]}`, attached.slice(1)]) {
        const option = this.#options.get(flag);
        if (!option) throw refuse(`unknown option ${flag}`);
        if (attached && option.values.length > 0) rest.unshift(attached);
        found(option, flag, rest);
        if (!attached || option.values.length > 0) break;
      }
    }
    return operands.concat(rest);
  }

  /** The flag that a word starts with, and the rest of the word. */
  #split(word: string): [flag: string, attached: string] {
    if (this.#options.has(word)) return [word, ""];
    if (word.startsWith("--")) return [word.split("=")[0], /=(.*)/s.exec(word)?.[1] ?? ""];
    const long = this.flags.filter((flag) => /^-[^-]./.test(flag));
    if (long.length === 0 || this.#options.has(word.slice(0, 2))) return [word.slice(0, 2), word.slice(2)];
    return [choose(word, long, "option"), ""];
  }
}
