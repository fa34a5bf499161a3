/** A frame as marks on paper: what every vector format is written from. The unit is the point, and y is up. */
import { fontOf, glyphsOf } from "../../../webgpu/font.ts";
import type { DisplayColor, DisplayImage, FrameText } from "../../../webgpu/frame.ts";
import type { FramePrimitive, FrameRecord, FrameShape } from "../../../webgpu/frame_record.ts";
import type { VectorOptions } from "../capture.ts";
import { removeHiddenSurfaces } from "./hidden_surfaces.ts";

export type Path = [x: number, y: number][];

/** The lower left corner, and the size. */
export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Mark =
  /** Lines with round ends and joins. `dash` is the length of a dash and of a gap, or 0. */
  | { type: "stroke"; color: DisplayColor; paths: Path[]; width: number; dash: number }
  /** A polygon, filled and also outlined `SEAM` wide. */
  | { type: "face"; color: DisplayColor; path: Path }
  | { type: "box"; color: DisplayColor; opacity: number } & Area
  /** Printable Latin-1 in a fixed-width face, from the left end of its baseline. `pitch` is a character's width. */
  | { type: "text"; color: DisplayColor; text: string; x: number; y: number; pitch: number }
  | { type: "image"; image: DisplayImage } & Area;

export interface Page {
  width: number;
  height: number;
  title: string;
  producer: string;
  background: DisplayColor;
  /** The first is the background. */
  marks: Mark[];
}

/** Readers smooth each polygon's edge by itself, and the background would show between neighbours without this. */
export const SEAM = 0.5;
/** The width of Courier's characters, in ems. */
export const COURIER_PITCH = 0.6;
/** Old PostScript printers allow 1500 points in a path. */
const MAX_SEGMENTS = 500;

export function layOutPage(record: FrameRecord, options: VectorOptions): Page {
  const { width, height } = record;
  const { title = "Tcl3D Screenshot", producer = "Tcl3D", drawBackground = false } = options;
  const background = drawBackground ? record.background : [255, 255, 255] as const;
  const marks: Mark[] = [{ type: "box", color: background, opacity: 1, x: 0, y: 0, width, height }];
  let segments = 0;
  for (const shape of removeHiddenSurfaces(record)) {
    if (shape.type === "text" && shape.text === "") continue;
    const mark = markOf(shape, height);
    if (++segments < MAX_SEGMENTS && joined(marks.at(-1)!, mark)) continue;
    marks.push(mark);
    segments = 0;
  }
  return { width, height, title: oneLine(title), producer: oneLine(producer), background, marks };
}

/** Numbers to a thousandth, with blanks between. */
export function numbers(...values: number[]): string {
  return values.map((value) => Math.round(value * 1000) / 1000).join(" ");
}

/** A colour's channels from 0 to 1, with blanks between. */
export function fractions(color: DisplayColor): string {
  return numbers(...color.map((value) => value / 255));
}

/** Titles go into comments and XML, where a line break or a control character would end them. */
function oneLine(text: string): string {
  return text.toWellFormed().replace(/[\p{Cc}\u2028\u2029\ufffe\uffff]/gu, " ");
}

function markOf(shape: FrameShape, pageHeight: number): Mark {
  if (shape.type === "text") return textMark(shape, pageHeight);
  if ("vertices" in shape) return primitiveMark(shape, pageHeight);
  const area = { x: shape.x, y: pageHeight - shape.y - shape.height, width: shape.width, height: shape.height };
  if (shape.type === "image") return { type: "image", image: shape.image, ...area };
  return { type: "box", color: shape.color, opacity: Math.max(0, Math.min(1, shape.opacity)), ...area };
}

function textMark({ text, x, y, size, color }: FrameText, pageHeight: number): Mark {
  const shown = glyphsOf(text).map((code) => String.fromCharCode(code)).join("").replace(/[\p{Cc}\xa0\xad]/gu, " ");
  return { type: "text", color, text: shown, x, y: pageHeight - y, pitch: fontOf(size).width };
}

function primitiveMark({ type, vertices, color, width, dashed }: FramePrimitive, pageHeight: number): Mark {
  const path: Path = vertices.map(([x, y]) => [x, pageHeight - y]);
  if (type === "triangle") return { type: "face", color, path };
  if (type === "line") {
    return { type: "stroke", color, paths: [path], width, dash: dashed ? Math.max(4, 2 * width) : 0 };
  }
  return { type: "box", color, opacity: 1, x: path[0][0] - width / 2, y: path[0][1] - width / 2, width, height: width };
}

/** Adds a line to the mark before it if the style is the same, so that curves are one path and dashes carry on. */
function joined(last: Mark, next: Mark): boolean {
  if (last.type !== "stroke" || next.type !== "stroke" || last.width !== next.width || last.dash !== next.dash) {
    return false;
  }
  if (last.color.some((value, index) => value !== next.color[index])) return false;
  const [path, [start, end]] = [last.paths.at(-1)!, next.paths[0]];
  if (numbers(...path.at(-1)!) === numbers(...start)) path.push(end);
  else last.paths.push([start, end]);
  return true;
}
