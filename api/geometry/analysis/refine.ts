import type { Fineness, Pass } from "../../../ffi/analysis_calls.ts";
import type { Sent } from "../../../ffi/library.ts";
import { between, positive, threadCount } from "../../support/checks.ts";
import { length, subtract } from "../math/vector.ts";
import type { SceneContext } from "../scene/context.ts";
import type { Accuracy, MeasureOptions, RefinedOptions } from "./types.ts";

/** Rays across the scene's diagonal, in the first pass and at most. */
const FIRST_RAYS = 128;
const MOST_RAYS = 16_384;

/** One pass at the options' spacing, or else with `rays` across the scene. */
export function passOf({ handle }: SceneContext, options: MeasureOptions, rays: number): Sent<Pass> {
  const fineness: Fineness = options.spacing === undefined
    ? { rays }
    : { spacing: positive("spacing", options.spacing) };
  return { scene: handle, fineness, threads: threadCount(options.threads) };
}

/**
 * Repeats `measure` with rays twice as close until its totals settle.
 * `totals` gives each quantity that has to, as each of the three grids measured it.
 */
export async function refine<T>(
  context: SceneContext,
  options: RefinedOptions,
  measure: (pass: Sent<Pass>) => Promise<T>,
  totals: (result: T) => number[][],
): Promise<{ result: T; accuracy: Accuracy }> {
  const tolerance = toleranceOf(options);
  const { min, max } = context.scene.extent ?? context.scene.bounds;
  let previous: number[] | undefined;
  for (let rays = FIRST_RAYS;; rays *= 2) {
    const result = await measure(passOf(context, options, rays));
    const estimates = totals(result);
    const means = estimates.map(mean);
    const error = Math.max(...estimates.map((three, index) => {
      const change = Math.abs(means[index] - (previous?.[index] ?? means[index]));
      return Math.max(Math.max(...three) - Math.min(...three), change) / means[index] || 0;
    }));
    // A first pass, or one that has found nothing, may have slipped past the model.
    const trusted = previous !== undefined && (means[0] > 0 || rays >= 8 * FIRST_RAYS);
    if (options.spacing !== undefined || (trusted && error <= tolerance) || rays >= MOST_RAYS) {
      return { result, accuracy: accuracyOf(error, options.spacing ?? length(subtract(max, min)) / rays, options) };
    }
    previous = means;
  }
}

export function toleranceOf(options: RefinedOptions): number {
  return between("tolerance", options.tolerance ?? 0.001, 1e-9, 1);
}

/** A fixed spacing is held to a tolerance only if one was asked for. */
export function accuracyOf(error: number, spacing: number, options: RefinedOptions): Accuracy {
  const tolerance = toleranceOf(options), converged = error <= tolerance;
  const unmet = !converged && (options.spacing === undefined || options.tolerance !== undefined);
  const warnings = unmet
    ? [`the estimated error, ${error.toPrecision(2)}, is above the tolerance of ${tolerance}`]
    : [];
  return { error, converged, spacing, warnings };
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
