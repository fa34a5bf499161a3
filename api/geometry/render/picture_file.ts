import { systemError } from "../../../ffi/billet_error.ts";
import { imageCalls } from "../../../ffi/image_calls.ts";
import { renderCalls } from "../../../ffi/render_calls.ts";
import { replaceFile } from "../../support/replace_file.ts";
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
    replaceFile(path, bytes);
  } catch (cause) {
    throw systemError("io", `write ${path}`, cause);
  }
}
