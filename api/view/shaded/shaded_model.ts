/** The regions of a scene as shaded surfaces, which are meshed in the background. The viewer and MGED both draw it. */
import { messageOf } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { distance } from "../../geometry/math/vector.ts";
import type { Scene } from "../../geometry/scene.ts";
import type { Bounds, Wireframe, WireframeSolid } from "../../geometry/scene/types.ts";
import { boundsOf } from "../lines.ts";
import { ModelTree, type TreeNode } from "../model_tree.ts";
import { Batches } from "./batches.ts";
import { meshRegions } from "./meshing.ts";
import type { Surface } from "./surface.ts";

/** How far a triangle may be from the surface, as a share of the model's diagonal: about half a pixel of a full view. */
const TOLERANCE = 5e-4;

export interface ShadingListener {
  /** More regions are there to be drawn. */
  onChange(): void;
  onWarning(message: string): void;
}

export class ShadedModel implements Disposable {
  readonly tree: ModelTree;
  readonly batches: Batches = new Batches();
  /** The regions that are done. One with no volume has no surface. */
  readonly surfaces: Map<number, Surface | undefined> = new Map();
  /** The region of each solid of the wireframe, or -1 for one that is air or only cuts others. */
  readonly owners: Int32Array;
  /** The solids of each region. */
  readonly solids: WireframeSolid[][];
  readonly tolerance: number;
  /** Whether it is being meshed. */
  busy = false;
  readonly #db: Database;
  readonly #lines: Float64Array;
  readonly #stop = new AbortController();
  #meshed: Promise<void> | undefined;

  /** The scene and the wireframe are of the same objects. */
  constructor(db: Database, scene: Pick<Scene, "objects" | "regions" | "extent" | "bounds">, wireframe: Wireframe) {
    const { min, max } = scene.extent ?? scene.bounds;
    [this.#db, this.#lines] = [db, wireframe.lines];
    this.tree = new ModelTree(db, scene);
    this.tolerance = TOLERANCE * (distance(min, max) || 1);
    this.owners = ownersOf(wireframe.solids, this.tree);
    this.solids = this.tree.leaves.map(() => []);
    wireframe.solids.forEach((solid, at) => this.solids[this.owners[at]]?.push(solid));
  }

  /** Resolves when the meshing has ended, or at once if it has not been started. */
  get meshed(): Promise<void> {
    return this.#meshed ?? Promise.resolve();
  }

  /** Starts to mesh the regions that are `wanted`, the largest first. Only the first call does anything. */
  start({ onChange, onWarning }: ShadingListener, wanted: (region: number) => boolean = () => true): void {
    if (this.#meshed) return;
    const { signal } = this.#stop;
    this.busy = true;
    this.#meshed = meshRegions(this.#db, this.tree, {
      tolerance: this.tolerance,
      signal,
      onWarning,
      rank: (region) => {
        const box = this.boundsOf([this.tree.leaves[region]]);
        return !wanted(region) ? -1 : box ? distance(box.min, box.max) : 0;
      },
      onDone: (done) => {
        for (const [region, surface] of done) {
          if (!wanted(region)) continue;
          this.surfaces.set(region, surface);
          if (surface) this.batches.add(region, surface);
        }
        onChange();
      },
    }).catch((error) => signal.aborted ? undefined : onWarning(`cannot shade: ${messageOf(error)}`)).then(() => {
      this.busy = false;
      if (!signal.aborted) onChange();
    });
  }

  /** Whether a region needs no wires: it has a surface, or is all cut away. A sheet has no volume, and keeps its wires. */
  covers(region: number): boolean {
    if (this.surfaces.get(region)) return true;
    return this.surfaces.has(region) && this.solids[region].some(({ subtracted }) => subtracted);
  }

  /** The box around the regions of some nodes: of their surfaces, or for those that have none yet, of their wires. */
  boundsOf(nodes: readonly TreeNode[]): Bounds | undefined {
    const boxes = nodes.flatMap(({ first, end }) =>
      this.solids.slice(first, end).flatMap((solids, at) => {
        const surface = this.surfaces.get(first + at);
        return surface ? [surface.bounds] : solids.filter(({ subtracted }) => !subtracted)
          .map(({ firstLine, lineCount }) =>
            boundsOf(this.#lines.subarray(6 * firstLine, 6 * (firstLine + lineCount)))
          );
      })
    );
    return boundsOf(boxes.flatMap((box) => box ? [...box.min, ...box.max] : []));
  }

  [Symbol.dispose](): void {
    this.#stop.abort();
    this.batches[Symbol.dispose]();
  }
}

/** Uses of a region that share a path have the same solids, so they share out those of that path evenly, in order. */
function ownersOf(solids: readonly WireframeSolid[], { leaves }: ModelTree): Int32Array {
  const [uses, owners] = [Map.groupBy(leaves, ({ path }) => path), new Int32Array(solids.length).fill(-1)];
  const byRegion = Map.groupBy(solids.keys(), (at) => {
    let { path } = solids[at];
    while (path && !uses.has(path)) path = path.slice(0, Math.max(0, path.lastIndexOf("/")));
    return uses.get(path);
  });
  for (const [regions, own] of byRegion) {
    if (regions) own.forEach((at, rank) => owners[at] = regions[Math.floor(rank * regions.length / own.length)].first);
  }
  return owners;
}
