/** Where the source and the detector of each view of a radiograph stand. */
import { BilletError, invalid } from "../../../ffi/billet_error.ts";
import { finite, positive, triple, whole } from "../../support/checks.ts";
import { along, anglesOf, distance, length, subtract } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Scene } from "../scene.ts";
import { axesOf, cellsOver, centerOf, cornersSeen, MAX_VIEWS, reachOf } from "./view_grid.ts";
import type { XrayOptions, XrayView } from "./xray_types.ts";

const USUAL_SIDE = 1024;
const MAX_SIDE = 16_384;
const MAX_PIXELS = 2 ** 29;
/** A fitted picture is this much wider than the model's box. */
const MARGIN = 1.04;

/** The views that the options ask for, and warnings of what they may leave out. */
export function viewsOf(scene: Scene, options: XrayOptions): { views: XrayView[]; warnings: string[] } {
  const center = centerOf(scene, options.center), { azimuth, elevation, away } = sourceOf(center, options);
  const count = whole("views", options.views ?? 1, 1, MAX_VIEWS);
  const step = finite("the arc", options.arc ?? (away ? 360 : 180)) / count;
  const angles = Array.from({ length: count }, (_, view) => ({ azimuth: azimuth + view * step, elevation }));
  const axes = angles.map((each) => axesOf(scene, each));
  const corners = axes.flatMap((each) => cornersSeen(scene, center, each));
  if (!away && options.detectorDistance !== undefined) throw invalid("a detector's distance needs a point source");
  const beyond = away
    ? finite(
      "the detector's distance",
      options.detectorDistance ?? Math.ceil(length(corners.reduce(
        (a, b) => length(b) > length(a) ? b : a,
      ))),
    )
    : 0;
  if (away && away + beyond <= 0) throw invalid("the detector must lie beyond the source");
  const shadow = ([x, y, z]: Vec3): Vec3 => {
    const scale = away ? (away + beyond) / (away + z) : 1;
    return away && away + z <= 0 ? [Infinity, Infinity, 0] : [x * scale, y * scale, 0];
  };
  const [across, up] = reachOf(corners.map(shadow)), size = sizeOf(across, up, options);
  if (count * size.width * size.height > MAX_PIXELS) {
    throw new BilletError("limit", `${count} views of ${size.width} × ${size.height} pixels pass the limit of 2^29`);
  }
  const warnings = [];
  if (Math.max(2 * across / size.width, 2 * up / size.height) > size.spacing * (1 + 1e-9)) {
    warnings.push("the picture does not cover all of the model's box");
  }
  if (away && corners.some(([, , z]) => z > beyond)) {
    warnings.push("the detector cuts the model's box, and what lies beyond it is not counted");
  }
  const views = axes.map((each, view): XrayView => ({
    ...angles[view],
    source: away ? along(center, each.direction, -away) : null,
    ...size,
    center: along(center, each.direction, beyond),
    ...each,
  }));
  return { views, warnings };
}

function sourceOf(center: Vec3, options: XrayOptions): { azimuth: number; elevation: number; away?: number } {
  const { source, sourceDistance, azimuth, elevation } = options;
  if (source === undefined) {
    const away = sourceDistance === undefined ? undefined : positive("the source's distance", sourceDistance);
    return { azimuth: finite("azimuth", azimuth ?? 0), elevation: elevation ?? 0, away };
  }
  if ((sourceDistance ?? azimuth ?? elevation) !== undefined) {
    throw invalid("the source's place sets its distance, azimuth and elevation, so give it or them");
  }
  const place = triple("the source", source), { rotation, fallback } = anglesOf(subtract(place, center));
  if (distance(place, center) === 0) throw invalid("the source is at the center of the view; give another center");
  return { azimuth: rotation, elevation: fallback, away: distance(place, center) };
}

/** Completes the picture's size, for a shadow that reaches so far from its middle. */
function sizeOf(across: number, up: number, options: XrayOptions): Pick<XrayView, "width" | "height" | "spacing"> {
  const [width, height] = (["width", "height"] as const)
    .map((side) => options[side] === undefined ? undefined : whole(side, options[side], 1, MAX_SIDE));
  if (across === Infinity && !(width && height && options.pixel)) {
    throw invalid("the source is among the model's parts, so give the picture's width, height and pixel");
  }
  const fitted = width ?? height
    ? Math.max(across / (width ?? Infinity), up / (height ?? Infinity))
    : Math.max(across, up) / USUAL_SIDE;
  const spacing = positive("the pixel", options.pixel ?? (2 * MARGIN * fitted || 1));
  const size = {
    width: width ?? cellsOver(MARGIN * across, spacing),
    height: height ?? cellsOver(MARGIN * up, spacing),
  };
  if (Math.max(size.width, size.height) > MAX_SIDE) {
    throw new BilletError(
      "limit",
      `the picture needs ${size.width} × ${size.height} pixels; the limit is 16384 a side`,
    );
  }
  return { ...size, spacing };
}
