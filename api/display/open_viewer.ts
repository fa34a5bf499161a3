import type { DisplayManager } from "../../webgpu/display_manager.ts";
import type { ModelFile, ReadOptions } from "../geometry/database/options.ts";
import type { Vec3 } from "../geometry/objects/vectors.ts";
import type { PartMaterial } from "../geometry/scene/types.ts";
import type { VoxelGrid } from "../geometry/voxel/voxel_grid.ts";

/** How a viewer starts. */
export interface ViewerOptions extends ReadOptions {
  /** The objects of a database to show; by default its top objects. */
  objects?: readonly string[];
  /** Further files to show with it, as one model. */
  files?: readonly (string | ModelFile)[];
  /** Pixels across; 1100 by default. */
  width?: number;
  /** Pixels down; 750 by default. */
  height?: number;
  /** Opens no window. The picture is read from the viewer's display, and input is injected there. */
  offscreen?: boolean;
  /** A standard view, or the azimuth and elevation in degrees; `iso` (35, 25) by default. */
  view?: "iso" | "front" | "left" | "top" | "rear" | "right" | "bottom" | readonly [number, number];
  /** Starts with shaded surfaces, not the wireframe. */
  shaded?: boolean;
  /** Starts with the exact, ray-traced picture. */
  traced?: boolean;
  /** Starts with a region or a group selected: a name, or the end of a path. */
  select?: string;
  /** A grid, or its file, to lay over the model. */
  voxels?: string | VoxelGrid;
  /** What all of the first file is made of: a name in the density table, or an id. */
  material?: string | number;
  /** Materials in place of the regions' own. */
  materials?: readonly PartMaterial[];
  /** A density file to use in place of the database's own table. */
  densityFile?: string;
  /** Starts in perspective. */
  perspective?: boolean;
  /** Starts with a cut across an axis, at a position in millimetres or else through the middle. */
  cut?: { axis: "x" | "y" | "z"; position?: number };
  /** Starts with no toolbar, sidebar, status line, grid or axes. */
  bare?: boolean;
  /** Whether to reload the file when it changes; by default, unless off screen. */
  watch?: boolean;
  /** Told of what cannot be shown, and of a reload that fails. */
  onWarning?: (message: string) => void;
  /** Told of each region, group or voxel that the user picks. */
  onPick?: (name: string, point: Vec3) => void;
}

/** What a viewer is showing. Lengths are millimetres and angles degrees. */
export interface ViewerStatus {
  /** The direction of the viewer about z, from x. */
  azimuth: number;
  /** The height of the viewer above the xy plane. */
  elevation: number;
  /** The point in the middle of the view. */
  center: Vec3;
  /** The width of the view. */
  size: number;
  /** Whether it shows surfaces, from meshes or by rays. */
  shaded: boolean;
  /** Whether it shows the ray-traced picture. */
  traced: boolean;
  /** The cut, if there is one. */
  cut?: { axis: "x" | "y" | "z"; position: number };
  /** The path of the selected region or group, or `voxel X Y Z`. */
  selection?: string;
  /** The news in the status line, or else a summary of what is shown. */
  message: string;
}

/** A running viewer. */
export interface Viewer extends Disposable {
  /** What it draws on. */
  readonly display: DisplayManager;
  /** What it is showing now. */
  readonly status: ViewerStatus;
  /** Resolves when it has been closed, and rejects if drawing failed. */
  readonly closed: Promise<void>;
  /** Resolves once the view rests and is drawn in full detail, with all meshed and measured. */
  settled(): Promise<void>;
  /** The settled view as a PNG file. */
  screenshot(): Promise<Uint8Array<ArrayBuffer>>;
  /** Closes its window and its file. */
  close(): void;
}

/**
 * Opens the viewer of `billet view` on a database file, a voxel grid's file, or a grid.
 *
 * @example
 * ```ts
 * using viewer = await openViewer("model.g", { shaded: true, cut: { axis: "y" } });
 * await viewer.closed;
 * ```
 */
export async function openViewer(source: string | VoxelGrid, options: ViewerOptions = {}): Promise<Viewer> {
  const { RunningViewer } = await import("./viewer/running_viewer.ts");
  return RunningViewer.open(source, options);
}
