import { checkSlot, FINITE, type Rule, rule } from "./slots.ts";
import { BilletError } from "../../ffi/billet_error.ts";

/** The settings of a {@linkcode LogicalClock}. */
export interface LogicalClockSlots {
  /** Logical seconds in a second. 0 pauses, and less than 0 runs backwards. */
  speed: number;
  /** The logical time now, in seconds. */
  value: number;
  /** The logical time at system time 0. */
  offset: number;
}

/** What {@linkcode LogicalClock.watch} is told. */
export interface ClockChange {
  /** The system time of the change. */
  time: number;
  /** Whether the value or offset was set, and not only the speed. */
  jumped: boolean;
}

/** Seconds since 1970, on a clock that never jumps. */
export function systemTime(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

/**
 * CMT's logical time system (`lts`): logical time = system time × speed + offset. It starts stopped, at 0.
 *
 * @example
 * ```ts
 * const lts = new LogicalClock();
 * lts.configure({ value: 30, speed: 1 });
 * lts.speed = 0; // pauses a little after 30
 * ```
 */
export class LogicalClock {
  // A point on the line is kept in place of the offset, which is too large to hold small times exactly.
  #since = systemTime();
  #value = 0;
  #speed = 0;
  readonly #watchers = new Set<(change: ClockChange) => void>();

  /** Makes a clock. */
  constructor(slots: Partial<LogicalClockSlots> = {}) {
    this.configure(slots);
  }

  /** Logical seconds in a second. Setting it keeps the present value. */
  get speed(): number {
    return this.#speed;
  }

  set speed(speed: number) {
    this.configure({ speed });
  }

  /** The logical time now. Setting it seeks. */
  get value(): number {
    return this.valueAt(systemTime());
  }

  set value(value: number) {
    this.configure({ value });
  }

  /** The logical time at system time 0. Setting it seeks. */
  get offset(): number {
    return this.valueAt(0);
  }

  set offset(offset: number) {
    this.configure({ offset });
  }

  /** The present settings. */
  get slots(): Readonly<LogicalClockSlots> {
    return { speed: this.speed, value: this.value, offset: this.offset };
  }

  /** The logical time at a system time, which is in seconds since 1970. */
  valueAt(time: number): number {
    return this.#value + (time - this.#since) * this.#speed;
  }

  /** Changes several settings at one instant. */
  configure({ speed = this.#speed, value, offset }: Partial<LogicalClockSlots>): void {
    for (const [name, number] of Object.entries({ speed, value, offset })) checkSlot(name, number ?? 0, FINITE);
    if (value !== undefined && offset !== undefined) {
      throw new BilletError("invalid-argument", "set the value or the offset of a clock, not both");
    }
    const time = systemTime();
    this.#value = value ?? (offset === undefined ? this.valueAt(time) : time * speed + offset);
    this.#since = time;
    this.#speed = speed;
    for (const watcher of this.#watchers) watcher({ time, jumped: (value ?? offset) !== undefined });
  }

  /** Calls `watcher` after every change, until the result is disposed of. */
  watch(watcher: (change: ClockChange) => void): Disposable {
    this.#watchers.add(watcher);
    return { [Symbol.dispose]: () => void this.#watchers.delete(watcher) };
  }
}

export const CLOCK: Rule = rule("a LogicalClock", (value) => value instanceof LogicalClock);
