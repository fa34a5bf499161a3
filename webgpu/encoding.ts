/** The items of a frame as the numbers that the shaders take. */
import { fontOf, glyphsOf } from "./font.ts";
import type { DisplayColor, DisplayImage, Frame, GeometryItem, Item, OverlayItem } from "./frame.ts";
import type { Technique } from "./pipelines.ts";
import { evaluate, type Projection, type Row } from "./projection.ts";

/** The picture that a fill is a tint of. */
export const WHITE: DisplayImage = { width: 1, height: 1, pixels: new Uint8Array([255, 255, 255, 255]) };

/** Whether two frames of one size are sure to look alike. A picture's bytes may have changed, and so may a program. */
export function samePicture(one: Frame, other: Frame): boolean {
  const alike = (a: unknown, b: unknown): boolean =>
    a === b || Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((part, at) => part === b[at]);
  const same = (item: Item, at: number): boolean => {
    const fields = new Map(Object.entries(other.items[at]));
    return item.type !== "image" && !fields.get("program") && Object.keys(item).length === fields.size &&
      Object.entries(item).every(([name, value]) => alike(value, fields.get(name)));
  };
  return alike(one.background, other.background) && one.items.length === other.items.length && one.items.every(same);
}

export function techniqueOf(item: GeometryItem): Technique {
  const { drawable: { data: { kind } }, lineWidth, program, solid, clipPlane, bounds } = item;
  if (kind === "triangles") return !solid ? "face" : clipPlane || bounds ? "cutSolid" : "solid";
  if (kind === "points") return program ? "rawPoint" : "point";
  return lineWidth > 1 && !program ? "wide" : "thin";
}

/** The fields of `Draw` in the WGSL. */
export function uniformsOf(
  item: GeometryItem,
  { rows, planes, light }: Projection,
  origin: number[],
  frame: Frame,
): number[] {
  const shifted = (row: Row): Row => [row[0], row[1], row[2], evaluate(row, origin[0], origin[1], origin[2])];
  const matrix = rows.map(shifted);
  return [
    [0, 1, 2, 3].flatMap((column) => matrix.map((row) => row[column])),
    tint(item.color, Number(item.recolored)),
    [frame.width, frame.height, item.lineWidth, Number(item.dashed)],
    [...light, item.light ? 1 : 0],
    [...origin, planes.length],
    planes.flatMap(shifted),
  ].flat();
}

export function spritesOf(item: OverlayItem, frame: Frame): number[] {
  const area = (x: number, y: number, width: number, height: number): number[] => {
    return [x / frame.width, y / frame.height, width / frame.width, height / frame.height];
  };
  if (item.type === "text") {
    const { width, height, ascent } = fontOf(item.size);
    return glyphsOf(item.text).flatMap((glyph, index) => [
      ...area(item.x + index * width, item.y - ascent, width, height),
      ...[glyph % 16 * width, (glyph >> 4) * height, width, height],
      ...tint(item.color, 1),
    ]);
  }
  const { width, height } = item.type === "image" ? item.image : WHITE;
  const color = item.type === "image" ? [1, 1, 1, 1] : tint(item.color, item.opacity);
  return [...area(item.x, item.y, item.width, item.height), 0, 0, width, height, ...color];
}

export function tint([red, green, blue]: DisplayColor, alpha: number): number[] {
  return [red / 255, green / 255, blue / 255, alpha];
}
