import { BilletError } from "../../../ffi/billet_error.ts";
import { showable } from "../notebook/showable.ts";

/** A file format for pictures. `pix` is BRL-CAD's: bare RGB bytes, with the bottom row first. */
export type PictureFormat = "png" | "jpeg" | "pix";

const FORMATS = new Map<string, PictureFormat>([["png", "png"], ["jpg", "jpeg"], ["jpeg", "jpeg"], ["pix", "pix"]]);

/** A picture of a scene. */
export class Picture {
  /** Pixels across. */
  readonly width: number;
  /** Pixels down. */
  readonly height: number;
  /** Red, green, blue and alpha, rows from the top. Colours include the background; alpha is 0 where that is all. */
  readonly pixels: Uint8Array<ArrayBuffer>;
  /** Shaders that were unknown or faulty, each named once. */
  readonly warnings: readonly string[];

  /** Pictures come from `scene.render`; this makes one from pixels of your own. */
  constructor(width: number, height: number, pixels: Uint8Array<ArrayBuffer>, warnings: readonly string[] = []) {
    if (!(width >= 1 && pixels.length === 4 * width * height)) {
      throw new BilletError("invalid-argument", `${width} × ${height} pixels are not ${pixels.length} bytes of RGBA`);
    }
    this.width = width;
    this.height = height;
    this.pixels = pixels;
    this.warnings = warnings;
  }

  /** The format that the extension of `path` names. Throws if it names none. */
  static formatOf(path: string): PictureFormat {
    const format = FORMATS.get(path.slice(path.lastIndexOf(".") + 1).toLowerCase());
    if (!format) throw new BilletError("invalid-argument", `${path}: a picture's name must end in .png, .jpg or .pix`);
    return format;
  }

  /** The bytes of a file of the picture, without its alpha. */
  async encode(format: PictureFormat = "png"): Promise<Uint8Array<ArrayBuffer>> {
    return (await import("./picture_file.ts")).encode(this, format);
  }

  /** Writes the picture, by default in the format that the extension names. The file appears whole or not at all. */
  async save(path: string, format: PictureFormat = Picture.formatOf(path)): Promise<void> {
    await (await import("./picture_file.ts")).save(this, path, format);
  }
}

showable("picture", Picture.prototype);
