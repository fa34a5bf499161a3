/** Draws a model: its wires, or its surfaces with their caps, and what is marked in it. */
import type { DisplayManager } from "../../../../webgpu/display_manager.ts";
import { Drawable } from "../../../../webgpu/drawable.ts";
import type { WireframeSolid } from "../../../geometry/scene/types.ts";
import { CoarseLines } from "../../../view/coarse_lines.ts";
import { Batches, type Look, type Looks, mixed } from "../../../view/shaded/batches.ts";
import type { Surface } from "../../../view/shaded/surface.ts";
import { wireframeLines } from "../../wireframe_lines.ts";
import { planeOf, type ViewState } from "../subject.ts";
import { lightened, THEME } from "../theme.ts";
import { Memo } from "../memo.ts";
import { Caps } from "./caps.ts";
import type { Model } from "./model_subject.ts";
import type { VoxelOverlay } from "./voxel_overlay.ts";

/** A wire whose brightest part is below this would be lost in the background, and is lightened. */
const DIMMEST_WIRE = 130;
/** The opacity of a see-through part, of the model around a grid, of what surrounds an overlap, and of the pair. */
const CLEAR = 0.25, AROUND_GRID = 0.14, AROUND_OVERLAP = 0.05, OVERLAPPING = 0.3;
/** How far the selection is tinted, and how strongly it shows through what hides it. */
const TINT = 0.45, X_RAY = 0.16;
/** A selection of more triangles than this is large enough to be found without showing through. */
const MOST_X_RAY = 60_000;
/** While the view moves on a slow device, surfaces are simplified to this many pixels. */
const HURRIED_PIXELS = 3;

export class Painter implements Disposable {
  readonly #model: Model;
  readonly #wires = new Memo<{ full: Drawable; coarse: CoarseLines } & Disposable>();
  readonly #outline = new Memo<Drawable>();
  readonly #looks = new Memo<Looks>();
  readonly #caps = new Memo<Caps>();
  readonly #marked = new Memo<{ batches: Batches; looks: Looks } & Disposable>();

  constructor(model: Model) {
    this.#model = model;
  }

  /** Every solid that is not hidden. */
  drawWires(display: DisplayManager, { hidden, camera }: ViewState, hurried: boolean): void {
    const { full, coarse } = this.#wiresOf([hidden], (_, region) => !hidden.has(region));
    display.draw(hurried ? coarse.at(camera.size / camera.width) : full);
  }

