/** A frame as clipped shapes in pixel coordinates, for vector formats. */
import { colorOffset, normalAt } from "./drawable.ts";
import type { DisplayColor, Frame, FrameImage, FrameRectangle, FrameText, GeometryItem } from "./frame.ts";
import { AMBIENT, evaluate, projectFrame, type Projection, type Row } from "./projection.ts";

/** Pixels from the left, pixels from the top, and depth from 0 (far) to 1 (near). */
export type FrameVertex = readonly [x: number, y: number, depth: number];

/** A point, a line or a triangle. */
export interface FramePrimitive {
  /** The kind of shape. */
  type: "point" | "line" | "triangle";
  /** One, two or three vertices. */
  vertices: FrameVertex[];
  /** The colour, after lighting. */
  color: DisplayColor;
  /** The width of a line or a point in pixels. */
  width: number;
  /** Whether a line is dashed. */
  dashed: boolean;
  /** Whether nearer shapes hide it, whatever the order of drawing. */
  depthTest: boolean;
}

/** Anything in a frame. */
export type FrameShape = FramePrimitive | FrameText | FrameRectangle | FrameImage;

/** All that a frame shows. */
export interface FrameRecord {
  /** Pixels across. */
  width: number;
  /** Pixels down. */
  height: number;
  /** The colour behind the shapes. */
  background: DisplayColor;
  /** The shapes, in the order of drawing. */
  shapes: FrameShape[];
}

export type Point = [number, number, number];

const TYPES = { points: "point", lines: "line", triangles: "triangle" } as const;

export function recordFrame(frame: Frame): FrameRecord {
  const projections = projectFrame(frame);
  const shapes = frame.items.flatMap((item): FrameShape[] => {
    return item.type === "geometry" ? primitivesOf(item, projections.get(item)!, frame) : [item];
  });
  return { width: frame.width, height: frame.height, background: frame.background, shapes };
}

function primitivesOf(item: GeometryItem, projection: Projection, { width, height }: Frame): FramePrimitive[] {
  const { data: { kind, positions, dashed, indices }, corners, vertexCount } = item.drawable;
  const [x, y, depth, w] = projection.rows;
  const side = (row: Row, sign: number): Row => w.map((value, index) => value + sign * row[index]);
  const planes = [side(depth, -1), side(x, 1), side(x, -1), side(y, 1), side(y, -1), ...projection.planes];
  const onScreen = (point: Point): FrameVertex => {
    const [across, up, near] = [x, y, depth].map((row) => evaluate(row, ...point) / evaluate(w, ...point));
    return [(1 + across) * width / 2, (1 - up) * height / 2, near];
  };
  const primitives: FramePrimitive[] = [];
  for (let first = 0; first < (indices?.length ?? vertexCount); first += corners) {
    const points: Point[] = [];
    while (points.length < corners) {
      const corner = first + points.length, at = 3 * (indices?.[corner] ?? corner);
      points.push([positions[at], positions[at + 1], positions[at + 2]]);
    }
    const kept = planes.reduce((rest, plane) => clip(rest, plane, kind === "triangles"), points).map(onScreen);
    // A clipped triangle is a convex polygon, which becomes a fan.
    for (let end = corners; end <= kept.length; end++) {
      primitives.push({
        type: TYPES[kind],
        vertices: [kept[0], ...kept.slice(end - corners + 1, end)],
        color: colorOf(item, indices?.[first] ?? first, projection),
        width: item.lineWidth,
        dashed: kind === "lines" && (item.dashed || Boolean(dashed?.[first / corners])),
        depthTest: item.depthTest ?? false,
      });
    }
  }
  return primitives;
}

/** The part of a point, a line or a closed polygon on the positive side of a plane. */
export function clip(points: Point[], plane: Row, closed: boolean): Point[] {
  const heights = points.map((point) => evaluate(plane, ...point));
  if (heights.every((height) => height >= 0)) return points;
  if (!heights.every(Number.isFinite)) return [];
  const kept: Point[] = [];
  points.forEach((point, index) => {
    if (heights[index] >= 0) kept.push(point);
    const next = (index + 1) % points.length;
    if ((next === 0 && !closed) || (heights[index] >= 0) === (heights[next] >= 0)) return;
    const part = heights[index] / (heights[index] - heights[next]);
    kept.push(point.map((value, axis) => value + part * (points[next][axis] - value)) as Point);
  });
  return kept;
}

function colorOf({ drawable, color, recolored, light }: GeometryItem, vertex: number, to: Projection): DisplayColor {
  const { colors, kind } = drawable.data;
  const at = colorOffset(drawable, vertex);
  const base: DisplayColor = colors && !recolored ? [colors[at], colors[at + 1], colors[at + 2]] : color;
  if (!light || kind !== "triangles") return base;
  const [x, y, z] = normalAt(drawable, vertex);
  const facing = Math.abs(evaluate([...to.light, 0], x, y, z)) / (Math.hypot(x, y, z) || 1);
  const [red, green, blue] = base.map((value) => Math.round(value * (AMBIENT + (1 - AMBIENT) * facing)));
  return [red, green, blue];
}
