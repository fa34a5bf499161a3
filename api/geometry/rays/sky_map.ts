import { raysCalls } from "../../../ffi/rays_calls.ts";
import { triple, whole } from "../../support/checks.ts";
import { showable } from "../notebook/showable.ts";
import type { Vec3 } from "../objects/vectors.ts";
import { rampOf } from "../render/colors.ts";
import type { Picture } from "../render/picture.ts";
import type { SceneContext } from "../scene/context.ts";
import { npyArray, writeNpy } from "./npy.ts";
import type { SkyMapOptions } from "./sector_types.ts";
import { brief, INK, LINE, MAX_CHART, PixelSheet } from "./sheet.ts";
import { arealWeight, shotRegions, workOf } from "./shot_regions.ts";

const OPEN: Vec3 = [230, 0, 30];
/** The thickest is at most this many times the thinnest that has a colour of its own. */
const WIDEST_RATIO = 1e4;
const [LEFT, TOP, RIGHT, BOTTOM] = [48, 36, 120, 48];

/** The areal density in every direction from a point. */
export class SkyMap {
  /** Where it is seen from. */
  readonly point: Vec3;
  /** Pixels across, from an azimuth of 0 to 360°. */
  readonly width: number;
  /** Pixels down, from an elevation of 90° to −90°. Those near the poles cover less of the sky. */
  readonly height: number;
  /** In g/cm², with rows from the top. */
  readonly values: Float32Array;
  /** The regions that count as empty. */
  readonly warnings: readonly string[];

  /** Sky maps come from `scene.skyMap`. */
  constructor(point: Vec3, width: number, values: Float32Array, warnings: readonly string[]) {
    [this.point, this.width, this.height] = [point, width, values.length / width];
    [this.values, this.warnings] = [values, warnings];
  }

  /** A chart with axes, and a logarithmic scale of colours on which the weakest directions are the brightest. */
  picture(): Picture {
    const { width, height, values } = this;
    const sheet = new PixelSheet(LEFT + Math.max(width, 400) + RIGHT, TOP + Math.max(height, 120) + BOTTOM);
    const most = values.reduce((most, value) => Math.max(most, value), 0) || 1;
    const thinnest = values.reduce((least, value) => value > 0 ? Math.min(least, value) : least, most / 1.1);
    const span = Math.log(Math.min(most / thinnest, WIDEST_RATIO));
    values.forEach((value, at) => {
      const color = value > 0 ? rampOf(Math.log(most / value) / span) : OPEN;
      sheet.dot(LEFT + at % width, TOP + Math.floor(at / width), color);
    });
    sheet.text(LEFT, 10, `Areal density from ${this.point.map((part) => brief(part)).join(", ")} mm`);
    for (let step = 0; step <= 4; step++) {
      const [x, y] = [LEFT + step * (width - 1) / 4, TOP + step * (height - 1) / 4];
      sheet.rectangle(x, TOP + height, 1, 4, INK);
      sheet.text(x, TOP + height + 6, `${90 * step}°`, "middle");
      sheet.rectangle(LEFT - 4, y, 4, 1, INK);
      sheet.text(10, y - LINE / 2, `${90 - 45 * step}°`.padStart(4));
    }
    sheet.text(LEFT + Math.max(width, 400) / 2, TOP + height + 26, "azimuth from +x; elevation towards +z", "middle");
    const [left, tall] = [sheet.picture.width - RIGHT + 20, Math.max(height, 120) - 2 * LINE];
    for (let row = 0; row < tall; row++) sheet.rectangle(left, TOP + row, 16, 1, rampOf(row / (tall - 1)));
    for (let step = 0; step <= 4; step++) {
      sheet.text(left + 22, TOP + step * tall / 4 - LINE / 2, brief(most * Math.exp(-span * step / 4), 3));
    }
    sheet.text(left, 10, "g/cm²");
    sheet.rectangle(left, TOP + tall + LINE, 16, LINE, OPEN);
    sheet.text(left + 22, TOP + tall + LINE, "open");
    return sheet.picture;
  }

  /** Writes the values as `.npy` with `PATH.json` beside it, or else the chart. */
  async save(path: string): Promise<void> {
    if (!/\.npy$/i.test(path)) return await this.picture().save(path);
    const { point, width, height, values, warnings } = this;
    const about = { point, unit: "g/cm2", width, height, azimuth: [0, 360], elevation: [90, -90], warnings };
    writeNpy(path, npyArray("f4", [height, width], values), about);
  }
}

showable("skyMap", SkyMap.prototype);

/** See `Scene.skyMap`. */
export async function skyMap(context: SceneContext, from: Readonly<Vec3>, options: SkyMapOptions): Promise<SkyMap> {
  const [point, width] = [triple("the point", from), whole("width", options.width ?? 720, 2, MAX_CHART)];
  const { regions, warnings } = shotRegions(context, options.densityFile, false);
  const height = Math.ceil(width / 2), values = new Float32Array(width * height), weights = regions.map(arealWeight);
  const exposure = { views: [{ sky: point }], width, height, detail: 1, weights, transmission: false };
  await raysCalls.job("rays.expose", [workOf(context, options), exposure], options, [values]);
  return new SkyMap(point, width, values, warnings);
}
