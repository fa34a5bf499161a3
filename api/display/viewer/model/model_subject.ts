import { BilletError } from "../../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../../webgpu/display_manager.ts";
import type { DisplayImage } from "../../../../webgpu/frame.ts";
import type { Database } from "../../../geometry/database.ts";
import { along } from "../../../geometry/math/vector.ts";
import type { Vec3 } from "../../../geometry/objects/vectors.ts";
import type { Scene } from "../../../geometry/scene.ts";
import type { Bounds, Wireframe } from "../../../geometry/scene/types.ts";
import type { VoxelGrid } from "../../../geometry/voxel/voxel_grid.ts";
import { counted } from "../../../text/mod.ts";
import { boundsOf } from "../../../view/lines.ts";
import type { ModelTree, TreeNode } from "../../../view/model_tree.ts";
import { ShadedModel, type ShadingListener } from "../../../view/shaded/shaded_model.ts";
import type { ViewerOptions } from "../../open_viewer.ts";
import type { Ray } from "../camera.ts";
import { Memo } from "../memo.ts";
import { keptSpan, type Legend, type Pick, planeOf, type Subject, type ViewState } from "../subject.ts";
import { lengthText, THEME } from "../theme.ts";
import { Findings } from "./findings.ts";
import { type Spot, spotAt, type Touch } from "./measure.ts";
import { Painter } from "./painter.ts";
import { Palette } from "./palette.ts";
import { Tracer } from "./tracer.ts";
import type { VoxelOverlay } from "./voxel_overlay.ts";

/** Objects of a database: a wireframe and meshes to draw, and a scene to trace, pick and measure. */
export class Model implements Subject {
  readonly bounds: Bounds;
  readonly outline: Float64Array | undefined;
  readonly summary: string;
  readonly warnings: string[];
  readonly database: Database;
  readonly scene: Scene;
  readonly wireframe: Wireframe;
  readonly shaded: ShadedModel;
  readonly tree: ModelTree;
  readonly palette: Palette;
  readonly findings: Findings;
  readonly #painter = new Painter(this);
  readonly #tracer = new Tracer(this);
  readonly #rows = new Memo<TreeNode[]>();

  /** Takes over the database, and closes it when disposed of. `grid` is to be laid over it. */
  static async of(database: Database, options: ViewerOptions, grid?: VoxelGrid): Promise<Model> {
    const { objects: named = [], materials, signal, onProgress } = options;
    const tops = { tops: true, primitives: true, combinations: true, regions: true };
    const objects = named.length > 0
      ? named
      : database.list(tops).filter((name) => database.entry(name)?.type !== "material");
    if (objects.length === 0) throw new BilletError("not-found", "the database has no top objects to show");
    const scene = await database.prepareScene(objects, { materials, signal, onProgress, skipUnsupported: true });
    try {
      return new Model(database, scene, options.densityFile, grid);
    } catch (error) {
      scene.close();
      throw error;
    }
  }

  private constructor(database: Database, scene: Scene, densityFile?: string, grid?: VoxelGrid) {
    const { objects, extent, solidCount, regions } = this.scene = scene;
    const { lines, warnings } = this.wireframe = database.wireframe(objects);
    this.database = database;
    this.shaded = new ShadedModel(database, scene, this.wireframe);
    this.tree = this.shaded.tree;
    this.warnings = [...new Set([...database.warnings, ...scene.warnings, ...warnings, ...grid?.warnings ?? []])];
    this.palette = new Palette(database, regions, densityFile, (text) => this.warnings.push(text));
    this.findings = new Findings(this, grid);
    if (grid?.edges) this.warnings.push("the grid is graded, but every voxel is drawn at the mean size");
    this.bounds = extent ?? boundsOf(lines) ?? { min: [-500, -500, -500], max: [500, 500, 500] };
    this.outline = lines.length > 0 ? lines : undefined;
    const what = objects.length > 3 ? counted(objects.length, "object") : objects.join(" ");
    this.summary = `${what}: ${counted(regions.length, "region")}, ${counted(solidCount, "solid")}`;
  }

  get model(): Model {
    return this;
  }

  /** Starts the work in the background that a state needs. */
  follow(state: ViewState, listener: ShadingListener): void {
    if (state.mode !== "wireframe" && !this.traces(state) || state.spots || state.tab !== "tree") {
      this.shaded.start(listener);
    }
    this.findings.follow(state, listener.onChange);
  }

