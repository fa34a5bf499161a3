/** Integrals and derivatives of smooth functions. */
import { along, scale, subtract } from "../math/vector.ts";
import type { Vec3 } from "../objects/mod.ts";

const PANELS = 48;

/** The five-point Gauss-Legendre rule on −1…1, as places and weights. */
const RULE = [[0, 128 / 225]].concat([-1, 1].flatMap((ring) =>
  [-1, 1].map((side) => [
    side * Math.sqrt(5 + ring * 2 * Math.sqrt(10 / 7)) / 3,
    (322 - ring * 13 * Math.sqrt(70)) / 900,
  ])
));

/** The integral from 0 to 1. */
export function integrate(f: (s: number) => number): number {
  let total = 0;
  for (let panel = 0; panel < PANELS; panel++) {
    for (const [place, weight] of RULE) total += weight * f((panel + (place + 1) / 2) / PANELS);
  }
  return total / (2 * PANELS);
}

/** The derivative by central differences of the fourth order. */
export function derivative(f: (s: number) => Vec3, s: number): Vec3 {
  const step = 2 ** -12;
  const spread = (reach: number): Vec3 => subtract(f(s + reach), f(s - reach));
  return along(scale(spread(step), 2 / (3 * step)), spread(2 * step), -1 / (12 * step));
}
