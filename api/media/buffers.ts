import { BilletError } from "../../ffi/billet_error.ts";
import { COUNT, FLAG, FUNCTION, type SlotTable, TEXT, withChanges } from "./slots.ts";

/** The settings of a {@linkcode MediaBuffer}. */
export interface MediaBufferSlots {
  /** Its length in bytes. Default 0. */
  size: number;
  /** Whether its memory is a `SharedArrayBuffer`, which a Worker receives without a copy. Default false. */
  shared: boolean;
  /** A mark that `find` can match. No X server is involved. Default false. */
  xattach: boolean;
  /** Any text; `free` means that the buffer may be used again. Default empty. */
  state: string;
  /** Called when the last reference is detached, in place of setting the state to `free`. */
  callback?: (buffer: MediaBuffer) => void;
}

/** What {@linkcode BufferPool.find} matches. A buffer must meet every condition that is given. */
export interface BufferQuery {
  /** The least size in bytes. */
  minSize?: number;
  /** The greatest size in bytes. */
  maxSize?: number;
  /** Whether its memory is shared. */
  shared?: boolean;
  /** Whether it has the `xattach` mark. */
  xattach?: boolean;
  /** Its state. */
  state?: string;
  /** One of its tags. */
  tag?: string;
}

export const BUFFER_SLOTS: SlotTable<MediaBufferSlots> = {
  size: [0, COUNT],
  shared: [false, FLAG],
  xattach: [false, FLAG],
  state: ["", TEXT],
  callback: [undefined, FUNCTION],
};

let buffersMade = 0;

/** Memory that pipeline objects pass to each other, with a count of its users. */
export class MediaBuffer {
  /** Its name, unique in this thread. */
  readonly id: string = `buffer${++buffersMade}`;
  /** Labels that {@linkcode BufferPool.find} can match. */
  readonly tags: Set<string> = new Set();
  #slots = withChanges(BUFFER_SLOTS, {});
  #bytes: Uint8Array = new Uint8Array();
  #references = 0;

  /** Makes a buffer that belongs to no pool, and so is simply garbage collected. */
  constructor(slots: Partial<MediaBufferSlots> = {}) {
    this.configure(slots);
  }

  /** The present settings. */
  get slots(): Readonly<MediaBufferSlots> {
    return this.#slots;
  }

  /** The memory itself. The native library reads and writes it in place. */
  get bytes(): Uint8Array {
    return this.#bytes;
  }

  /** How many users have attached. */
  get references(): number {
    return this.#references;
  }

  /** Changes settings. A new `size` or `shared` moves the contents to new memory. */
  configure(changes: Partial<MediaBufferSlots>): void {
    const slots = withChanges(BUFFER_SLOTS, changes, this.#slots);
    if (slots.size !== this.#slots.size || slots.shared !== this.#slots.shared) {
      const bytes = new Uint8Array(new (slots.shared ? SharedArrayBuffer : ArrayBuffer)(slots.size));
      bytes.set(this.#bytes.subarray(0, slots.size));
      this.#bytes = bytes;
    }
    this.#slots = slots;
  }

  /** Adds a reference. A `free` buffer becomes `inuse`. */
  attach(): void {
    this.#references++;
    if (this.#slots.state === "free") this.configure({ state: "inuse" });
  }

  /** Takes a reference away. The last one frees the buffer, through its callback if it has one. */
  detach(): void {
    if (this.#references === 0) throw new BilletError("state", `${this.id} has no reference to detach`);
    if (--this.#references > 0) return;
    if (this.#slots.callback) this.#slots.callback(this);
    else this.configure({ state: "free" });
  }
}

/** Keeps buffers so that they can be found and used again. */
export class BufferPool {
  readonly #buffers = new Map<string, MediaBuffer>();

  /** Makes a buffer in this pool. */
  create(slots: Partial<MediaBufferSlots> = {}): MediaBuffer {
    const buffer = new MediaBuffer(slots);
    this.#buffers.set(buffer.id, buffer);
    return buffer;
  }

  /** The buffer called `id`. */
  get(id: string): MediaBuffer {
    const buffer = this.#buffers.get(id);
    if (!buffer) throw new BilletError("not-found", `there is no buffer "${id}"`);
    return buffer;
  }

  /** Forgets a buffer. Its memory goes as soon as nothing else holds it. */
  delete(id: string): void {
    this.#buffers.delete(this.get(id).id);
  }

  /** The buffers that match, oldest first. */
  find({ minSize = 0, maxSize = Infinity, tag, ...same }: BufferQuery = {}): MediaBuffer[] {
    return [...this.#buffers.values()].filter(({ slots, tags }) =>
      slots.size >= minSize && slots.size <= maxSize && (tag === undefined || tags.has(tag)) &&
      (["shared", "xattach", "state"] as const).every((name) => (same[name] ?? slots[name]) === slots[name])
    );
  }

  /** The oldest buffer that matches, or else a new one that fits the query and is `free`. */
  findOrCreate(query: BufferQuery = {}): MediaBuffer {
    const { minSize, maxSize, shared, xattach, tag } = query;
    if ((minSize ?? 0) > (maxSize ?? Infinity)) {
      throw new BilletError("invalid-argument", `no size is at least ${minSize} and at most ${maxSize}`);
    }
    const buffer = this.find(query)[0] ?? this.create({ size: minSize ?? maxSize, shared, xattach, state: "free" });
    if (tag !== undefined) buffer.tags.add(tag);
    return buffer;
  }
}
