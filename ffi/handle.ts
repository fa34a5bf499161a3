import { BilletError } from "./billet_error.ts";

const forgotten = new FinalizationRegistry<() => void>((release) => {
  try {
    release();
  } catch {
    // No caller is left to tell; closing explicitly is what reports errors.
  }
});

/** The number of a native object. It is released on `close`, or else when it is garbage collected. */
export class Handle {
  #id: number | undefined;
  readonly #kind: string;
  readonly #release: (id: number) => void;

  /** `release` must not refer to the owner of the handle, or the owner is never collected. */
  constructor(kind: string, id: number, release: (id: number) => void) {
    this.#kind = kind;
    this.#id = id;
    this.#release = release;
    forgotten.register(this, release.bind(undefined, id), this);
  }

  /** The number to send to the library. Throws once closed. */
  get id(): number {
    if (this.#id === undefined) throw new BilletError("closed", `the ${this.#kind} is closed`);
    return this.#id;
  }

  get closed(): boolean {
    return this.#id === undefined;
  }

  /** Releases the native object. Closing again does nothing. */
  close(): void {
    const id = this.#id;
    if (id === undefined) return;
    this.#id = undefined;
    forgotten.unregister(this);
    this.#release(id);
  }
}
