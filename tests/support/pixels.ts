import type { DisplayImage } from "../../api/display/mod.ts";
import { imageCalls } from "../../ffi/image_calls.ts";

/** The pixels of a PNG file that a display wrote. */
export function decodePng(file: Uint8Array): DisplayImage {
  const { value: { width, height }, buffers } = imageCalls.exchange("image.decode", {}, [file]);
  return { width, height, pixels: new Uint8Array(buffers[0]) };
}

/** The colour of one pixel, counted from the top left. */
export function pixelAt({ width, pixels }: DisplayImage, x: number, y: number): number[] {
  return [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}

/** How many pixels have a colour, or pass a test, and the box that they fill. */
export function findPixels(
  { width, pixels }: DisplayImage,
  wanted: readonly number[] | ((red: number, green: number, blue: number) => boolean),
) {
  const test = typeof wanted === "function"
    ? wanted
    : (red: number, green: number, blue: number) => red === wanted[0] && green === wanted[1] && blue === wanted[2];
  const found = { count: 0, left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (let at = 0; at < pixels.length; at += 4) {
    if (!test(pixels[at], pixels[at + 1], pixels[at + 2])) continue;
    const x = at / 4 % width, y = Math.floor(at / 4 / width);
    found.count++;
    [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x)];
    [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y)];
  }
  return found;
}
