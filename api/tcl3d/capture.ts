/** Taking pictures of display managers: as images, on the clipboard, and as vector drawings. */
import type { DisplayManager } from "../../webgpu/display_manager.ts";
import { colorPhoto, decodePhoto, encodePhoto, type Photo } from "./photo.ts";

/** A format that {@linkcode exportVector} writes. */
export type VectorFormat = "ps" | "eps" | "pdf" | "svg" | "tex" | "pgf";

/** How {@linkcode exportVector} writes a drawing. */
export interface VectorOptions {
  /** By default the file's extension decides. */
  format?: VectorFormat;
  /** The document's title. */
  title?: string;
  /** The program that the document names as its maker. */
  producer?: string;
  /** Whether the page has the display's background colour. Otherwise it is white. */
  drawBackground?: boolean;
}

/** The last frame of a display, as an RGB image. */
export async function capture(display: DisplayManager): Promise<Photo> {
  return colorPhoto({ ...await display.readPixels(), channels: 4 }, 3);
}

/** Puts an image on the clipboard. Linux needs `xclip`, or `wl-copy` on Wayland. */
export async function copyToClipboard(photo: Photo): Promise<void> {
  await (await import("./clipboard.ts")).copyPng(await encodePhoto(photo, "png"));
}

/** The image on the clipboard. Rejects with code `not-found` if there is none. */
export async function pasteFromClipboard(): Promise<Photo> {
  return await decodePhoto(await (await import("./clipboard.ts")).pastePng(), "the clipboard");
}

/**
 * Writes the last frame of a display as a vector drawing, a point to a pixel, with hidden lines and faces removed where
 * the z-buffer was on. Resolves to the files written: `tex` adds a PDF beside it, and `pgf` a PNG for each picture.
 *
 * @example
 * ```ts
 * import { DisplayManager, tcl3d } from "../../mod.ts";
 *
 * using display = await DisplayManager.open({ type: "null" });
 * display.drawLine(-1, -1, 1, 1);
 * await tcl3d.exportVector(display, "diagonal.pdf", { title: "A diagonal" });
 * ```
 */
export async function exportVector(
  display: DisplayManager,
  path: string,
  options: VectorOptions = {},
): Promise<string[]> {
  const record = display.record();
  return await (await import("./vector_export/write_drawing.ts")).writeDrawing(record, path, options);
}
