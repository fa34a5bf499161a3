import { BilletError } from "../../ffi/billet_error.ts";
import { matrixOf, type Quaternion, unitProduct } from "../geometry/math/quaternion.ts";
import { cross, dot, length, scale, unit } from "../geometry/math/vector.ts";
import type { Vec3 } from "../geometry/objects/vectors.ts";

/** A turn in view space, where x points right, y up and z at the viewer. */
export interface Turn {
  /** The unit axis. */
  axis: [number, number, number];
  /** Radians, anticlockwise when the axis points at you. */
  angle: number;
  /** The same turn as a 4×4 matrix, row by row, for column vectors. */
  matrix: number[];
}

/** A pointer that has rested this long before its release does not throw the ball. */
const REST_MS = 100;
/** Events that arrive in a burst would otherwise give a wild speed. */
const SHORTEST_THROW_MS = 16;

/**
 * A virtual trackball: dragging turns it, and it keeps spinning when it is let go in motion.
 *
 * Positions are pixels from the top left corner. Times are milliseconds, by default `performance.now()`. It owns no
 * timer: while {@linkcode Trackball.spinning} is true, call {@linkcode Trackball.advance} once a frame.
 *
 * @example
 * ```ts
 * import { tcl3d } from "../../mod.ts";
 *
 * const ball = new tcl3d.Trackball(400, 400);
 * ball.start(200, 200);
 * console.log(ball.move(260, 200)?.axis); // [0, 1, 0]
 * ```
 */
export class Trackball {
  #width = 1;
  #height = 1;
  #animate = true;
  #orientation: Quaternion = [0, 0, 0, 1];
  /** The drag's latest points on the ball, oldest first; empty when no button is down. */
  #trail: { point: Vec3; time: number }[] = [];
  #spin: { axis: Vec3; radiansPerMs: number; time: number } | undefined;

  /** Makes a ball that fills a window of this size. */
  constructor(width: number, height: number) {
    this.resize(width, height);
  }

  /** Whether the ball keeps spinning after a release. Turning it off stops a spin. */
  get animate(): boolean {
    return this.#animate;
  }

  set animate(value: boolean) {
    this.#animate = value;
    if (!value) this.#spin = undefined;
  }

  /** Whether the ball is turning by itself. */
  get spinning(): boolean {
    return this.#spin !== undefined;
  }

  /** All turns so far as a 4×4 matrix, row by row, for column vectors. */
  get matrix(): number[] {
    return matrixOf(this.#orientation);
  }

  /** Follows a change of the window's size. */
  resize(width: number, height: number): void {
    if (!(width > 0 && height > 0 && Number.isFinite(width + height))) {
      throw new BilletError("invalid-argument", `a trackball needs a positive size, not ${width} by ${height}`);
    }
    this.#width = width;
    this.#height = height;
  }

  /** Grabs the ball, which stops a spin. */
  start(x: number, y: number, time: number = performance.now()): void {
    this.#trail = [{ point: this.#onBall(x, y), time }];
    this.#spin = undefined;
  }

  /** Drags the ball. Returns the turn since the last position, or nothing if it is not held or has not turned. */
  move(x: number, y: number, time: number = performance.now()): Turn | undefined {
    const last = this.#trail.at(-1);
    if (!last) return undefined;
    const point = this.#onBall(x, y);
    this.#trail.push({ point, time });
    while (this.#trail.length > 2 && time - this.#trail[0].time > REST_MS) this.#trail.shift();
    const arc = arcBetween(last.point, point);
    return arc && this.#turn(arc.axis, arc.angle);
  }

  /** Lets go. If the pointer was still moving, the ball spins on at that speed. */
  stop(time: number = performance.now()): void {
    const [first, last] = [this.#trail[0], this.#trail.at(-1)];
    this.#trail = [];
    if (!last || !this.#animate || time - last.time > REST_MS) return;
    const arc = arcBetween(first.point, last.point);
    const duration = Math.max(last.time - first.time, SHORTEST_THROW_MS);
    this.#spin = arc && { axis: arc.axis, radiansPerMs: arc.angle / duration, time };
  }

  /** Spins on to `time`. Returns the turn since the last call, or nothing if the ball is at rest. */
  advance(time: number = performance.now()): Turn | undefined {
    const spin = this.#spin;
    if (!spin || !(time > spin.time)) return undefined;
    const angle = spin.radiansPerMs * (time - spin.time);
    spin.time = time;
    return this.#turn(spin.axis, angle);
  }

  /** Stops the ball and forgets all turns. */
  reset(): void {
    this.#orientation = [0, 0, 0, 1];
    this.#trail = [];
    this.#spin = undefined;
  }

  #turn(axis: Vec3, angle: number): Turn {
    const step: Quaternion = [...scale(axis, Math.sin(angle / 2)), Math.cos(angle / 2)];
    this.#orientation = unitProduct(step, this.#orientation);
    return { axis: [...axis], angle, matrix: matrixOf(step) };
  }

  /** A sphere in the middle blends into a hyperbolic sheet, so that a drag past the rim stays smooth. */
  #onBall(pixelX: number, pixelY: number): Vec3 {
    if (!Number.isFinite(pixelX + pixelY)) {
      throw new BilletError("invalid-argument", `not a pointer position: ${pixelX}, ${pixelY}`);
    }
    const radius = Math.min(this.#width, this.#height) / 2;
    const x = (pixelX - this.#width / 2) / radius;
    const y = (this.#height / 2 - pixelY) / radius;
    const square = x * x + y * y;
    return [x, y, square <= 0.5 ? Math.sqrt(1 - square) : 0.5 / Math.sqrt(square)];
  }
}

function arcBetween(a: Vec3, b: Vec3): { axis: Vec3; angle: number } | undefined {
  const normal = cross(a, b), area = length(normal);
  return area < 1e-12 ? undefined : { axis: unit(normal), angle: Math.atan2(area, dot(a, b)) };
}
