import { rotation } from "../geometry/math/matrix.ts";
import { DEGREE } from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/vectors.ts";

/** What knobs move: a view, or an edit. Distances are millimetres. */
export interface KnobTarget {
  turn(by: Matrix): void;
  move(offset: Vec3): void;
  /** Makes things look `factor` times as large. */
  enlarge(factor: number): void;
}

/** Those that keep things moving until they are set to 0, and those that stand for a turn, a distance or a scale. */
export const [RATE_KNOBS, ABSOLUTE_KNOBS] = [[..."xyzXYZS"], [..."xyzXYZS"].map((id) => `a${id}`)];

/** In a second, a rate knob turns by half a radian, moves by a quarter of the view, or doubles the size. */
const [TURN_RATE, MOVE_RATE] = [0.5 / DEGREE, 0.25];
/** A twist acts at once, for the time of one frame. */
const FIRST_SECONDS = 1 / 30;

/** The settings of a view's knobs. */
export class Knobs {
  readonly #rates = new Map<string, { sign: number; target: KnobTarget }>();
  readonly #positions = new Map<string, number>();
  #lastMs = 0;

  /** Whether a rate knob is keeping something moving. */
  get turning(): boolean {
    return this.#rates.size > 0;
  }

  value(id: string): number {
    return this.#rates.get(id)?.sign ?? this.#positions.get(id) ?? 0;
  }

  /** Sets a knob. Only the sign of a rate counts. `viewSize` is in millimetres. */
  set(id: string, value: number, target: KnobTarget, viewSize: number): void {
    if (ABSOLUTE_KNOBS.includes(id)) {
      const former = this.value(id);
      if (id === "aS") target.enlarge(magnification(value) / magnification(former));
      else act(id[1], value - former, target);
      this.#positions.set(id, value);
    } else if (value === 0) this.#rates.delete(id);
    else {
      this.advance(viewSize);
      this.#rates.set(id, { sign: Math.sign(value), target });
      actFor(id, Math.sign(value) * FIRST_SECONDS, target, viewSize);
    }
  }

  /** Does what the rate knobs have asked for since the last call, up to a second's worth. */
  advance(viewSize: number): void {
    const now = performance.now();
    const seconds = Math.min((now - this.#lastMs) / 1000, 1);
    this.#lastMs = now;
    for (const [id, { sign, target }] of this.#rates) actFor(id, sign * seconds, target, viewSize);
  }

  stop(): void {
    this.#rates.clear();
  }

  /** Makes the present the zero of the absolute knobs. */
  rebase(): void {
    this.#positions.clear();
  }
}

/** From -1 to 1, the absolute scale runs from a tenth of the size to without limit. */
function magnification(position: number): number {
  return 1 / (position > 0 ? Math.max(1 - position, 1e-6) : 1 - 9 * position);
}

function actFor(id: string, seconds: number, target: KnobTarget, viewSize: number): void {
  if (id === "Z" || id === "S") target.enlarge(2 ** seconds);
  else act(id, seconds * ("xyz".includes(id) ? TURN_RATE : MOVE_RATE * viewSize), target);
}

function act(letter: string, amount: number, target: KnobTarget): void {
  const vector = [0, 0, 0].with("xyz".indexOf(letter.toLowerCase()), amount) as Vec3;
  if ("xyz".includes(letter)) target.turn(rotation(vector));
  else target.move(vector);
}
