/** Images in memory and in files, and their conversion to textures and height maps. */
import { BilletError, invalid } from "../../ffi/billet_error.ts";
import { allFinite, whole } from "../support/checks.ts";
import { extensionOf, readFile, writeFile } from "./files.ts";
import { checkRange, createVector, MAX_LENGTH } from "./vectors.ts";

/** An image with 8 bits a channel. */
export interface Photo {
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
  /** Grey, grey and alpha, RGB or RGBA. */
  channels: 1 | 2 | 3 | 4;
  /** The channels of each pixel, row by row from the top. */
  pixels: Uint8Array;
}

/** A format that {@linkcode writePhoto} writes. JPEG, PPM and PGM drop alpha. */
export type ImageFormat = "png" | "jpeg" | "bmp" | "gif" | "ppm" | "pgm" | "tga";

/** How to encode an image. */
export interface ImageOptions {
  /** By default the file's extension decides. */
  format?: ImageFormat;
  /** JPEG's quality, from 1 to 100. The default is 90. */
  quality?: number;
}

/** Triangles that cover an image, with y up. */
export interface Heightmap {
  /** x, y and z of each vertex. The image's centre is at x = z = 0, and a pixel is one unit. */
  vertices: Float32Array;
  /** s and t of each vertex, from 0 to 1. t and z grow towards the top of the image. */
  textureCoordinates: Float32Array;
  /** The number of vertices: three for each triangle. */
  count: number;
}

const FORMATS: Record<string, ImageFormat> = {
  png: "png",
  jpeg: "jpeg",
  jpg: "jpeg",
  bmp: "bmp",
  gif: "gif",
  ppm: "ppm",
  pnm: "ppm",
  pgm: "pgm",
  tga: "tga",
};

/** The corners of a cell's two triangles, anticlockwise from above. */
const CELL = [[0, 0], [0, 1], [1, 1], [0, 0], [1, 1], [1, 0]];

/** The format that a name or an extension stands for. */
export function imageFormat(name: string): ImageFormat {
  if (Object.hasOwn(FORMATS, name.toLowerCase())) return FORMATS[name.toLowerCase()];
  throw new BilletError("unsupported", `unknown image format "${name}": use ${Object.keys(FORMATS).join(", ")}`);
}

/** Reads a PNG, JPEG, BMP, GIF, PNM or TGA file. */
export async function readPhoto(path: string): Promise<Photo> {
  return await decodePhoto(await readFile(path), path);
}

/** Decodes a file's bytes. `name` is for messages, and its extension identifies TGA. */
export async function decodePhoto(bytes: Uint8Array, name: string): Promise<Photo> {
  const { imageCalls } = await import("../../ffi/image_calls.ts");
  try {
    const { value, buffers } = await imageCalls.job("image.decode", { extension: extensionOf(name) }, {}, [bytes]);
    return { ...value, pixels: new Uint8Array(buffers[0]) };
  } catch (cause) {
    if (!(cause instanceof BilletError)) throw cause;
    throw new BilletError(cause.code, `cannot read ${name}: ${cause.message}`, { cause });
  }
}

/** Writes an image file. If that fails, an old file of the same name is left as it was. */
export async function writePhoto(path: string, photo: Photo, options: ImageOptions = {}): Promise<void> {
  await writeFile(path, await encodePhoto(photo, imageFormat(options.format ?? extensionOf(path)), options.quality));
}

export async function encodePhoto(photo: Photo, format: ImageFormat, quality?: number): Promise<Uint8Array> {
  if (quality !== undefined) whole("the quality", quality, 1, 100);
  const { imageCalls } = await import("../../ffi/image_calls.ts");
  const { width, height, channels, pixels } = photo;
  const { buffers } = await imageCalls.job("image.encode", { width, height, channels, format, quality }, {}, [pixels]);
  return new Uint8Array(buffers[0]);
}

