/** Many surfaces as a few drawables, so that a frame costs the same for ten regions or ten thousand. */
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import { Drawable } from "../../../webgpu/drawable.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import { coarsened } from "./coarse_surface.ts";
import type { Surface } from "./surface.ts";

/** How a region is drawn. */
export interface Look {
  color: DisplayColor;
  /** 1 by default. */
  opacity?: number;
  /** The colour of its edges; by default a dark shade of its own, or if it is translucent its own. */
  edge?: DisplayColor;
}

/** The look of each region; none if it is not shown. */
export type Looks = (region: number) => Look | undefined;

export interface BatchOptions {
  edges: boolean;
  /** The millimetres within which the surfaces may be simplified; none by default. */
  coarseness?: number;
  /** Paints the faces in this one colour, unlit, so that they only hide lines. */
  blank?: DisplayColor;
}

/** The regions of a batch that have one opacity. */
interface Layer {
  opacity: number;
  /** By the size of cell that they are simplified to, or 0. */
  levels: Map<number, { faces: Drawable; edges: Drawable }>;
  parts: [Surface, Look][];
}

interface Batch {
  surfaces: [region: number, surface: Surface][];
  triangleCount: number;
  /** The looks that the layers were made for. */
  key: string;
  layers: Layer[];
}

/** A batch is made again when one of its regions changes its look, so it is kept to about this many triangles. */
const BATCH_TRIANGLES = 20_000;
/** Fewer triangles than this draw quickly anywhere. */
const FEW_TRIANGLES = 30_000;
const EDGE_SHADE = 0.3;

export class Batches implements Disposable {
  triangleCount = 0;
  readonly #batches: Batch[] = [];
  #looks: Looks | undefined;

  add(region: number, surface: Surface): void {
    const count = surface.triangles.length / 3;
    if ((this.#batches.at(-1)?.triangleCount ?? Infinity) + count > BATCH_TRIANGLES) {
      this.#batches.push({ surfaces: [], triangleCount: 0, key: "", layers: [] });
    }
    this.#batches.at(-1)!.surfaces.push([region, surface]);
    this.#batches.at(-1)!.triangleCount += count;
    this.triangleCount += count;
    this.#looks = undefined;
  }

  /** Draws the opaque regions, or else the translucent ones. The same `looks` must mean the same looks. */
  draw(display: DisplayManager, looks: Looks, opaque: boolean, { edges, coarseness, blank }: BatchOptions): void {
    if (looks !== this.#looks) { for (const batch of this.#batches) update(batch, looks); }
    this.#looks = looks;
    const cell = coarseness && this.triangleCount > FEW_TRIANGLES ? 2 ** Math.round(Math.log2(coarseness)) : 0;
    const layers = this.#batches.flatMap(({ layers }) => layers).filter(({ opacity }) => (opacity === 1) === opaque);
    for (const { opacity, levels, parts } of layers) {
      if (!levels.has(cell)) {
        levels.set(cell, join(cell ? parts.map(([it, look]) => [coarsened(it, cell), look]) : parts));
      }
      display.draw(levels.get(cell)!.faces, { solid: !blank, color: blank, opacity });
    }
    for (const { opacity, levels } of edges ? layers : []) {
      display.draw(levels.get(cell)!.edges, { opacity: Math.min(1, 2 * opacity), lineWidth: 1, dashed: false });
    }
  }

  [Symbol.dispose](): void {
    this.#batches.forEach(release);
  }
}

/** The colour of a region's edges, and of its border in a cut. */
export function edgeColor({ color, opacity = 1, edge }: Look): DisplayColor {
  return edge ?? (opacity < 1 ? color : mixed([0, 0, 0], color, EDGE_SHADE));
}

/** The colour that is `part` of the way from one to another. */
export function mixed(from: DisplayColor, to: DisplayColor, part: number): DisplayColor {
  const [red, green, blue] = from.map((value, at) => Math.round(value + part * (to[at] - value)));
  return [red, green, blue];
}

function update(batch: Batch, looks: Looks): void {
  const wanted = batch.surfaces.map(([region]) => looks(region)), key = JSON.stringify(wanted);
  if (key === batch.key) return;
  release(batch);
  const shown = wanted.flatMap((look, at): Layer["parts"] => look ? [[batch.surfaces[at][1], look]] : []);
  const groups = Map.groupBy(shown, ([, { opacity = 1 }]) => opacity);
  batch.layers = [...groups].map(([opacity, parts]) => ({ opacity, parts, levels: new Map() }));
  batch.key = key;
}

function release({ layers }: Batch): void {
  for (const { faces, edges } of layers.flatMap(({ levels }) => [...levels.values()])) {
    faces[Symbol.dispose]();
    edges[Symbol.dispose]();
  }
}

/** Some surfaces as one drawable, and their sharp edges as another. */
export function join(parts: [Surface, Look][]): { faces: Drawable; edges: Drawable } {
  const total = (array: "positions" | "triangles" | "edges"): number =>
    parts.reduce((sum, [surface]) => sum + surface[array].length, 0);
  const [size, ends] = [total("positions"), total("edges")];
  const [positions, normals, colors] = [new Float64Array(size), new Float32Array(size), new Uint8Array(size)];
  const [indices, lines, tints] = [
    new Uint32Array(total("triangles")),
    new Float64Array(3 * ends),
    new Uint8Array(3 * ends),
  ];
  let [point, corner, end] = [0, 0, 0];
  for (const [surface, look] of parts) {
    const { positions: own, triangles, edges } = surface, tint = edgeColor(look);
    positions.set(own, point);
    normals.set(surface.normals, point);
    for (let at = 0; at < own.length; at++) colors[point + at] = look.color[at % 3];
    for (let at = 0; at < triangles.length; at++) indices[corner++] = point / 3 + triangles[at];
    for (let at = 0; at < edges.length; at++) {
      for (let axis = 0; axis < 3; axis++, end++) {
        lines[end] = own[3 * edges[at] + axis];
        tints[end] = tint[axis];
      }
    }
    point += own.length;
  }
  return {
    faces: new Drawable({ kind: "triangles", positions, normals, colors, indices }),
    edges: new Drawable({ kind: "lines", positions: lines, colors: tints }),
  };
}
