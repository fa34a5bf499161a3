import type { DisplayImage } from "./frame.ts";

/** The bytes of a colour map: 256 big-endian 16-bit levels each of red, green and blue. */
export const COLOR_MAP_BYTES = 1536;

/** A rectangle of a framebuffer, from its bottom left. */
export type Area = readonly [x: number, y: number, width: number, height: number];

/** The pixels of a BRL-CAD framebuffer: three bytes each, bottom row first. */
export class Framebuffer {
  width = 0;
  height = 0;
  pixels = new Uint8Array();
  colorMap = linearColorMap();
  /** The pixel shown at the centre, and the magnification each way. */
  view = [0, 0, 1, 1];
  /** Whether the cursor shows, and the pixel that it is on. */
  cursor = [0, 0, 0];

  constructor(width: number, height: number) {
    this.resize(width, height);
  }

  /** Keeps the pixels at the bottom left. */
  resize(width: number, height: number): void {
    const kept: Area = [0, 0, Math.min(width, this.width), Math.min(height, this.height)];
    const old = this.readArea(kept)!;
    [this.width, this.height, this.pixels] = [width, height, new Uint8Array(3 * width * height)];
    this.view = [width >> 1, height >> 1, 1, 1];
    this.writeArea(kept, old);
  }

  fill(color: Uint8Array): void {
    this.pixels.set(color);
    for (let done = 3; done < this.pixels.length; done *= 2) this.pixels.copyWithin(done, 0, done);
  }

  /** The bytes of a run of pixels that carries on through the rows above, as far as there are any. */
  run(x: number, y: number, count: number): Uint8Array | undefined {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height || count < 0) return undefined;
    const start = 3 * (y * this.width + x);
    return this.pixels.subarray(start, start + 3 * count);
  }

  /** Undefined if the area is not wholly inside. */
  readArea([x, y, width, height]: Area): Uint8Array | undefined {
    if (Math.min(x, y, width, height) < 0 || x + width > this.width || y + height > this.height) return undefined;
    const bytes = new Uint8Array(3 * width * height);
    for (let row = 0; row < height && width > 0; row++) bytes.set(this.run(x, y + row, width)!, 3 * width * row);
    return bytes;
  }

  /** Writes the part that is inside, and returns how many pixels that is. */
  writeArea([x, y, width, height]: Area, bytes: Uint8Array): number {
    const [left, right] = [Math.max(x, 0), Math.min(x + width, this.width)];
    let written = 0;
    for (let row = Math.max(y, 0); left < right && row < Math.min(y + height, this.height); row++) {
      const start = 3 * ((row - y) * width + left - x);
      this.run(left, row, right - left)!.set(bytes.subarray(start, start + 3 * (right - left)));
      written += right - left;
    }
    return written;
  }

  /** What a monitor would show: the pixels through the view and the colour map, with the cursor inverted. */
  picture(): DisplayImage {
    const { width, height, pixels, colorMap, view: [centerX, centerY, zoomX, zoomY], cursor } = this;
    const shown = new Uint8Array(4 * width * height);
    for (let row = 0, to = 0; row < height; row++) {
      const y = centerY + Math.floor((height - 1 - row - (height >> 1)) / zoomY);
      for (let column = 0; column < width; column++, to += 4) {
        const x = centerX + Math.floor((column - (width >> 1)) / zoomX);
        shown[to + 3] = 255;
        if (x < 0 || y < 0 || x >= width || y >= height) continue;
        const invert = cursor[0] && onCross(x - cursor[1], y - cursor[2]) ? 255 : 0;
        for (let part = 0; part < 3; part++) {
          shown[to + part] = colorMap[512 * part + 2 * pixels[3 * (y * width + x) + part]] ^ invert;
        }
      }
    }
    return { width, height, pixels: shown };
  }
}

export function linearColorMap(): Uint8Array {
  return Uint8Array.from({ length: COLOR_MAP_BYTES }, (_, index) => index >> 1);
}

function onCross(x: number, y: number): boolean {
  return (x === 0 || y === 0) && Math.abs(x + y) <= 7;
}
