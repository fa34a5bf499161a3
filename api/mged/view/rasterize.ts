/** The lines, points and texts of a frame as pixels, with no graphics adapter. */
import { fontOf, glyphsOf } from "../../../webgpu/font.ts";
import type { DisplayColor, FrameText } from "../../../webgpu/frame.ts";
import type { FramePrimitive, FrameRecord } from "../../../webgpu/frame_record.ts";

/** The pixels in a dash, and in a gap. */
const DASH = 4;

type Plot = (x: number, y: number, color: DisplayColor, opacity?: number) => void;

function drawLine({ vertices, color, width, dashed }: FramePrimitive, plot: Plot): void {
  const [[x0, y0], [x1, y1] = vertices[0]] = vertices,
    steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
  const side = Math.max(1, Math.round(width));
  for (let step = 0; step <= steps; step++) {
    if (dashed && step % (2 * DASH) >= DASH) continue;
    const part = steps && step / steps, [x, y] = [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
    for (let dot = 0; dot < side * side; dot++) {
      plot(Math.floor(x + dot % side - (side - 1) / 2), Math.floor(y + Math.floor(dot / side) - (side - 1) / 2), color);
    }
  }
}

function drawText({ text, x, y, size, color }: FrameText, plot: Plot): void {
  const { atlas, width, height, ascent } = fontOf(size);
  for (const [index, code] of glyphsOf(text).entries()) {
    for (let dot = 0; dot < width * height; dot++) {
      const [column, row] = [dot % width, Math.floor(dot / width)];
      const at = ((code >> 4) * height + row) * atlas.width + (code & 15) * width + column;
      plot(x + index * width + column, y - ascent + row, color, atlas.pixels[4 * at + 3] / 255);
    }
  }
}

/** Red, green, blue and alpha, rows from the top. */
export function rasterize({ width, height, background, shapes }: FrameRecord): Uint8Array<ArrayBuffer> {
  const pixels = new Uint8Array(4 * width * height);
  new Uint32Array(pixels.buffer).fill(new Uint32Array(Uint8Array.of(...background, 255).buffer)[0]);
  const plot: Plot = (x, y, color, opacity = 1) => {
    if (x < 0 || y < 0 || x >= width || y >= height) return;
    for (let part = 0, at = 4 * (y * width + x); part < 3; part++, at++) {
      pixels[at] = Math.round(pixels[at] + opacity * (color[part] - pixels[at]));
    }
  };
  for (const shape of shapes) {
    if (shape.type === "text") drawText(shape, plot);
    else if ("vertices" in shape) drawLine(shape, plot);
  }
  return pixels;
}