  /** The solids of the selection, over all else. */
  drawOutline(display: DisplayManager, { selection }: ViewState, lineWidth: number): void {
    const { shaded, wireframe: { lines } } = this.#model, node = selection?.node;
    if (!node) return;
    const make = (): Drawable =>
      new Drawable(
        wireframeLines({ lines, solids: shaded.solids.slice(node.first, node.end).flat() }, () => THEME.selection),
      );
    display.zbuffer = false;
    display.draw(this.#outline.of([node], make), { lineWidth });
  }

  drawSurfaces(display: DisplayManager, state: ViewState, hurried: boolean): void {
    const { shaded: { batches, surfaces, tree, busy } } = this.#model, { camera, cut, hidden } = state;
    const overlay = this.#model.overlay(state), pixel = camera.size / camera.width;
    const [looks, options] = [this.#looksFor(state, overlay), {
      edges: state.edges,
      coarseness: hurried ? HURRIED_PIXELS * pixel : 0,
    }];
    batches.draw(display, looks, true, options);
    // Each remaking of the wires that stand in for surfaces holds up a frame, so they go in a few steps.
    const stage = busy ? Math.floor(8 * surfaces.size / tree.leaves.length) : -1;
    const { full, coarse } = this.#wiresOf([hidden, stage], ({ subtracted }, region) => {
      return region >= 0 && !subtracted && !hidden.has(region) && !this.#model.shaded.covers(region);
    });
    display.draw(hurried ? coarse.at(pixel) : full, { opacity: busy ? 0.5 : 1 });
    if (overlay) {
      overlay.cubes.draw(display, { ...state, selection: undefined });
      display.loadMatrix(camera.matrix);
      display.clipPlane = cut && planeOf(cut);
    }
    batches.draw(display, looks, false, options);
    // Nothing is in front of a cap that faces the eye. So it needs no depth, and of two regions the first wins.
    Object.assign(display, { zbuffer: false, clipPlane: undefined, light: false });
    if (cut && camera.isOn(cut)) {
      const caps = this.#caps.of([cut, looks, surfaces.size], () => new Caps(this.#model, cut, looks, state.colorBy));
      caps.draw(display, pixel, hurried);
    }
    display.clipPlane = cut && planeOf(cut);
    const marked = this.#markedIn(state, overlay);
    marked.batches.draw(display, marked.looks, false, { ...options, edges: true });
  }

  [Symbol.dispose](): void {
    for (const memo of [this.#wires, this.#outline, this.#caps, this.#marked]) memo[Symbol.dispose]();
  }

  #wiresOf(
    key: unknown[],
    wanted: (solid: WireframeSolid, region: number) => boolean,
  ): { full: Drawable; coarse: CoarseLines } {
    const { shaded: { owners }, wireframe: { lines, solids: all } } = this.#model;
    return this.#wires.of(key, () => {
      const solids = all.filter((solid, at) => wanted(solid, owners[at]));
      const full = new Drawable(
        wireframeLines({ lines, solids }, ({ color }) => lightened(color ?? THEME.wire, DIMMEST_WIRE)),
      );
      const coarse = new CoarseLines(full);
      return { full, coarse, [Symbol.dispose]: () => [full, coarse].forEach((it) => it[Symbol.dispose]()) };
    });
  }

  #looksFor({ hidden, clear, colorBy, overlap, selection }: ViewState, overlay: VoxelOverlay | undefined): Looks {
    const { palette } = this.#model, node = selection?.node;
    return this.#looks.of([hidden, clear, colorBy, overlap, node, overlay], () => (region): Look | undefined => {
      const pair = overlap?.regions.indexOf(region) ?? -1;
      if (pair >= 0) return { color: pair ? THEME.loser : THEME.keeper, opacity: OVERLAPPING };
      if (hidden.has(region)) return undefined;
      const color = overlay?.lostRegions.has(region) ? THEME.fault : palette.colorOf(region, colorBy);
      const around = overlap ? AROUND_OVERLAP : overlay && !overlay.lostRegions.has(region) ? AROUND_GRID : 1;
      const opacity = Math.min(around, clear.has(region) ? CLEAR : 1);
      if (node && region >= node.first && region < node.end) {
        return { color: mixed(color, THEME.selection, TINT), opacity, edge: THEME.selection };
      }
      return around < 1 ? { color: THEME.text, opacity } : { color, opacity };
    });
  }

  /** What shows through all else: the selection, the regions that a grid has lost, and the solid of an overlap. */
  #markedIn({ selection, hidden }: ViewState, overlay: VoxelOverlay | undefined): { batches: Batches; looks: Looks } {
    const { shaded: { surfaces }, findings } = this.#model, [node, shared] = [selection?.node, findings.shared?.value];
    return this.#marked.of([node, hidden, overlay, shared, surfaces.size], () => {
      const marks: [Surface, Look][] = shared ? [[shared, { color: THEME.fault, opacity: 0.9 }]] : [];
      const chosen = [...surfaces].filter(([region]) => node && region >= node.first && region < node.end);
      const small = chosen.reduce((sum, [, it]) => sum + (it?.triangles.length ?? 0), 0) <= 3 * MOST_X_RAY;
      const add = (region: number, look: Look): unknown => {
        const surface = surfaces.get(region);
        return surface && !hidden.has(region) && marks.push([surface, look]);
      };
      for (const region of overlay?.lostRegions ?? []) add(region, { color: THEME.fault, opacity: 2 * X_RAY });
      for (const [region] of small ? chosen : []) add(region, { color: THEME.selection, opacity: X_RAY });
      const batches = new Batches();
      marks.forEach(([surface], at) => batches.add(at, surface));
      return { batches, looks: (at) => marks[at][1], [Symbol.dispose]: () => batches[Symbol.dispose]() };
    });
  }
}
