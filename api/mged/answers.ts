import type { Vec3 } from "../geometry/objects/vectors.ts";
import { MILLIMETRE, type Unit } from "../host/unit.ts";
import type { CommandContext } from "../tcl/command.ts";
import { parseInteger, parseNumber } from "../tcl/numbers.ts";

/** The arguments of a command that prompts for those that are missing. Lengths come back in millimetres. */
export class Answers {
  readonly #context: CommandContext;
  readonly #unit: Unit;
  #words: readonly string[];
  #next = 0;

  constructor(words: readonly string[], context: CommandContext, unit: Unit = MILLIMETRE) {
    this.#words = words;
    this.#context = context;
    this.#unit = unit;
  }

  /** How many words have been given and not yet taken. */
  get remaining(): number {
    return this.#words.length - this.#next;
  }

  /** The next word. `what` completes both "Enter …" and "… must be". */
  async word(what: string, fallback?: string): Promise<string> {
    if (this.remaining === 0) {
      this.#words = await this.#context.ask(`Enter ${what}: `, fallback);
      this.#next = 0;
    }
    return this.#words[this.#next++];
  }

  /** All the words left, which are at least one. */
  async rest(what: string): Promise<string[]> {
    const words = [await this.word(what), ...this.#words.slice(this.#next)];
    this.#next = this.#words.length;
    return words;
  }

  /** The value that `choices` has for the next word, or else for its first letter. */
  async choice<Value>(what: string, choices: Readonly<Record<string, Value>>): Promise<Value> {
    const names = Object.keys(choices).join(", ");
    const word = await this.word(`${what} (${names})`);
    const key = [word, word.toLowerCase(), word[0], word[0]?.toLowerCase()].find((key) => Object.hasOwn(choices, key));
    if (key === undefined) throw this.#context.usageError(`${what} must be one of ${names}, not "${word}"`);
    return choices[key];
  }

  async integer(what: string, least?: number, most?: number): Promise<number> {
    return parseInteger(await this.word(what), what, least, most);
  }

  /** A number with no unit. */
  async number(what: string): Promise<number> {
    return parseNumber(await this.word(what), what);
  }

  /** `question` may ask for several values at once. */
  async length(what: string, question = what): Promise<number> {
    return this.#unit.toMm(parseNumber(await this.word(question), what));
  }

  /** Three numbers with no unit. */
  async direction(what: string): Promise<Vec3> {
    const x = parseNumber(await this.word(`X, Y, Z of ${what}`), `X of ${what}`);
    return [x, await this.number(`Y of ${what}`), await this.number(`Z of ${what}`)];
  }

  /** A point, or a vector that has a length. */
  async vector(what: string): Promise<Vec3> {
    return (await this.direction(what)).map((part) => this.#unit.toMm(part)) as Vec3;
  }

  /** Reads `count` items in turn. */
  async repeat<Item>(count: number, read: (index: number) => Promise<Item>): Promise<Item[]> {
    const items: Item[] = [];
    for (let index = 0; index < count; index++) items.push(await read(index));
    return items;
  }

  /** Warns of words left over, which MGED lets pass. */
  finish(): void {
    if (this.remaining === 0) return;
    this.#context.warn(`${this.#context.name}: ignored the extra words "${this.#words.slice(this.#next).join(" ")}"`);
  }
}
