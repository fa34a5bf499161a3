import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayImage } from "../../../webgpu/frame.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { Camera, Ray } from "./camera.ts";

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
}

/** All that the user can change. A change replaces a field and never alters its value, so a shallow copy is a snapshot. */
export interface ViewState {
  camera: Camera;
  shaded: boolean;
  cut: Cut | undefined;
  grid: boolean;
  axes: boolean;
  /** Whether the toolbar, the slider and the status line show. */
  controls: boolean;
  help: boolean;
  selection: Pick | undefined;
  /** News for the status line. */
  message: string;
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
  /** Ray-traces the view at `detail` times its size; above 1, at its size with smooth edges. Misses are transparent. */
  trace?(state: ViewState, detail: number, signal?: AbortSignal): Promise<DisplayImage>;
  /** The first thing that a ray meets between two distances. */
  pick(ray: Ray, from: number, to: number): Pick | undefined;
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
