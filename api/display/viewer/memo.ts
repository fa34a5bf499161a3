/** The last thing that was made, kept for as long as what it is made from stays the same. */
export class Memo<Value> implements Disposable {
  #kept: { key: readonly unknown[]; value: Value } | undefined;

  /** The parts of the key are compared by identity. A value that is replaced is disposed of, if it can be. */
  of(key: readonly unknown[], make: () => Value): Value {
    if (this.#kept?.key.length !== key.length || key.some((part, at) => part !== this.#kept!.key[at])) {
      this[Symbol.dispose]();
      this.#kept = { key, value: make() };
    }
    return this.#kept!.value;
  }

  [Symbol.dispose](): void {
    (this.#kept?.value as Partial<Disposable> | undefined)?.[Symbol.dispose]?.();
    this.#kept = undefined;
  }
}
