import { BilletError } from "../../../ffi/billet_error.ts";
import type { JobOptions, Sent } from "../../../ffi/library.ts";
import { renderCalls, type Settings as NativeSettings } from "../../../ffi/render_calls.ts";
import { between, finite, oneOf, threadCount, triple, whole } from "../../support/checks.ts";
import { handleOf } from "../database/handle.ts";
import type { SceneContext } from "../scene/context.ts";
import { diagonalFrame, type Frame, tightened } from "./framing.ts";
import { Picture } from "./picture.ts";
import type { RenderOptions } from "./types.ts";

const MAX_SIDE = 16_384;
const MAX_SAMPLES = 1024;
/** Pixels across the quick picture that finds the model's outline. */
const SKETCH_SIDE = 256;

type Settings = Omit<Sent<NativeSettings>, "camera">;

/** See `Scene.render`. */
export async function render(context: SceneContext, options: RenderOptions): Promise<Picture> {
  const settings = settingsOf(options);
  const perspective = between("perspective", options.perspective ?? 0, 0, 179);
  const frame = await chooseFrame(context, settings, options, perspective);
  return await expose(context, settings, { ...frame, perspective }, options);
}

async function chooseFrame(
  context: SceneContext,
  settings: Settings,
  options: RenderOptions,
  perspective: number,
): Promise<Frame> {
  const { camera, framing = "tight", signal, threads } = options;
  const { bounds, extent } = context.scene;
  const aspect = settings.width / settings.height;
  if (oneOf("framing", framing, ["tight", "diagonal"]) === "diagonal" || camera?.eye || camera?.size !== undefined) {
    return diagonalFrame(bounds, options, aspect);
  }
  const frame = diagonalFrame(extent ?? bounds, options, 1);
  const quick = { ...settingsOf({ width: SKETCH_SIDE, samples: 1, model: "normals" }), cut: settings.cut };
  return tightened(
    frame,
    await expose(context, quick, { ...frame, perspective: 0 }, { signal, threads }),
    aspect,
    perspective,
  );
}

async function expose(
  { handle, database }: SceneContext,
  settings: Settings,
  camera: Frame & { perspective: number },
  options: JobOptions & { threads?: number },
): Promise<Picture> {
  const pixels = new Uint8Array(4 * settings.width * settings.height);
  const request = {
    scene: handle,
    database: database.closed ? undefined : handleOf(database),
    settings: { ...settings, camera },
    threads: threadCount(options.threads),
  };
  const { value: warnings } = await renderCalls.job("render.run", request, options, [pixels]);
  return new Picture(settings.width, settings.height, pixels, warnings);
}

function settingsOf(options: RenderOptions): Settings {
  const height = options.height === undefined ? undefined : whole("height", options.height, 1, MAX_SIDE);
  const width = whole("width", options.width ?? height ?? 512, 1, MAX_SIDE);
  return {
    width,
    height: height ?? width,
    background: triple("background", options.background ?? [0, 0, 0], (name, value) => whole(name, value, 0, 255)),
    ambient: between("ambient", options.ambient ?? 0.4, 0, 100),
    samples: whole("samples", options.samples ?? 1, 1, MAX_SAMPLES),
    smooth: options.smooth ?? options.samples === undefined,
    model: oneOf("model", options.model ?? "full", ["full", "diffuse", "normals", "uv"]),
    cut: options.cut && unitPlane(options.cut),
    edges: options.edges && oneOf("edges", options.edges, ["over", "only"] as const),
  };
}

function unitPlane({ normal, distance }: NonNullable<RenderOptions["cut"]>): Settings["cut"] {
  const length = Math.hypot(...triple("the cut's normal", normal));
  if (length === 0) throw new BilletError("invalid-argument", "the cut's normal has no length");
  return [normal[0] / length, normal[1] / length, normal[2] / length, finite("the cut's distance", distance) / length];
}
