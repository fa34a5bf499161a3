/** Photos. There is no Tk here, so this also has the part of Tk's `image` command that makes and reads them. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Session } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { parseList } from "../../tcl/list.ts";
import { parseBoolean, parseInteger, parseNumber } from "../../tcl/numbers.ts";
import { parseColor } from "../colors.ts";
import { extensionOf } from "../files.ts";
import * as photos from "../photo.ts";
import { colorPhoto, type Photo } from "../photo.ts";
import { createVector } from "../vectors.ts";
import { declare, numbersOf, optionsOf, type Tcl3dCommand } from "./declare.ts";
import { nativePath, readablePath } from "./file_commands.ts";
import { GL_ENUMS } from "./gl_enums.ts";
import { type Method, ObjectTable, runMethod } from "./object_table.ts";
import { bytesOf, Vectors } from "./vector_commands.ts";

const PHOTO_METHODS: Record<string, Method<Photo>> = {
  get: ["x y", ({ width, height, channels, pixels }, [x, y]) => {
    const at = channels * (parseInteger(y, "y", 0, height - 1) * width + parseInteger(x, "x", 0, width - 1));
    return [...colorPhoto({ width: 1, height: 1, channels, pixels: pixels.subarray(at) }, 3).pixels];
  }],
  put: ["rows [-to x y…]", put],
  write: ["fileName [-format format]", (photo, [path, ...rest], context) => {
    const [format = extensionOf(path), ...options] = parseList(optionsOf(rest, ["-format"])["-format"] ?? "");
    return savePhoto(photo, path, format, options, context);
  }],
};

/** A session's photos. */
export class Photos extends ObjectTable<Photo> {
  constructor({ tcl }: Session) {
    super(tcl, "image", PHOTO_METHODS);
  }
}

const IMAGE_METHODS: Record<string, Method<Photos>> = {
  create: ["photo [name] [option value…]", create],
  delete: ["[name…]", (table, names) => names.forEach((name) => table.get(name) && table.delete(name))],
  width: ["name", (table, [name]) => table.get(name).width],
  height: ["name", (table, [name]) => table.get(name).height],
  names: ["", (table) => table.names],
};

export const photoCommands: Tcl3dCommand[] = [
  declare(
    "tcl3dReadImg imgName [ignoreAlphaChannel] = readPhoto",
    "Reads PNG, JPEG, BMP, GIF, PNM or TGA into a dictionary: `data` (bottom row first), `width`, `height`, `chans`, `format`.",
    async ([path, ignoreAlpha = "0"], context, session) => {
      const opaque = parseBoolean(ignoreAlpha, "ignoreAlphaChannel");
      const read = await photos.readPhoto(await readablePath(path, context));
      const photo = colorPhoto(read, opaque || read.channels % 2 === 1 ? 3 : 4);
      const { width, height, channels: chans } = photo;
      const data = session.state(Vectors).add(photos.vectorFromPhoto(photo));
      const format = chans === 4 ? GL_ENUMS.GL_RGBA : GL_ENUMS.GL_RGB;
      return Object.entries({ data, width, height, chans, format }).flat();
    },
  ),
  declare(
    "tcl3dVectorFromPhoto phImg [numChans] [scl] [off] = vectorFromPhoto",
    "A photo's bytes, bottom row first.",
    ([name, numChans = "-1", ...rest], context, session) => {
      const photo = session.state(Photos).get(name);
      const [wanted, [scale, offset]] = [parseInteger(numChans, "numChans"), numbersOf(rest, context)];
      const channels = wanted >= 1 && wanted <= 4 ? wanted : photo.channels;
      const source = channels > photo.channels ? colorPhoto(photo, 4) : photo;
      return session.state(Vectors).add(photos.vectorFromPhoto(source, { channels, scale, offset }));
    },
  ),
  declare(
    "tcl3dPhotoFromVector vec width height numChans [vecIsBottomUp] = photoFromVector",
    "A new photo from a GLubyte vector.",
    (args, context, session) => {
      const vector = session.state(Vectors).get(args[0]);
      if (!(vector instanceof Uint8Array)) throw invalid(`${args[0]} is not of type GLubyte`);
      const [width, height, channels] = numbersOf(args.slice(1, 4), context) as [number, number, Photo["channels"]];
      const bottomUp = parseBoolean(args[4] ?? "1", "vecIsBottomUp");
      return session.state(Photos).add(photos.photoFromVector(vector, { width, height, channels, bottomUp }));
    },
  ),
  declare(
    "tcl3dDemoUtilHeightmapFromPhoto phImg flHeightScale flResolution = heightmapFromPhoto",
    "Triangles with brightness as y: a vertex vector, a texture coordinate vector and the vertex count.",
    ([name, heightScale, cell], _, session) => {
      const [scale, resolution] = [parseNumber(heightScale, "the scale"), parseNumber(cell, "the resolution")];
      const map = photos.heightmapFromPhoto(session.state(Photos).get(name), { scale, resolution });
      return [session.state(Vectors).add(map.vertices), session.state(Vectors).add(map.textureCoordinates), map.count];
    },
  ),
  {
    name: "image",
    usage: Object.entries(IMAGE_METHODS).map(([name, [usage]]) => `${name} ${usage}`).join("\n"),
    summary:
      "Tk's photos, made with `-file`, `-data`, or `-width` and `-height`. A photo has `get`, `put` and `write`.",
    run: ([method, ...args], context, session) =>
      runMethod(IMAGE_METHODS, method, session.state(Photos), args, context),
  },
];