  /** Resolves when the work that `follow` has started has ended. */
  async settled(): Promise<void> {
    await Promise.all([this.shaded.meshed, ...this.findings.tasks.map(({ done }) => done)]);
  }

  /** What it is busy with, or why it is not drawn as asked. */
  activity(state: ViewState): string | undefined {
    if (this.shaded.busy) {
      return `Meshing: ${this.shaded.surfaces.size} of ${counted(this.tree.leaves.length, "region")}`;
    }
    if (state.mode === "traced" && !this.traces(state)) {
      return "Not traced: rays cannot show this";
    }
    return this.overlay(state)?.cubes.summary;
  }

  rows(open: ReadonlySet<TreeNode>, query: string): TreeNode[] {
    return this.#rows.of([open, query], () => this.tree.rows(open, query));
  }

  /** The grid that lies over it. */
  overlay({ tab, mode }: ViewState): VoxelOverlay | undefined {
    return tab === "voxels" && mode !== "wireframe" ? this.findings.voxels?.value : undefined;
  }

  legend(state: ViewState): Legend | undefined {
    const { mode, overlap, colorBy, cut } = state, overlay = this.overlay(state);
    if (mode === "wireframe" || this.traces(state)) return undefined;
    if (overlap) {
      const pair = [THEME.keeper, THEME.loser].map((color, at) => ({
        label: this.tree.leaves[overlap.regions[at]].name,
        color,
      }));
      return { title: "Overlap", entries: [...pair, { label: "in both", color: THEME.fault }] };
    }
    if (!overlay) return colorBy === "material" || colorBy === "model" && cut ? this.palette.legend : undefined;
    const { title, entries } = overlay.cubes.legend();
    return { title, entries: [...overlay.lost.length > 0 ? [{ label: "lost", color: THEME.fault }] : [], ...entries] };
  }

  draw(display: DisplayManager, state: ViewState, { traced = false, hurried = false }): void {
    Object.assign(display, { clipPlane: state.cut && planeOf(state.cut), zbuffer: true });
    if (state.mode !== "wireframe" && !this.traces(state)) return this.#painter.drawSurfaces(display, state, hurried);
    if (!traced) this.#painter.drawWires(display, state, hurried);
    this.#painter.drawOutline(display, state, traced ? 1 : 2);
  }

  /** Whether a state is shown by `trace`. */
  traces(state: ViewState): boolean {
    return state.mode === "traced" && this.#tracer.covers(state);
  }

  /** Ray-traces the view at `detail` times its size; above 1, at its size with smooth edges. Misses are transparent. */
  trace(state: ViewState, detail: number, signal?: AbortSignal): Promise<DisplayImage> {
    return this.#tracer.trace(state, detail, signal);
  }

  pick(ray: Ray, state: ViewState): Pick | undefined {
    const touch = this.#touch(ray, state);
    if (!touch) return undefined;
    const { point, region } = touch, node = this.tree.leaves[region];
    return { name: node.path, detail: `at ${point.map((part) => lengthText(part)).join(", ")} mm`, point, node };
  }

  /** What a click at a pixel would measure from. */
  spotAt(x: number, y: number, state: ViewState): Spot | undefined {
    const touch = (x: number, y: number): Touch | undefined =>
      this.#touch(state.camera.rayAt(x, y, this.bounds), state);
    return spotAt(x, y, state.camera, touch, (region) => this.shaded.surfaces.get(region));
  }

  [Symbol.dispose](): void {
    for (const part of [this.findings, this.#painter, this.#tracer, this.shaded, this.scene, this.database]) {
      part[Symbol.dispose]();
    }
  }

  /** A ray passes hidden regions, and see-through ones if there is an opaque one behind. */
  #touch(ray: Ray, { cut, hidden, clear }: ViewState): Touch | undefined {
    const [from, to] = keptSpan(ray, cut);
    const hits = this.scene.shoot(ray.origin, ray.direction)
      .filter((hit) => hit.out > from && hit.in < to && !hidden.has(hit.regionIndex));
    const hit = hits.find(({ regionIndex }) => !clear.has(regionIndex)) ?? hits[0];
    if (!hit) return undefined;
    const normal = cut && hit.in < from ? [0, 0, 0].with(cut.axis, cut.side) as Vec3 : hit.normal;
    return { point: along(ray.origin, ray.direction, Math.max(hit.in, from)), normal, region: hit.regionIndex };
  }
}
