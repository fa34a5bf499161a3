import { windowCalls } from "../ffi/window_calls.ts";
import type { DisplayImage, DisplayTextSize } from "./frame.ts";

/** Latin-1 in a fixed-width face, as 16 rows of 16 cells. */
export interface Font {
  atlas: DisplayImage;
  /** The size of a cell in pixels. */
  width: number;
  height: number;
  /** From the top of a cell to the baseline. */
  ascent: number;
}

const fonts = new Map<DisplayTextSize, Font>();

export function fontOf(height: DisplayTextSize): Font {
  let font = fonts.get(height);
  if (!font) {
    const { value: width, buffers: [pixels] } = windowCalls.exchange("font_atlas", height);
    const atlas = { width: 16 * width, height: 16 * height, pixels: new Uint8Array(pixels) };
    fonts.set(height, font = { atlas, width, height, ascent: 0.75 * height });
  }
  return font;
}

/** The cell of each character; those beyond Latin-1 show as question marks. */
export function glyphsOf(text: string): number[] {
  return Array.from(text.normalize(), (character) => (character > "\xff" ? "?" : character).charCodeAt(0));
}
