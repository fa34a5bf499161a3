import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import type { Session } from "../../host/session.ts";
import type { TclHost } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import { BufferPool } from "../buffers.ts";
import { LogicalClock } from "../logical_clock.ts";
import type { ScatterList } from "../scatter_list.ts";
import { formatScatterList } from "./words.ts";

/** Anything that a script can make. */
export interface MediaObject {
  readonly slots: object;
  configure(changes: object): void;
  accept?(list: ScatterList): void;
  destroy?(): void;
}

/** The buffers and objects of one interpreter. */
export class MediaSession implements Disposable {
  readonly tcl: TclHost;
  readonly pool = new BufferPool();
  readonly #objects = new Map<string, MediaObject>();
  /** The words that a script gave for clocks and callbacks, to give back when it asks. */
  readonly words = new WeakMap<object, string>();
  /** While set, callbacks are collected here for the running command to evaluate, and not posted as events. */
  callbacks: string[] | undefined;
  #made = 0;

  constructor({ tcl }: Session) {
    this.tcl = tcl;
  }

  /** Names a new object. */
  add(parent: string, kind: string, object: MediaObject): string {
    const name = `${parent}${kind}${++this.#made}`;
    this.#objects.set(name, object);
    this.words.set(object, name);
    return name;
  }

  remove(name: string): void {
    const object = this.#objects.get(name);
    this.#objects.delete(name);
    object?.destroy?.();
  }

  clock(name: string): LogicalClock {
    const clock = this.#objects.get(name);
    if (!(clock instanceof LogicalClock)) throw new BilletError("not-found", `there is no lts "${name}"`);
    return clock;
  }

  /** What `-outCmd` means: `@object.accept`, or a script to which the list is added. */
  receiver(command: string): (list: ScatterList) => unknown {
    if (!command.startsWith("@")) return (list) => this.tcl.post(`${command} ${formatList([formatScatterList(list)])}`);
    const name = /^@(.*)\.accept$/s.exec(command)?.[1] ?? "";
    if (!this.#objects.get(name)?.accept) {
      throw new BilletError(
        "not-found",
        `there is no "${command.slice(1)}"; use @OBJECT.accept with an auPlay or a bufferCapture`,
      );
    }
    // As with a player that is unready, data for a destroyed object is dropped: a script may destroy in any order.
    return (list) => this.#objects.get(name)?.accept?.(list);
  }

  /** Reports a failure in the background through `bgerror`. */
  readonly report = (error: unknown): void => {
    const code = ["BILLET", error instanceof BilletError ? error.code : "internal"];
    this.tcl.post(formatList(["error", messageOf(error), "", code]));
  };

  [Symbol.dispose](): void {
    // Receivers go last, so that they get what a recorder still holds.
    const names = [...this.#objects].sort(([, a], [, b]) => Number(!!a.accept) - Number(!!b.accept));
    using cleanup = new DisposableStack();
    for (const [name] of names.reverse()) cleanup.defer(() => this.remove(name));
  }
}
