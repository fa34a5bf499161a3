import { DEGREE } from "../geometry/math/vector.ts";
import type { Vec2, Vec3 } from "../geometry/objects/vectors.ts";
import type { View } from "./view.ts";

/** The parts of the cursor that can be tied to a model point, and so follow it as the view changes. */
export type CursorPart = "pos" | "a1" | "a2" | "dst";

/** The angle-distance cursor: a cross-hair, two turned crosses and a tick. Places and distances are view coordinates. */
export interface AngleCursor {
  draw: boolean;
  position: Vec3;
  /** Degrees counter-clockwise from the view's x axis. The second cross is dashed. */
  angles: [number, number];
  distance: number;
  anchored: Record<CursorPart, boolean>;
  anchors: Record<CursorPart, Vec3>;
}

/** A line in view coordinates. */
export type CursorLine = { from: Vec2; to: Vec2; kind: "line" | "dashed" | "tick" };

/** Long enough to cross any display from any place on it. */
const REACH = 8;
const TICK = 0.02;

export function newAngleCursor(): AngleCursor {
  return {
    draw: false,
    position: [0, 0, 0],
    angles: [45, 45],
    distance: Math.SQRT1_2,
    anchored: { pos: false, a1: false, a2: false, dst: false },
    anchors: { pos: [0, 0, 0], a1: [0, 0, 0], a2: [0, 0, 0], dst: [0, 0, 0] },
  };
}

/** Moves the anchored parts to where their points are now seen. */
export function followAnchors(cursor: AngleCursor, view: View): void {
  const { anchored, anchors } = cursor;
  if (anchored.pos) cursor.position = view.toView(anchors.pos);
  else anchors.pos = view.toModel(cursor.position);
  const offset = (part: CursorPart): Vec2 => {
    const [x, y] = view.toView(anchors[part]);
    return [x - cursor.position[0], y - cursor.position[1]];
  };
  (["a1", "a2"] as const).forEach((part, index) => {
    const [x, y] = offset(part);
    if (anchored[part] && (x !== 0 || y !== 0)) cursor.angles[index] = Math.atan2(y, x) / DEGREE;
  });
  if (anchored.dst) cursor.distance = Math.hypot(...offset("dst"));
}

export function cursorLines({ position: [x, y], angles, distance }: AngleCursor): CursorLine[] {
  const at = (degrees: number, out: number, aside = 0): Vec2 => {
    const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
    return [x + out * cos - aside * sin, y + out * sin + aside * cos];
  };
  const cross = (degrees: number, kind: CursorLine["kind"]): CursorLine[] =>
    [degrees, degrees + 90].map((angle) => ({ from: at(angle, -REACH), to: at(angle, REACH), kind }));
  const ticks = [0, 90, 180, 270].map((quarter): CursorLine => (
    { from: at(angles[0] + quarter, distance, -TICK), to: at(angles[0] + quarter, distance, TICK), kind: "tick" }
  ));
  return [...cross(0, "line"), ...cross(angles[0], "line"), ...cross(angles[1], "dashed"), ...ticks];
}
