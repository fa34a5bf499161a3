import { BilletError } from "../../../ffi/billet_error.ts";
import { imageCalls } from "../../../ffi/image_calls.ts";
import { renderCalls } from "../../../ffi/render_calls.ts";
import { writeOutput } from "../../files/mod.ts";
import type { Picture, PictureFormat } from "./picture.ts";

/** See `Picture.encode`. */
export async function encode(
  { width, height, pixels }: Picture,
  format: PictureFormat,
): Promise<Uint8Array<ArrayBuffer>> {
  const rgb = new Uint8Array(3 * width * height);
  renderCalls.call("render.rgb", { width, flip: format === "pix" }, [pixels, rgb]);
  if (format === "pix") return rgb;
  const { buffers } = await imageCalls.job("image.encode", { width, height, channels: 3, format, quality: 92 }, {}, [
    rgb,
  ]);
  return new Uint8Array(buffers[0]);
}

/** See `Picture.save`. */
export async function save(picture: Picture, path: string, format: PictureFormat): Promise<void> {
  const bytes = await encode(picture, format);
  try {
    writeOutput(path, bytes);
  } catch (cause) {
    // Programs know a missing folder by this code.
    throw cause instanceof BilletError && cause.code === "not-found"
      ? new BilletError("io", cause.message, { cause })
      : cause;
  }
}
