/** How each slot is spelled, read and shown in Tcl. */
import { invalid } from "../../../ffi/billet_error.ts";
import { choose, Grammar } from "../../tcl/grammar.ts";
import { formatList, type TclValue } from "../../tcl/list.ts";
import { parseBoolean, parseNumber } from "../../tcl/numbers.ts";
import type { MediaBuffer } from "../buffers.ts";
import type { MediaObject, MediaSession } from "./media_session.ts";

type Reader = (word: string, option: string, media: MediaSession) => unknown;

const text: Reader = (word) => word;
/** The empty string unsets the slot. */
const optional = (read: Reader): Reader => (word, ...rest) => word === "" ? undefined : read(word, ...rest);

const freeCallback: Reader = (word, _, media) => (buffer: MediaBuffer): void => {
  const script = `${word} ${formatList([buffer.id])}`;
  if (media.callbacks) media.callbacks.push(script);
  else media.tcl.post(script);
};

/** The slots that are not numbers. */
const READERS: Record<string, Reader> = {
  callback: optional(freeCallback),
  device: optional(text),
  duration: optional(parseNumber),
  filename: optional(text),
  format: text,
  input: text,
  lts: optional((word, _, media) => media.clock(word)),
  out: optional((word, _, media) => media.receiver(word)),
  output: text,
  shared: parseBoolean,
  state: text,
  tag: text,
  xattach: parseBoolean,
};

const SPELLINGS: Record<string, string> = { out: "-outCmd", minSize: "-minsize", maxSize: "-maxsize" };
/** Slots that the session fills in. */
const HIDDEN = ["onError", "pool", "print"];

/** The slots of one kind of object, as Tcl options. */
export class TclSlots {
  readonly #slots: Map<string, { slot: string; fallback: unknown }>;
  readonly #grammar: Grammar<`[-${string}]`>;

  /** `table` starts each slot's entry with its default. */
  constructor(table: Record<string, readonly unknown[]>) {
    const shown = Object.entries(table).filter(([slot]) => !HIDDEN.includes(slot));
    this.#slots = new Map(shown.map(([slot, [fallback]]) => [SPELLINGS[slot] ?? `-${slot}`, { slot, fallback }]));
    this.#grammar = new Grammar(this.takes);
  }

  get options(): string[] {
    return [...this.#slots.keys()].sort();
  }

  /** The grammar of its options. */
  get takes(): `[-${string}]` {
    return `[${this.options.join(" value] [")} value]` as `[-${string}]`;
  }

  /** Reads `-option value …` as slots. */
  read(words: readonly string[], media: MediaSession): Record<string, unknown> {
    const refuse = (problem = `the options are ${this.takes}`): Error => invalid(problem);
    return this.slotsOf(this.#grammar.read(words, refuse)[0] as object, media);
  }

  /** The slots that some flags of {@linkcode TclSlots.takes} stand for. */
  slotsOf(flags: object, media: MediaSession): Record<string, unknown> {
    return Object.fromEntries(
      Object.entries(flags).map(([name, word]) => {
        const option = `-${name}`, { slot } = this.#slots.get(option)!;
        const value = (READERS[slot] ?? parseNumber)(word, option, media);
        if (typeof value === "function") media.words.set(value, word);
        return [slot, value];
      }),
    );
  }

  /** An option's name, default and present value. */
  describe(word: string, object: MediaObject, media: MediaSession): TclValue[] {
    const option = choose(word, this.options, "option");
    const { slot, fallback } = this.#slots.get(option)!;
    const values = [fallback, (object.slots as Record<string, unknown>)[slot]];
    return [option, ...values.map((it) => (it instanceof Object ? media.words.get(it) : it as TclValue) ?? "")];
  }

  /** Sets slots, or with no words describes them all. */
  configure(words: readonly string[], object: MediaObject, media: MediaSession): TclValue | void {
    if (words.length === 0) return this.options.map((option) => this.describe(option, object, media));
    object.configure(this.read(words, media));
  }
}
