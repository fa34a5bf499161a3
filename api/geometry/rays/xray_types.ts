import type { Vec3 } from "../objects/vectors.ts";
import type { ShotlineOptions, ViewGrid, Viewpoint } from "./shotline_types.ts";

/** What the pixels of a radiograph hold. `opticalDepth` is Σμx, and `transmission` is e to the power of minus that. */
export type XrayQuantity = "arealDensity" | "thickness" | "transmission" | "opticalDepth";

/** How strongly a material attenuates. Exactly one of `linear` and `mass` is given; `los` scales either. */
export interface Attenuation {
  /** A name in any letter case, or an id. Without it, this is for every material that has none of its own. */
  material?: string | number;
  /** The linear coefficient, in 1/cm. */
  linear?: number;
  /** The mass coefficient, in cm²/g. */
  mass?: number;
}

/** What `scene.xray` takes. */
export interface XrayOptions extends Viewpoint, ShotlineOptions {
  /** `arealDensity` by default, or `transmission` if there is an `attenuation`. */
  quantity?: XrayQuantity;
  /** For `transmission` and `opticalDepth`. Every region must have one; the last that fits it counts. */
  attenuation?: readonly Attenuation[];
  /** Pixels across. With neither `width` nor `height` nor `pixel`, the longer side has 1,024. */
  width?: number;
  /** Pixels down. */
  height?: number;
  /** The side of a pixel on the detector, in millimetres. By default the model fills the picture. */
  pixel?: number;
  /** Rays along each side of a pixel, which is their mean; 1 by default. */
  detail?: number;
  /** Millimetres from a point source to `center`. Without it or `source`, the rays are parallel. */
  sourceDistance?: number;
  /** Where a point source is, in place of `sourceDistance`, `azimuth` and `elevation`. */
  source?: Readonly<Vec3>;
  /** Millimetres from `center` to the detector of a point source. By default it is just clear of the model. */
  detectorDistance?: number;
  /** How many pictures to take, turning about the z axis through `center`; 1 by default. */
  views?: number;
  /** The degrees of azimuth that the views share: by default 180, or 360 for a point source. */
  arc?: number;
}

/** Where one picture of a radiograph was taken. The grid is its detector. */
export interface XrayView extends ViewGrid {
  /** In degrees. */
  azimuth: number;
  /** In degrees. */
  elevation: number;
  /** The point source; null for parallel rays. */
  source: Vec3 | null;
}
