import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import { CLOCK, type ClockChange, type LogicalClock, systemTime } from "./logical_clock.ts";
import { FUNCTION, type SlotTable, withChanges } from "./slots.ts";

/** The settings of every {@linkcode TimedObject}. */
export interface TimedSlots {
  /** The clock to follow. It must be set before `ready`. */
  lts?: LogicalClock;
  /** Told of a failure in the background, such as a device that has gone away. The object is unready by then. */
  onError?: (error: unknown) => void;
}

export const TIMED_SLOTS: SlotTable<TimedSlots> = { lts: [undefined, CLOCK], onError: [undefined, FUNCTION] };

/**
 * What an object does while it is ready.
 *
 * @internal
 */
export interface Run {
  /** Seconds between ticks. */
  period: number;
  /** Takes on the present line of the clock. */
  follow(change: ClockChange): void;
  /** Does the work that is due, and returns whether nothing is left to do. */
  tick(): boolean;
  /** Lets go of everything. `failure` is there if an error is the reason. */
  close(failure?: { error: unknown }): void;
}

/**
 * An object that follows a {@linkcode LogicalClock}. It starts unready and does nothing until `ready`; setting a slot
 * makes it unready again. While ready, it keeps the process alive.
 */
export abstract class TimedObject<Slots extends TimedSlots> implements Disposable {
  readonly #table: SlotTable<Slots>;
  #slots: Readonly<Slots>;
  #running: { run: Run; timer: ReturnType<typeof setInterval>; watching: Disposable } | undefined;
  /** The `ready` in progress, if `unready` has not overtaken it. */
  #opening: Promise<void> | undefined;
  #waiting: PromiseWithResolvers<void> | undefined;
  #failure: { error: unknown } | undefined;
  #destroyed = false;

  /** @internal */
  protected constructor(table: SlotTable<Slots>, slots: Partial<Slots>) {
    this.#table = table;
    this.#slots = withChanges(table, slots);
  }

  /** @internal */
  protected abstract open(lts: LogicalClock): Promise<Run>;

  /** The present settings. */
  get slots(): Readonly<Slots> {
    return this.#slots;
  }

  /** Whether it is at work. */
  get isReady(): boolean {
    return this.#running !== undefined;
  }

  /** Changes settings, and makes the object unready. If a value is refused, nothing changes. */
  configure(changes: Partial<Slots>): void {
    this.assertAlive();
    const slots = withChanges(this.#table, changes, this.#slots);
    if (Object.keys(changes).length > 0) this.unready();
    this.#slots = slots;
  }

  /** Opens the device or file and starts work. */
  async ready(): Promise<void> {
    this.assertAlive();
    if (this.#running) return;
    const { lts } = this.#slots;
    if (!lts) throw new BilletError("state", "the lts slot must be set before ready");
    if (!this.#opening) {
      const opening: Promise<void> = this.open(lts)
        .then((run) => this.#opening === opening ? this.#start(run, lts) : run.close())
        .finally(() => this.#opening === opening && (this.#opening = undefined));
      this.#opening = opening;
    }
    await this.#opening;
  }

  /** Stops work, and lets go of the device or file. */
  unready(): void {
    this.#stop();
  }

  /**
   * Resolves when nothing is left to do, or the object is unready: a player has sounded all that it accepted, a source
   * has sent the end of its file, a recorder has reached its `duration`. Rejects if it has failed.
   */
  async finished(): Promise<void> {
    await this.#opening;
    if (this.#failure) throw this.#failure.error;
    if (this.#running) await (this.#waiting ??= Promise.withResolvers()).promise;
  }

  /** Makes it unready for good. */
  destroy(): void {
    this.#destroyed = true;
    this.unready();
  }

  /** Destroys it. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** @internal */
  protected assertAlive(): void {
    if (this.#destroyed) throw new BilletError("closed", "the object has been destroyed");
  }

  /**
   * Stops because of an error that no caller is there to catch.
   *
   * @internal
   */
  protected fail(error: unknown): void {
    const awaited = this.#waiting !== undefined;
    this.#stop(this.#failure = { error });
    if (this.#slots.onError) this.#slots.onError(error);
    else if (!awaited) console.error(`billet: ${messageOf(error)}`);
  }

  #start(run: Run, lts: LogicalClock): void {
    const tick = (): void => {
      try {
        if (this.#running?.run === run && run.tick()) this.#wake();
      } catch (error) {
        this.fail(error);
      }
    };
    const watching = lts.watch((change) => {
      run.follow(change);
      // Not at once: a receiver must hear of the change before it gets the data that follows from it.
      queueMicrotask(tick);
    });
    this.#failure = undefined;
    this.#running = { run, watching, timer: setInterval(tick, 1000 * run.period) };
    run.follow({ time: systemTime(), jumped: true });
    tick();
  }

  #stop(failure?: { error: unknown }): void {
    const running = this.#running;
    this.#running = this.#opening = undefined;
    if (!running) return;
    clearInterval(running.timer);
    running.watching[Symbol.dispose]();
    try {
      running.run.close(failure);
    } finally {
      this.#wake(failure);
    }
  }

  #wake(failure?: { error: unknown }): void {
    if (failure) this.#waiting?.reject(failure.error);
    else this.#waiting?.resolve();
    this.#waiting = undefined;
  }
}