/** A copy of the image as RGB or RGBA. */
export function colorPhoto(photo: Photo, channels: 3 | 4): Photo {
  const { width, height, pixels: source, channels: stride } = photo;
  const pixels = createVector("GLubyte", width * height * channels).fill(255);
  const step = stride < 3 ? 0 : 1;
  for (let from = 0, to = 0; to < pixels.length; from += stride, to += channels) {
    pixels[to] = source[from];
    pixels[to + 1] = source[from + step];
    pixels[to + 2] = source[from + 2 * step];
    if (channels === 4 && stride % 2 === 0) pixels[to + 3] = source[from + stride - 1];
  }
  return { width, height, channels, pixels };
}

/**
 * Copies an image into a texture's layout, with the bottom row first. It keeps the first `channels` channels; each
 * value is multiplied by `scale`, moved by `offset`, and held between 0 and 255.
 */
export function vectorFromPhoto(
  photo: Photo,
  { channels = photo.channels, scale = 1, offset = 0 }: { channels?: number; scale?: number; offset?: number } = {},
): Uint8Array {
  whole("the number of channels", channels, 1, photo.channels);
  allFinite({ scale, offset });
  const { width, height, pixels } = photo;
  const levels = Uint8ClampedArray.from({ length: 256 }, (_, value) => value * scale + offset);
  const vector = createVector("GLubyte", width * height * channels);
  for (let row = height - 1, to = 0; row >= 0; row--) {
    for (let pixel = row * width; pixel < (row + 1) * width; pixel++) {
      for (let channel = 0; channel < channels; channel++) {
        vector[to++] = levels[pixels[pixel * photo.channels + channel]];
      }
    }
  }
  return vector;
}

/** Makes an image from a copy of raw pixels, whose bottom row is first unless `bottomUp` is false. */
export function photoFromVector(
  vector: Uint8Array,
  { width, height, channels, bottomUp = true }: Omit<Photo, "pixels"> & { bottomUp?: boolean },
): Photo {
  whole("the width", width, 1, MAX_LENGTH);
  whole("the height", height, 1, MAX_LENGTH);
  whole("the number of channels", channels, 1, 4);
  checkRange(vector, 0, width * height * channels);
  const photo = { width, height, channels, pixels: vector.slice(0, width * height * channels) };
  return bottomUp ? { ...photo, pixels: vectorFromPhoto(photo) } : photo;
}

/** Lifts an image into terrain: brightness (0 to 255) times `scale` is the height, in cells of `resolution` pixels. */
export function heightmapFromPhoto(
  photo: Photo,
  { scale = 1, resolution = 1 }: { scale?: number; resolution?: number } = {},
): Heightmap {
  allFinite({ scale, resolution });
  if (resolution <= 0) throw invalid(`the resolution must be positive, not ${resolution}`);
  const { width, height, pixels } = colorPhoto(photo, 3);
  const [columns, rows] = [Math.ceil(width / resolution), Math.ceil(height / resolution)];
  const count = 6 * columns * rows;
  const vertices = createVector("float", 3 * count);
  const textureCoordinates = createVector("float", 2 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const [cell, corner] = [Math.floor(vertex / 6), CELL[vertex % 6]];
    const x = Math.min((cell % columns + corner[0]) * resolution, width);
    const z = Math.min((Math.floor(cell / columns) + corner[1]) * resolution, height);
    const at = 3 * (Math.max(height - 1 - Math.floor(z), 0) * width + Math.min(Math.floor(x), width - 1));
    vertices[3 * vertex] = x - width / 2;
    vertices[3 * vertex + 1] = (0.299 * pixels[at] + 0.587 * pixels[at + 1] + 0.114 * pixels[at + 2]) * scale;
    vertices[3 * vertex + 2] = z - height / 2;
    textureCoordinates[2 * vertex] = x / width;
    textureCoordinates[2 * vertex + 1] = z / height;
  }
  return { vertices, textureCoordinates, count };
}
