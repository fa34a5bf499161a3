import type { JobOptions } from "../../../ffi/library.ts";
import type { Vec3 } from "../objects/vectors.ts";

/** A view of a scene, in model space. */
export interface Camera {
  /** Where the rays start: the viewpoint in perspective, else the middle of a plane. Nothing behind it is seen. */
  eye: Readonly<Vec3>;
  /** Where the camera looks. */
  direction: Readonly<Vec3>;
  /** Roughly the top of the picture. The default is +z. */
  up?: Readonly<Vec3>;
  /** The width of the view in millimetres. In perspective it only places the default light. */
  size: number;
}

/** How to draw a scene. */
export interface RenderOptions extends JobOptions {
  /** Pixels across. The default is `height`, or 512. */
  width?: number;
  /** Pixels down. The default is `width`. */
  height?: number;
  /** Degrees from +x towards +y of the direction to the eye. The default is 35. */
  azimuth?: number;
  /** Degrees of the eye above the horizon. The default is 25. */
  elevation?: number;
  /** `tight` (the default) fills the picture with the model; `diagonal` spans the diagonal of its box, as `rt` does. */
  framing?: "tight" | "diagonal";
  /** In place of `azimuth`, `elevation` and `framing`. What it leaves out follows from those. */
  camera?: Partial<Camera>;
  /** The angle across the picture in degrees. The default, 0, gives parallel rays. */
  perspective?: number;
  /** Red, green and blue from 0 to 255. The default is black. */
  background?: Readonly<Vec3>;
  /** The strength of the light that comes from the eye. The default is 0.4. */
  ambient?: number;
  /** Rays through every pixel. The default is 1. */
  samples?: number;
  /** Whether pixels that differ from a neighbour get 16 rays. The default is true unless `samples` is given. */
  smooth?: boolean;
  /** `full` (the default) uses shaders and lights; the others show plain grey, normals or texture coordinates. */
  model?: "full" | "diffuse" | "normals" | "uv";
  /** Cuts away every point P with `normal`·P > `distance`, and caps the cut. */
  cut?: { normal: Readonly<Vec3>; distance: number };
  /** Draws outlines, creases and the borders between regions: `over` the shaded picture, or `only` those. */
  edges?: "over" | "only";
  /** The default is one for each core. It does not change the picture. */
  threads?: number;
}
