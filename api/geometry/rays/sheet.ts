/** Charts of rectangles and text, as pixels. */
import { fontOf, glyphsOf } from "../../../webgpu/font.ts";
import type { Vec3 } from "../objects/vectors.ts";
import { Picture } from "../render/picture.ts";

/** The pixels that a line of text is high, and that no character is wider than. */
export const [LINE, CHARACTER] = [16, 8] as const;
/** The most pixels along a side of what a chart shows. */
export const MAX_CHART = 8192;
export const INK: Vec3 = [32, 32, 32];

/** What a chart is drawn on, in pixels from the top left. */
export interface Sheet {
  rectangle(left: number, top: number, width: number, height: number, color: Vec3): void;
  text(left: number, top: number, text: string, align?: "start" | "middle"): void;
}

/** A white picture to draw on. */
export class PixelSheet implements Sheet {
  readonly picture: Picture;

  constructor(width: number, height: number) {
    this.picture = new Picture(width, height, new Uint8Array(4 * width * height).fill(255));
  }

  /** Paints one pixel, which `cover` may leave partly as it was. */
  dot(x: number, y: number, color: Vec3, cover = 1): void {
    const { width, height, pixels } = this.picture;
    if (x < 0 || y < 0 || x >= width || y >= height) return;
    for (let part = 0, at = 4 * (y * width + x); part < 3; part++, at++) {
      pixels[at] += Math.round((color[part] - pixels[at]) * cover);
    }
  }

  rectangle(left: number, top: number, width: number, height: number, color: Vec3): void {
    for (let y = Math.round(top); y < Math.round(top + height); y++) {
      for (let x = Math.round(left); x < Math.round(left + width); x++) this.dot(x, y, color);
    }
  }

  text(left: number, top: number, text: string, align = "start"): void {
    const { atlas, width, height } = fontOf(LINE), glyphs = glyphsOf(text);
    const start = Math.round(left - (align === "middle" ? glyphs.length * width / 2 : 0));
    glyphs.forEach((glyph, place) => {
      const corner = (glyph >> 4) * height * atlas.width + (glyph & 15) * width;
      for (let pixel = 0; pixel < width * height; pixel++) {
        const [x, y] = [pixel % width, Math.floor(pixel / width)];
        const cover = atlas.pixels[4 * (corner + y * atlas.width + x) + 3] / 255;
        this.dot(start + place * width + x, Math.round(top) + y, INK, cover);
      }
    });
  }
}

/** A number in few digits. */
export function brief(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}
