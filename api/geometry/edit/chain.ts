/** Laying the links of a track end to end along a curve. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { savedLines } from "../../support/saved_text.ts";
import { along, AXES, cross, distance, dot, length, perpendicular, subtract, unit } from "../math/vector.ts";
import type { Matrix, Vec3 } from "../objects/mod.ts";
import { checkGeometry } from "./errors.ts";

/** The places on each piece of a spline between which the end of a link is sought. */
const SAMPLES = 32;

/** A curve of `pieces` pieces. Piece n runs from `at(n)` to `at(n + 1)`. */
export interface Spline {
  pieces: number;
  at(place: number): Vec3;
}

/** Reads the first parametric spline, entity 112, of an IGES file. Its numbers are multiplied by `mmPerUnit`. */
export function parseSpline(input: string | Uint8Array, mmPerUnit = 1): Spline {
  const data = savedLines(input).map(({ text }) => text.replace(/(?<!\d)\d+P *\d+$/, "").trimEnd()).join("\n");
  const record = /^112\s*,[^;]*;?/m.exec(data)?.[0];
  if (!record?.endsWith(";")) throw new BilletError("format", "there is no parametric spline (IGES entity 112)");
  const [, , , , pieces, ...numbers] = record.slice(0, -1).split(",").map((word) => Number(word.replace(/d/i, "e")));
  const needed = numbers.slice(0, 13 * pieces + 1);
  if (!Number.isInteger(pieces) || pieces < 1 || needed.length <= 13 * pieces || !needed.every(Number.isFinite)) {
    throw new BilletError("format", "the spline has too few numbers, or one that cannot be read");
  }
  return {
    pieces,
    at(place) {
      const piece = Math.min(Math.floor(place), pieces - 1), s = (place - piece) * (needed[piece + 1] - needed[piece]);
      return [0, 4, 8].map((axis) => {
        const first = pieces + 1 + 12 * piece + axis;
        return needed.slice(first, first + 4).reduceRight((sum, term) => sum * s + term) * mmPerUnit;
      }) as Vec3;
    },
  };
}

/** The greatest value from `low` to `high` that `fits`, where `low` does. */
function greatest(low: number, high: number, fits: (value: number) => boolean): number {
  for (let step = 0; step < 44; step++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The pins of straight links of these lengths, from the start of a spline on, unless it ends before they do. */
function pinsOf(spline: Spline, lengths: readonly number[]): Vec3[] | undefined {
  const pins = [spline.at(0)];
  let place = 0;
  for (const size of lengths) {
    const isNear = (at: number): boolean => distance(spline.at(at), pins.at(-1)!) < size;
    const ahead = (): number => Math.min(place + 1 / SAMPLES, spline.pieces);
    while (isNear(ahead())) if ((place = ahead()) === spline.pieces) return undefined;
    pins.push(spline.at(place = greatest(place, ahead(), isNear)));
  }
  return pins;
}

/**
 * Divides a spline into straight links whose lengths are in the ratios of `shares`. Gives the length for a share of 1,
 * and for each link the matrix that takes the origin to its first pin, x along it, and y as near to y as it can.
 */
export function layLinks(spline: Spline, shares: readonly number[]): { pitch: number; matrices: Matrix[] } {
  let around = 0;
  for (let at = 0; at < spline.pieces * SAMPLES; at++) {
    around += distance(spline.at(at / SAMPLES), spline.at((at + 1) / SAMPLES));
  }
  const lengthsAt = (pitch: number): number[] => shares.map((share) => share * pitch);
  const pitch = greatest(
    0,
    1.01 * around / shares.reduce((a, b) => a + b),
    (each) => pinsOf(spline, lengthsAt(each)) !== undefined,
  );
  const pins = pinsOf(spline, lengthsAt(pitch));
  checkGeometry(
    pins && pitch > 0 && distance(pins.at(-1)!, spline.at(spline.pieces)) < 1e-6 * around,
    "no links of one length reach from the start of the spline to its end; try more of them",
  );
  const matrices = shares.map((_, link) => {
    const x = unit(subtract(pins[link + 1], pins[link])), across = along(AXES.y, x, -dot(AXES.y, x));
    const y = length(across) > 1e-9 ? unit(across) : perpendicular(x), z = cross(x, y);
    return [...[0, 1, 2].flatMap((axis) => [x[axis], y[axis], z[axis], pins[link][axis]]), 0, 0, 0, 1];
  });
  return { pitch, matrices };
}
