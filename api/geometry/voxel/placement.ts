/** Where a grid lies: over the model, a box or given edges, with any padding. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { between, finite, triple, whole } from "../../support/checks.ts";
import { isTightByDefault } from "../database/handle.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { SceneContext } from "../scene/context.ts";
import type { Bounds } from "../scene/types.ts";
import { checkShape, type Layout, layOut } from "./layout.ts";
import { layOutScene, roundingWarnings } from "./tight.ts";
import type { VoxelizeOptions } from "./types.ts";

/** How far from the origin a grid may reach, in millimetres. */
const MAX_REACH = 1e30;
/** The least side of a voxel, as a share of its coordinates, and in millimetres. Less would be lost to rounding. */
const LEAST_SIDE = { share: 1e-13, millimetres: 1e-30 };

type Edges = [number[], number[], number[]];

export interface Placement extends Layout {
  edges?: Edges;
}

/** Lays a grid out as the options say, with warnings about how it lies to the model. */
export async function place(
  { scene, database }: SceneContext,
  options: VoxelizeOptions,
): Promise<{ placement: Placement; warnings: string[] }> {
  const { edges, box, shape } = options;
  const tight = options.tight ?? isTightByDefault(database);
  const bare = edges !== undefined
    ? await graded(edges, options)
    : box
    ? boxed(box, options)
    : layOutScene(scene, options, tight);
  const placement = checkReach(padded(bare, options));
  const warnings: string[] = [];
  if (edges === undefined && !box) {
    if (!shape && !scene.extent) {
      warnings.push(`${scene.objects.join(", ")} has no finite region, so the grid spans only −1 to 1 mm`);
    } else if (!shape && scene.infinite) {
      warnings.push("a region is infinite; the grid covers the finite ones, and cuts it off");
    }
    if (!tight) warnings.push(...roundingWarnings(scene, options, bare));
  }
  return { placement, warnings };
}

/** The warning for a grid in which nothing was found. */
export function missWarning({ scene }: SceneContext, placement: Placement): string {
  const text = ({ min, max }: Bounds): string =>
    [min, max].map((corner) => corner.map((value) => Number(value.toPrecision(6))).join(", ")).join(" to ");
  const model = scene.extent ? `, and the model spans ${text(scene.extent)}` : "";
  return `the grid misses the model: it spans ${text(boundsOf(placement))} mm${model}`;
}

/** Whether the grid lies clear of the box around a finite model. */
export function liesApart({ scene: { extent, infinite } }: SceneContext, placement: Placement): boolean {
  const { min, max } = boundsOf(placement);
  return !infinite && extent !== undefined &&
    min.some((low, axis) => low >= extent.max[axis] || max[axis] <= extent.min[axis]);
}

function boundsOf({ origin, size, shape }: Layout): Bounds {
  return { min: origin, max: origin.map((low, axis) => low + size[axis] * shape[axis]) as Vec3 };
}

function refuse(options: VoxelizeOptions, given: string, others: (keyof VoxelizeOptions)[]): void {
  const other = others.find((name) => options[name] !== undefined && options[name] !== false);
  if (other) throw invalid(`give ${given} or ${other}, not both`);
}

function boxed(box: Bounds, options: VoxelizeOptions): Layout {
  refuse(options, "a box", ["origin", "tight"]);
  if (options.shape) refuse(options, "a box with a shape", ["size", "cells"]);
  const [min, max] = [triple("the box's min", box.min), triple("the box's max", box.max)];
  if (min.some((low, axis) => low >= max[axis])) {
    throw invalid(`the box's min must be below its max along every axis, but they are ${min} and ${max}`);
  }
  return layOut({ min, max }, options);
}

async function graded(source: NonNullable<VoxelizeOptions["edges"]>, options: VoxelizeOptions): Promise<Placement> {
  refuse(options, "edges", ["size", "cells", "origin", "shape", "box", "tight"]);
  const lists = typeof source === "string" ? (await import("./edges_file.ts")).readEdges(source) : source;
  if (lists?.length !== 3) throw invalid("edges must be three lists of planes, for x, y and z");
  const edges = [..."xyz"].map((axis, index) => {
    const planes = Array.from(lists[index] ?? [], (plane) => finite(`an edge along ${axis}`, plane));
    if (planes.length < 2) throw invalid(`there must be two edges or more along ${axis}, not ${planes.length}`);
    const fall = planes.findIndex((plane, at) => at > 0 && plane <= planes[at - 1]);
    if (fall > 0) throw invalid(`the edges along ${axis} must rise, but ${planes[fall]} follows ${planes[fall - 1]}`);
    return planes;
  }) as Edges;
  return ofEdges(edges);
}

function ofEdges(edges: Edges): Placement {
  const each = (value: (planes: number[]) => number): Vec3 => edges.map(value) as Vec3;
  const size = each((planes) => (planes.at(-1)! - planes[0]) / (planes.length - 1));
  return { origin: each((planes) => planes[0]), size, shape: checkShape(each((planes) => planes.length - 1)), edges };
}

/** Adds whole voxels on every side, so that those over the model stay where they are. */
function padded(placement: Placement, { pad, padVoxels }: VoxelizeOptions): Placement {
  if (pad === undefined && padVoxels === undefined) return placement;
  if (pad !== undefined && padVoxels !== undefined) throw invalid("give pad or padVoxels, not both");
  const three = (value: number | Readonly<Vec3>): Readonly<Vec3> =>
    Array.isArray(value) ? value as Vec3 : [value, value, value] as Vec3;
  const lengths = triple("pad", three(pad ?? 0), (name, value) => between(name, value, 0, MAX_REACH));
  const counts = triple("padVoxels", three(padVoxels ?? 0), (name, value) => whole(name, value, 0));
  const count = (axis: number, side: number): number =>
    counts[axis] + Math.max(0, Math.ceil(lengths[axis] / side - 1e-9));
  const { origin, size, shape, edges } = placement;
  if (!edges) {
    const wider = checkShape(shape.map((voxels, axis) => voxels + 2 * count(axis, size[axis])) as Vec3);
    return {
      origin: origin.map((low, axis) => low - count(axis, size[axis]) * size[axis]) as Vec3,
      size,
      shape: wider,
    };
  }
  const steps = edges.map((planes) => [planes[0] - planes[1], planes.at(-1)! - planes.at(-2)!]);
  checkShape(steps.map(([down, up], axis) => shape[axis] + count(axis, -down) + count(axis, up)) as Vec3);
  return ofEdges(edges.map((planes, axis) => {
    const beyond = (from: number, step: number): number[] =>
      Array.from({ length: count(axis, Math.abs(step)) }, (_, index) => from + (index + 1) * step);
    return beyond(planes[0], steps[axis][0]).reverse().concat(planes, beyond(planes.at(-1)!, steps[axis][1]));
  }) as Edges);
}

function checkReach(placement: Placement): Placement {
  const { min, max } = boundsOf(placement);
  for (const [axis, side] of placement.size.entries()) {
    const reach = Math.max(-min[axis], max[axis]);
    if (!(reach <= MAX_REACH)) {
      const far = `with voxels of ${side} mm the grid would reach ${reach} mm from the origin`;
      throw new BilletError("limit", `${far}; the limit is ${MAX_REACH} mm`);
    }
    const least = Math.max(LEAST_SIDE.share * reach, LEAST_SIDE.millimetres);
    if (side < least) {
      const small = `voxels of ${side} mm are too small to tell apart ${reach} mm from the origin`;
      throw new BilletError("limit", `${small}; the limit there is ${least.toPrecision(2)} mm`);
    }
  }
  return placement;
}
