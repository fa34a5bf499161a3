/** What a plane cuts, as rays find it along the rows and down the columns of a grid. */
import { along, dot, scale } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Shotline, ViewGrid } from "./shotline_types.ts";
import type { Shotlines } from "./shotlines.ts";
import { pointAt } from "./view_grid.ts";

/** A place or a direction in a picture, in pixels to the right and down. */
export type Place = [number, number];

/** A stretch of one row or column. */
export interface Run {
  /** Its region. */
  label: number;
  /** In pixels from the left or the top. */
  ends: [number, number];
  /** At each end, the normal of the border, if that is known. */
  normals?: Place[];
}

/** The runs of each row, and those of each column, in order and clipped to the picture. */
export type Runs = [rows: Run[][], columns: Run[][]];

/** The rays along the middle of each row, and then down the middle of each column. */
export function raysOver(grid: ViewGrid): Float64Array {
  const rows = Array.from({ length: grid.height }, (_, row) => [...pointAt(grid, 0, row + 0.5), ...grid.right]);
  const columns = Array.from({ length: grid.width }, (_, at) => [...pointAt(grid, at + 0.5, 0), ...scale(grid.up, -1)]);
  return Float64Array.from([...rows, ...columns].flat());
}

/** The runs of regions, and those of overlaps, from the shotlines of {@linkcode raysOver}. */
export function runsOf(grid: ViewGrid, shot: Shotlines): { regions: Runs; overlaps: Runs } {
  const flat = (normal: Vec3): Place => [dot(normal, grid.right), -dot(normal, grid.up)];
  const lines = [...shot], axes = [lines.slice(0, grid.height), lines.slice(grid.height)];
  const runs = (of: (line: Shotline) => Run[]): Runs =>
    axes.map((lines, axis) => {
      const inPixels = (end: number): number =>
        Math.max(0, Math.min(end / grid.spacing, axis ? grid.height : grid.width));
      const clipped = (run: Run): Run => ({ ...run, ends: [inPixels(run.ends[0]), inPixels(run.ends[1])] });
      return lines.map((line) =>
        of(line).map(clipped).filter(({ ends }) => ends[0] < (axis ? grid.height : grid.width))
      );
    }) as Runs;
  return {
    regions: runs(({ hits }) =>
      hits.map((hit) => ({
        label: hit.regionIndex,
        ends: [hit.in, hit.out],
        normals: [hit.normal, hit.exitNormal].map(flat),
      }))
    ),
    overlaps: runs(({ overlaps }) => overlaps.map((each) => ({ label: each.regionIndex, ends: [each.in, each.out] }))),
  };
}

/** The middle, the width and the height of what is cut, in millimetres; nothing if nothing is. */
export function extentOf(grid: ViewGrid, runs: Runs): { center: Vec3; sides: Place } | undefined {
  const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
  runs.forEach((lines, axis) =>
    lines.forEach((line, index) => {
      if (line.length === 0) return;
      [low[axis], high[axis]] = [Math.min(low[axis], line[0].ends[0]), Math.max(high[axis], line.at(-1)!.ends[1])];
      [low[1 - axis], high[1 - axis]] = [Math.min(low[1 - axis], index), Math.max(high[1 - axis], index + 1)];
    })
  );
  if (low[0] > high[0]) return undefined;
  const sides = [0, 1].map((axis) => (high[axis] - low[axis]) * grid.spacing) as Place;
  return { center: pointAt(grid, (low[0] + high[0]) / 2, (low[1] + high[1]) / 2), sides };
}

/** The first pixel whose middle a run covers, and the one after its last. They are equal if it is too thin for any. */
export function pixelsOf({ ends }: Run): [number, number] {
  return [Math.ceil(ends[0] - 0.5) + 0, Math.ceil(ends[1] - 0.5) + 0];
}

/** The label at the middle of each pixel, or −1. */
export function painted({ width, height }: ViewGrid, [rows]: Runs): Int32Array {
  const labels = new Int32Array(width * height).fill(-1);
  rows.forEach((runs, row) => {
    const line = labels.subarray(row * width, (row + 1) * width);
    for (const run of runs) line.fill(run.label, ...pixelsOf(run));
  });
  return labels;
}

/** The middle of each run that falls between the middles of two pixels, with the axis that it lies along. */
export function* thinRuns(runs: Runs): Generator<{ place: Place; axis: number }> {
  for (const [axis, lines] of runs.entries()) {
    for (const [index, line] of lines.entries()) {
      for (const run of line) {
        const [first, end] = pixelsOf(run), middle = (run.ends[0] + run.ends[1]) / 2;
        if (first === end) yield { place: axis ? [index + 0.5, middle] : [middle, index + 0.5], axis };
      }
    }
  }
}

/** The grid moved just behind its plane, so that a face that lies in the plane is clearly in or out. */
export function justBehind(grid: ViewGrid): ViewGrid {
  return { ...grid, center: along(grid.center, grid.direction, 0.001) };
}

/** The grid moved a little within its plane, since a row that runs in a face between two regions finds them overlapping. */
export function justAside(grid: ViewGrid): ViewGrid {
  const aside = Math.min(0.00117, grid.spacing / 9);
  return { ...grid, center: along(along(grid.center, grid.right, aside), grid.up, aside) };
}