/** Writes a photo in a format that is named as the Img package names it, with its options. */
export async function savePhoto(
  photo: Photo,
  path: string,
  format: string,
  options: string[],
  context: CommandContext,
): Promise<void> {
  const quality = optionsOf(options, ["-quality"])["-quality"];
  await photos.writePhoto(await nativePath(path, context), photo, {
    format: photos.imageFormat(format),
    quality: quality === undefined ? undefined : parseInteger(quality, "the quality"),
  });
}

async function create(table: Photos, [type, ...words]: string[], context: CommandContext): Promise<string> {
  if (type !== "photo") throw invalid(`image type "${type}" does not exist: use photo`);
  const name = words[0]?.startsWith("-") === false ? words.shift() : undefined;
  const photo = await photoOf(optionsOf(words, ["-file", "-data", "-format", "-width", "-height"]), context);
  return name === undefined ? table.add(photo) : await table.addAs(name, photo, context);
}

async function photoOf(options: Record<string, string | undefined>, context: CommandContext): Promise<Photo> {
  const { "-file": file, "-data": data } = options;
  if (file !== undefined) return await photos.readPhoto(await readablePath(file, context));
  if (data !== undefined) {
    const isBase64 = /^[\w+/=\s]+$/.test(data) && !/^P\d\s/.test(data);
    return await photos.decodePhoto(isBase64 ? Uint8Array.fromBase64(data) : bytesOf(data), "the image data");
  }
  const [width, height] = ["-width", "-height"].map((name) => parseInteger(options[name] ?? "0", name, 0));
  return { width, height, channels: 4, pixels: createVector("GLubyte", 4 * width * height) };
}

/** Paints rows of colours, repeated to fill the area. The photo grows to hold them. */
function put(photo: Photo, [data, flag = "-to", ...corners]: string[], context: CommandContext): void {
  const rows = parseList(data).map((row) => parseList(row).map(parseColor));
  if (flag !== "-to" || ![0, 2, 4].includes(corners.length)) throw context.usageError();
  if (!rows[0]?.length || rows.some((row) => row.length !== rows[0].length)) {
    throw invalid("the rows of colors must all have the same length, of one or more");
  }
  const [left = 0, top = 0, right = left + rows[0].length, bottom = top + rows.length] = corners
    .map((word) => parseInteger(word, "a corner", 0));
  enlarge(photo, Math.max(photo.width, right), Math.max(photo.height, bottom));
  for (let y = top; y < bottom; y++) {
    const row = rows[(y - top) % rows.length];
    for (let x = left; x < right; x++) photo.pixels.set(row[(x - left) % row.length], 4 * (y * photo.width + x));
  }
}

function enlarge(photo: Photo, width: number, height: number): void {
  if (photo.channels === 4 && photo.width === width && photo.height === height) return;
  const [old, pixels] = [colorPhoto(photo, 4).pixels, createVector("GLubyte", 4 * width * height)];
  for (let y = 0; y < photo.height; y++) {
    pixels.set(old.subarray(4 * y * photo.width, 4 * (y + 1) * photo.width), 4 * y * width);
  }
  Object.assign(photo, { width, height, channels: 4, pixels });
}
