/** The path of a pipe, and the rules that its points must keep. */
import { cross, distance, dot, length, subtract, TOLERANCE, unit } from "../math/vector.ts";
import type { PipePoint, Vec3 } from "../objects/mod.ts";
import { demand } from "./errors.ts";

/** How a pipe turns at a point. */
export interface Bend {
  /** The unit direction before it. */
  coming: Vec3;
  /** The unit direction after it. */
  going: Vec3;
  /** The turn in radians, which is 0 at the ends. */
  angle: number;
  /** How much of each leg the bend takes. */
  cut: number;
}

export function bendAt(points: readonly PipePoint[], at: number): Bend {
  const leg = (end: number): Vec3 => unit(subtract(points[end].position, points[end - 1].position));
  const coming = leg(Math.max(at, 1)), going = leg(Math.min(at + 1, points.length - 1));
  const angle = Math.atan2(length(cross(coming, going)), dot(coming, going));
  return { coming, going, angle, cut: points[at].bendRadius * Math.tan(angle / 2) };
}

/** Throws unless every bore is inside its wall and every bend fits. */
export function checkPipe(points: readonly PipePoint[]): void {
  for (const [at, { position, innerDiameter = 0, outerDiameter, bendRadius }] of points.entries()) {
    const where = `at point ${at + 1} of the pipe`;
    demand(innerDiameter < outerDiameter, `${where}, the inner diameter must be less than the outer`);
    demand(bendRadius >= outerDiameter / 2, `${where}, the bend radius must be at least half the outer diameter`);
    const room = at === 0 ? Infinity : distance(position, points[at - 1].position) - bendAt(points, at - 1).cut;
    demand(bendAt(points, at).cut <= room + TOLERANCE, `${where}, the bends do not fit between the points`);
  }
}
