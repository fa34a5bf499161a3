import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayColor } from "../../../webgpu/frame.ts";
import type { Overlap } from "../../geometry/analysis/types.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { TreeNode } from "../../view/model_tree.ts";
import type { Camera, Ray } from "./camera.ts";
import type { Spot } from "./model/measure.ts";
import type { Model } from "./model/model_subject.ts";

/** A cut across an axis. */
export interface Cut {
  /** 0, 1 or 2 for x, y or z. */
  axis: number;
  /** In millimetres. */
  position: number;
  /** 1 removes what is above the position, and -1 what is below. */
  side: number;
}

/** What a click has found. */
export interface Pick {
  /** The path of a region, or the index of a voxel. */
  name: string;
  /** What more there is to say of it. */
  detail: string;
  point: Vec3;
  /** Its place in a model's tree. */
  node?: TreeNode;
}

/** A name, and a value as text. */
export type Fact = [name: string, value: string];

/** What colours stand for. */
export interface Legend {
  title: string;
  entries: { label: string; color: DisplayColor }[];
}

/** All that the user can change. A change replaces a field and never alters its value, so a shallow copy is a snapshot. */
export interface ViewState {
  camera: Camera;
  mode: "wireframe" | "shaded" | "traced";
  /** Whether surfaces have their sharp edges drawn. */
  edges: boolean;
  colorBy: "model" | "material" | "region";
  cut?: Cut;
  grid: boolean;
  axes: boolean;
  /** Whether the toolbar, the sidebar, the slider and the status line show. */
  controls: boolean;
  help: boolean;
  selection?: Pick;
  /** News for the status line. */
  message: string;
  /** The regions that are not shown, and those that are see-through. */
  hidden: ReadonlySet<number>;
  clear: ReadonlySet<number>;
  /** While measuring: the ends so far, and the one that a click would add. */
  spots?: readonly Spot[];
  aim?: Spot;
  /** The overlap on show, with the numbers of its regions. */
  overlap?: { found: Overlap; regions: number[] };
  /** The voxels along the longest side of a grid that the viewer makes. */
  cells: number;
  sidebar: boolean;
  tab: "tree" | "overlaps" | "voxels";
  /** The groups whose members the tree lists. */
  open: ReadonlySet<TreeNode>;
  /** What is in the search box, and whether that has the keyboard. */
  query: string;
  typing: boolean;
  /** The first row of the list, and whether it is to move so that the selection shows. */
  scroll: number;
  reveal: boolean;
}

/** What actions and controls work on. */
export interface Workbench {
  readonly state: ViewState;
  readonly subject: Subject;
  /** Does what a key does. */
  press(key: string): void;
  saveScreenshot(): void;
  toggleFullScreen(): void;
  close(): void;
}

/** What the viewer shows: a model or a voxel grid. */
export interface Subject extends Disposable {
  readonly bounds: Bounds;
  /** x, y, z of points that fit it more closely than the corners of `bounds` do. */
  readonly outline?: ArrayLike<number>;
  /** A few words on what it holds. */
  readonly summary: string;
  /** What could not be shown, and why. */
  readonly warnings: readonly string[];
  /** The size of a voxel, to which cuts are rounded. */
  readonly cell?: Vec3;
  /** Draws it through the loaded matrix. `traced`: a picture from `trace` is there. `hurried`: speed beats detail. */
  draw(display: DisplayManager, state: ViewState, how: { traced: boolean; hurried: boolean }): void;
  /** Itself, if it is a model. */
  readonly model?: Model;
  legend(state: ViewState): Legend | undefined;
  /** The first thing on show that a ray meets. */
  pick(ray: Ray, state: ViewState): Pick | undefined;
}

/** The plane of a cut as a display's `clipPlane`. */
export function planeOf({ axis, position, side }: Cut): number[] {
  return [0, 0, 0, side * position].with(axis, -side);
}

/** The distances along a ray between which a cut leaves things in place. */
export function keptSpan({ origin, direction }: Ray, cut: Cut | undefined): [from: number, to: number] {
  if (!cut) return [0, Infinity];
  const [height, rate] = [cut.side * (origin[cut.axis] - cut.position), cut.side * direction[cut.axis]];
  if (rate === 0) return [0, height > 0 ? 0 : Infinity];
  return rate < 0 ? [Math.max(0, -height / rate), Infinity] : [0, -height / rate];
}

/** A cut moved to a position, which is kept within the subject and on the faces of its voxels. */
export function movedCut(cut: Cut, position: number, { bounds: { min, max }, cell }: Subject): Cut {
  const [low, step] = [min[cut.axis], cell?.[cut.axis]];
  const rounded = step ? low + Math.round((position - low) / step) * step : position;
  return { ...cut, position: Math.min(max[cut.axis], Math.max(low, rounded)) };
}
