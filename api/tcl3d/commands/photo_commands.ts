/** Photos. There is no Tk here, so this also has the part of Tk's `image` command that makes and reads them. */
import { invalid } from "../../../ffi/billet_error.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { method, type Methods, subcommands } from "../../tcl/declare.ts";
import { Grammar } from "../../tcl/grammar.ts";
import { parseList } from "../../tcl/list.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import { parseColor } from "../colors.ts";
import { extensionOf } from "../files.ts";
import * as photos from "../photo.ts";
import { colorPhoto, type Photo } from "../photo.ts";
import { createVector } from "../vectors.ts";
import { declare } from "./declare.ts";
import { nativePath, readablePath } from "./file_commands.ts";
import { GL_ENUMS } from "./gl_enums.ts";
import { ObjectTable } from "./object_table.ts";
import { bytesOf, Vectors } from "./vector_commands.ts";

const FORMAT_OPTIONS = new Grammar("[-quality quality:integer]");
const PHOTO_OPTIONS = new Grammar("[-file file] [-data data] [-format format] [-width width:0..] [-height height:0..]");

const PHOTO_METHODS: Methods<Photo> = {
  get: method("x y", ({ width, height, channels, pixels }, [x, y]) => {
    const at = channels * (parseInteger(y, "y", 0, height - 1) * width + parseInteger(x, "x", 0, width - 1));
    return [...colorPhoto({ width: 1, height: 1, channels, pixels: pixels.subarray(at) }, 3).pixels];
  }),
  put: method(
    "rows [to:-to] [corner:0..…]",
    (photo, [rows, , ...corners], context) => put(photo, rows, corners, context),
    { usage: "rows [-to x y [x y]]" },
  ),
  write: method("fileName:file [-format format]", (photo, [flags, path], context) => {
    const [format = extensionOf(path), ...options] = parseList(flags.format ?? "");
    return savePhoto(photo, path, format, options, context);
  }),
};

/** A session's photos. */
export class Photos extends ObjectTable<Photo> {
  constructor({ tcl }: Session) {
    super(tcl, "image", PHOTO_METHODS);
  }
}

const IMAGE_METHODS: Methods<Photos> = {
  create: method("type [word…]", create, { usage: "photo [name] [option value…]" }),
  delete: method("[name…]", (table, names) => names.forEach((name) => table.get(name) && table.delete(name))),
  width: method("name", (table, [name]) => table.get(name).width),
  height: method("name", (table, [name]) => table.get(name).height),
  names: method("", (table) => table.names),
};

export const photoCommands: SessionCommand[] = [
  declare(
    "tcl3dReadImg imgName:file [ignoreAlphaChannel:boolean] = readPhoto",
    "Reads PNG, JPEG, BMP, GIF, PNM or TGA into a dictionary: `data` (bottom row first), `width`, `height`, `chans`, `format`.",
    async ([path, opaque], context, session) => {
      const read = await photos.readPhoto(await readablePath(path, context));
      const photo = colorPhoto(read, opaque || read.channels % 2 === 1 ? 3 : 4);
      const { width, height, channels: chans } = photo;
      const data = session.state(Vectors).add(photos.vectorFromPhoto(photo));
      const format = chans === 4 ? GL_ENUMS.GL_RGBA : GL_ENUMS.GL_RGB;
      return Object.entries({ data, width, height, chans, format }).flat();
    },
  ),
  declare(
    "tcl3dVectorFromPhoto phImg [numChans:integer] [scl:number] [off:number] = vectorFromPhoto",
    "A photo's bytes, bottom row first.",
    ([name, wanted = -1, scale, offset], _, session) => {
      const photo = session.state(Photos).get(name);
      const channels = wanted >= 1 && wanted <= 4 ? wanted : photo.channels;
      const source = channels > photo.channels ? colorPhoto(photo, 4) : photo;
      return session.state(Vectors).add(photos.vectorFromPhoto(source, { channels, scale, offset }));
    },
  ),
  declare(
    "tcl3dPhotoFromVector vec width,height,numChans:number [vecIsBottomUp:boolean] = photoFromVector",
    "A new photo from a GLubyte vector.",
    ([name, [width, height, count], bottomUp = true], _, session) => {
      const vector = session.state(Vectors).get(name);
      if (!(vector instanceof Uint8Array)) throw invalid(`${name} is not of type GLubyte`);
      const channels = count as Photo["channels"];
      return session.state(Photos).add(photos.photoFromVector(vector, { width, height, channels, bottomUp }));
    },
  ),
  declare(
    "tcl3dDemoUtilHeightmapFromPhoto phImg flHeightScale:number flResolution:number = heightmapFromPhoto",
    "Triangles with brightness as y: a vertex vector, a texture coordinate vector and the vertex count.",
    ([name, scale, resolution], _, session) => {
      const map = photos.heightmapFromPhoto(session.state(Photos).get(name), { scale, resolution });
      return [session.state(Vectors).add(map.vertices), session.state(Vectors).add(map.textureCoordinates), map.count];
    },
  ),
  {
    name: "image",
    summary:
      "Tk's photos, made with `-file`, `-data`, or `-width` and `-height`. A photo has `get`, `put` and `write`.",
    ...subcommands((session: Session) => session.state(Photos), IMAGE_METHODS),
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
  const [{ quality }] = FORMAT_OPTIONS.read(options, (problem) => context.usageError(problem));
  await photos.writePhoto(await nativePath(path, context), photo, {
    format: photos.imageFormat(format),
    quality,
  });
}

async function create(table: Photos, [type, ...words]: string[], context: CommandContext): Promise<string> {
  if (type !== "photo") throw invalid(`image type "${type}" does not exist: use photo`);
  const name = words[0]?.startsWith("-") === false ? words.shift() : undefined;
  const photo = await photoOf(words, context);
  return name === undefined ? table.add(photo) : await table.addAs(name, photo, context);
}

async function photoOf(words: string[], context: CommandContext): Promise<Photo> {
  const [{ file, data, width = 0, height = 0 }] = PHOTO_OPTIONS.read(words, (problem) => context.usageError(problem));
  if (file !== undefined) return await photos.readPhoto(await readablePath(file, context));
  if (data !== undefined) {
    const isBase64 = /^[\w+/=\s]+$/.test(data) && !/^P\d\s/.test(data);
    return await photos.decodePhoto(isBase64 ? Uint8Array.fromBase64(data) : bytesOf(data), "the image data");
  }

  return { width, height, channels: 4, pixels: createVector("GLubyte", 4 * width * height) };
}

/** Paints rows of colours, repeated to fill the area. The photo grows to hold them. */
function put(photo: Photo, data: string, corners: number[], context: CommandContext): void {
  const rows = parseList(data).map((row) => parseList(row).map(parseColor));
  if (![0, 2, 4].includes(corners.length)) throw context.usageError();
  if (!rows[0]?.length || rows.some((row) => row.length !== rows[0].length)) {
    throw invalid("the rows of colors must all have the same length, of one or more");
  }
  const [left = 0, top = 0, right = left + rows[0].length, bottom = top + rows.length] = corners;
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
