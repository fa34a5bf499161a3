/** Image files as bytes. Pixels have 8 bits a channel, and rows run from the top. */
import { Library } from "./library.ts";

/** The formats that can be written. JPEG, PPM and PGM drop alpha. */
const IMAGE_FORMATS = ["png", "jpeg", "bmp", "gif", "ppm", "pgm", "tga"] as const;

interface Layout {
  width: number;
  height: number;
  /** Grey, grey and alpha, RGB or RGBA. */
  channels: 1 | 2 | 3 | 4;
}

interface ImageCalls {
  /** Takes a file's bytes and gives its pixels. The extension decides only when the bytes have no signature. */
  "image.decode": { request: { extension?: string }; value: Layout };
  /** Takes pixels and gives a file's bytes. `quality` is JPEG's, from 1 to 100. */
  "image.encode": { request: Layout & { format: typeof IMAGE_FORMATS[number]; quality?: number }; value: null };
}

export const imageCalls = new Library<ImageCalls>("geometry");
