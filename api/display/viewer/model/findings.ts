/** What the viewer works out about a model when it is asked: weights, overlaps, and a grid to lay over it. */
import type { JobOptions } from "../../../../ffi/library.ts";
import type { Overlap } from "../../../geometry/analysis/types.ts";
import { Database } from "../../../geometry/database.ts";
import { pathMatrix } from "../../../geometry/edit/paths.ts";
import { subtract } from "../../../geometry/math/vector.ts";
import type { VoxelGrid } from "../../../geometry/voxel/voxel_grid.ts";
import { counted } from "../../../text/mod.ts";
import type { TreeNode } from "../../../view/model_tree.ts";
import { type Surface, surfaceOf, volumeScale } from "../../../view/shaded/surface.ts";
import type { Fact, ViewState } from "../subject.ts";
import { lengthText, massText, volumeText } from "../theme.ts";
import type { Model } from "./model_subject.ts";
import { type Task, taskFor } from "./task.ts";
import { VoxelOverlay } from "./voxel_overlay.ts";

/** The relative error that a volume is measured to. */
const TOLERANCE = 0.001;

interface Weight {
  volumeMm3: number;
  /** Of the regions that have a density. */
  massG: number;
  /** The estimated relative error. */
  error: number;
}

export class Findings implements Disposable {
  overlaps: Task<Overlap[]> | undefined;
  /** The solid that the two regions of the chosen overlap share. */
  shared: Task<Surface | undefined> | undefined;
  voxels: Task<VoxelOverlay> | undefined;
  readonly #model: Model;
  readonly #grid: VoxelGrid | undefined;
  #weight: Task<Weight> | undefined;
  #sized: { node: TreeNode; meshed: number; facts: Fact[] } | undefined;

  constructor(model: Model, grid: VoxelGrid | undefined) {
    [this.#model, this.#grid] = [model, grid];
  }

  get hasGivenGrid(): boolean {
    return this.#grid !== undefined;
  }

  get tasks(): Task<unknown>[] {
    return [this.overlaps, this.shared, this.voxels, this.#weight].filter((task) => task !== undefined);
  }

  /** Starts what the state needs, and cancels what it no longer does. Overlaps and a finished grid are kept. */
  follow({ tab, cells, overlap, selection, controls }: ViewState, onDone: () => void): void {
    const { scene, shaded } = this.#model;
    if (tab === "overlaps") this.overlaps = taskFor(this.overlaps, true, (_, job) => scene.overlaps(job), onDone);
    if (tab === "voxels" || !this.voxels?.value) {
      this.voxels = taskFor(this.voxels, tab === "voxels" ? cells : undefined, async (cells, job) => {
        const grid = this.#grid ?? await scene.voxelize({ ...job, cells, field: "region", balance: false });
        await shaded.meshed;
        return new VoxelOverlay(grid, this.#model);
      }, onDone);
    }
    this.shared = taskFor(this.shared, overlap, async ({ regions }, job) => {
      await shaded.meshed;
      const [one, other] = regions.map((region) => shaded.surfaces.get(region));
      return one && other && await sharedBy(one, other, job);
    }, onDone);
    this.#weight = taskFor(this.#weight, controls ? selection?.node : undefined, this.#weigh.bind(this), onDone);
  }

  factsOf(node: TreeNode): Fact[] {
    const { palette: { materials }, scene, shaded } = this.#model, { first, end, path } = node;
    if (this.#sized?.node !== node || this.#sized.meshed !== shaded.surfaces.size) {
      const kinds = new Set(materials.slice(first, end)),
        [{ name, density }] = kinds,
        { regionId, los } = scene.regions[first];
      const material = [name, density && `${lengthText(density)} g/cm³`].filter(Boolean).join(", ");
      const facts: Fact[] = [["path", path], ["material", kinds.size > 1 ? counted(kinds.size, "material") : material]];
      if (node.children.length > 0) facts.push(["holds", counted(end - first, "region")]);
      else if (regionId) facts.push(["id", `${regionId}${los === 100 ? "" : `, los ${los}%`}`]);
      const box = shaded.busy || !shaded.surfaces.has(first) ? undefined : shaded.boundsOf([node]);
      if (box) facts.push(["box", `~ ${subtract(box.max, box.min).map((side) => lengthText(side, 3)).join(" × ")} mm`]);
      this.#sized = { node, meshed: shaded.surfaces.size, facts };
    }
    const task = this.#weight?.key === node ? this.#weight : undefined, weight = task?.value;
    if (!weight) return [...this.#sized.facts, ["volume", task?.status("measuring") ?? ""], ["mass", ""]];
    const lacking = materials.slice(first, end).filter(({ density }) => density === undefined).length;
    const error = ` ±${lengthText(Math.max(0.01, 100 * weight.error), 1)}%`;
    const mass = lacking === end - first
      ? "unknown: no density"
      : massText(weight.massG) + (lacking ? `, without ${counted(lacking, "region")} of no density` : "");
    return [...this.#sized.facts, ["volume", volumeText(weight.volumeMm3) + error], ["mass", mass]];
  }

  [Symbol.dispose](): void {
    for (const task of this.tasks) task[Symbol.dispose]();
  }

  /** A path leads to the first use of an object, and knows nothing of what the groups above cut from it. */
  async #weigh(node: TreeNode, job: JobOptions): Promise<Weight> {
    const { database, scene: whole, palette: { materials } } = this.#model, top = node.cutter ?? node;
    using scene = await database.prepareScene(top.path, { ...job, skipUnsupported: true });
    const threads = Math.max(1, navigator.hardwareConcurrency - 1);
    const { regions } = await scene.mass({ ...job, tolerance: TOLERANCE, threads });
    const scale = Math.abs(volumeScale(top.matrix) / volumeScale(pathMatrix(database, top.path)));
    let [volumeMm3, massG, variance] = [0, 0, 0];
    for (let region = node.first; region < node.end; region++) {
      const row = regions[region - top.first], volume = scale * row.volumeMm3;
      volumeMm3 += volume;
      massG += volume / 1000 * (materials[region].density ?? 0) * whole.regions[region].los / 100;
      variance += (volume * row.error) ** 2;
    }
    return { volumeMm3, massG, error: Math.sqrt(variance) / (volumeMm3 || 1) };
  }
}

async function sharedBy(one: Surface, other: Surface, job: JobOptions): Promise<Surface | undefined> {
  using db = Database.inMemory();
  [one, other].forEach(({ positions: vertices, triangles: faces }, at) => {
    db.put(`${at}`, { type: "bot", mode: "solid", vertices, faces });
  });
  db.put("both", { type: "comb", region: true, members: [{ name: "0" }, { name: "1", op: "intersect" }] });
  const { regions: [both] } = await db.facetize("both", job);
  return both && surfaceOf(both.vertices, both.triangles, both.traced);
}
