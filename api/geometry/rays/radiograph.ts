import { invalid } from "../../../ffi/billet_error.ts";
import { imageCalls } from "../../../ffi/image_calls.ts";
import { type Projection, raysCalls } from "../../../ffi/rays_calls.ts";
import { writeOutput } from "../../files/mod.ts";
import { oneOf, positive, whole } from "../../support/checks.ts";
import { showable } from "../notebook/showable.ts";
import { Picture } from "../render/picture.ts";
import type { SceneContext } from "../scene/context.ts";
import { opticalWeights } from "./attenuation.ts";
import { viewsOf } from "./detector.ts";
import { radiographPaths } from "./file_names.ts";
import { npyArray, writeNpy } from "./npy.ts";
import { arealWeight, doubtWarnings, shotRegions, workOf } from "./shot_regions.ts";
import { latticeOf } from "./view_grid.ts";
import type { XrayOptions, XrayQuantity, XrayView } from "./xray_types.ts";

const UNITS: Record<XrayQuantity, string> = {
  arealDensity: "g/cm2",
  thickness: "mm",
  transmission: "",
  opticalDepth: "",
};
const MAX_DETAIL = 32;

/** One picture, or a sweep of them, of how much material lies along each ray. */
export class Radiograph {
  /** What the pixels hold. */
  readonly quantity: XrayQuantity;
  /** `g/cm2`, `mm`, or nothing. */
  readonly unit: string;
  /** Pixels across. */
  readonly width: number;
  /** Pixels down. */
  readonly height: number;
  /** Where each picture was taken. */
  readonly views: readonly XrayView[];
  /** The pictures one after another, each as the source sees it, with rows from the top. */
  readonly values: Float32Array;
  /** The least of the values. */
  readonly min: number;
  /** The greatest. */
  readonly max: number;
  /** Regions that count as empty, overlaps, and what the pictures leave out. */
  readonly warnings: readonly string[];

  /** Radiographs come from `scene.xray`. */
  constructor(quantity: XrayQuantity, views: readonly XrayView[], values: Float32Array, warnings: readonly string[]) {
    this.quantity = quantity;
    this.unit = UNITS[quantity];
    [this.width, this.height] = [views[0].width, views[0].height];
    this.views = views;
    this.values = values;
    [this.min, this.max] = rangeOf(values);
    this.warnings = warnings;
  }

  /** One view for the eye. Except in transmission, its grey is the square root, so that thin parts show. */
  picture(view = 0): Picture {
    const [values, white] = [this.#view(whole("the view", view, 0, this.views.length - 1)), this.#white()];
    const pixels = new Uint8Array(4 * values.length).fill(255), power = this.quantity === "transmission" ? 1 : 0.5;
    values.forEach((value, at) => pixels.fill(255 * (value / white) ** power + 0.5, 4 * at, 4 * at + 3));
    return new Picture(this.width, this.height, pixels);
  }

  /** All but the values, as the side file has it. */
  toJSON(): Omit<Radiograph, "values" | "picture" | "save" | "toJSON"> {
    const { quantity, unit, width, height, min, max, views, warnings } = this;
    return { quantity, unit, width, height, min, max, views, warnings };
  }

  /**
   * Writes a `.npy` file with `PATH.json` beside it, or 16-bit PNG files in which 65,535 stands for `white`. That is by
   * default 1 for transmission, and else the greatest value. A sweep's PNG files are numbered at `%d` or `%04d` in the name.
   */
  async save(path: string, options: { white?: number } = {}): Promise<void> {
    const { width, height, views, values, quantity, unit } = this, paths = radiographPaths(path, views.length);
    if (/\.npy$/i.test(path)) {
      const shape = [...views.length > 1 ? [views.length] : [], height, width];
      return writeNpy(path, npyArray("f4", shape, values), this);
    }
    const white = positive("white", options.white ?? this.#white()), files: Uint8Array[] = [];
    for (const [index, view] of views.entries()) {
      const notes = Object.entries({ quantity, unit, white: `${white}`, view: JSON.stringify(view) });
      const { buffers } = await imageCalls.job("image.grey16", { width, height, white, notes }, {}, [
        this.#view(index),
      ]);
      files.push(new Uint8Array(buffers[0]));
    }
    files.forEach((file, index) => writeOutput(paths[index], file));
  }

  #view(index: number): Float32Array {
    return this.values.subarray(index * this.width * this.height, (index + 1) * this.width * this.height);
  }

  #white(): number {
    return this.quantity === "transmission" ? 1 : this.max || 1;
  }
}

showable("radiograph", Radiograph.prototype);

/** The least and the greatest of some values. */
function rangeOf(values: Float32Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  return [least, most];
}

/** See `Scene.xray`. */
export async function xray(context: SceneContext, options: XrayOptions): Promise<Radiograph> {
  const chosen = options.quantity ?? (options.attenuation ? "transmission" : "arealDensity");
  const quantity = oneOf("the quantity", chosen, Object.keys(UNITS) as XrayQuantity[]);
  const detail = whole("detail", options.detail ?? 1, 1, MAX_DETAIL), transmission = quantity === "transmission";
  const [{ views, warnings }, { weights, warnings: doubts }] = [
    viewsOf(context.scene, options),
    weightsOf(context, quantity, options),
  ];
  const [{ width, height }] = views, values = new Float32Array(views.length * width * height);
  const projections = views.map((view): Projection =>
    view.source ? { cone: [view.source, latticeOf(view)] } : { parallel: latticeOf(view) }
  );
  const exposure = { views: projections, width, height, detail, weights, transmission };
  const { value: shares } = await raysCalls.job(
    "rays.expose",
    [workOf(context, options), exposure],
    options,
    [values],
  );
  // Thickness is the same whichever region wins an overlap.
  const crossed = doubtWarnings((
    kind,
  ) => [quantity === "thickness" && kind === "disputed" ? 0 : shares[kind], "the rays"]);
  return new Radiograph(quantity, views, values, [...doubts, ...crossed, ...warnings]);
}

function weightsOf(
  context: SceneContext,
  quantity: XrayQuantity,
  { attenuation, densityFile }: XrayOptions,
): { weights: (number | null)[]; warnings: string[] } {
  const attenuates = quantity === "transmission" || quantity === "opticalDepth";
  if (attenuates !== (attenuation !== undefined)) {
    throw invalid(`${quantity} ${attenuates ? "needs" : "takes no"} attenuation coefficients`);
  }
  if (quantity === "thickness") return { weights: context.scene.regions.map(() => 1), warnings: [] };
  const { regions, warnings } = shotRegions(context, densityFile, attenuates);
  if (!attenuation) return { weights: regions.map(arealWeight), warnings };
  const optical = opticalWeights(regions, attenuation);
  return { ...optical, warnings: [...warnings.filter((text) => !text.includes("so no mass in")), ...optical.warnings] };
}
