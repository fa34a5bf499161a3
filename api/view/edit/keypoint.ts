import type { Database } from "../../geometry/database.ts";
import { vertexOf } from "../../geometry/edit/bot_faces.ts";
import { isBehindAll } from "../../geometry/edit/polyhedron.ts";
import { IDENTITY, transformPoint } from "../../geometry/math/matrix.ts";
import { along, meet, type Plane, scale } from "../../geometry/math/vector.ts";
import type { SolidObject, Vec3 } from "../../geometry/objects/mod.ts";

const ORIGIN: Vec3 = [0, 0, 0];

/** The point by which a solid is moved and about which it is scaled: its vertex V, or the selected or first point. */
export function keypointOf(db: Database, solid: SolidObject, [first = 0, second = 0]: readonly number[] = []): Vec3 {
  switch (solid.type) {
    case "arb8":
      return solid.points[0];
    case "arbn":
      return firstCorner(solid.planes);
    case "extrude": {
      const [x, y] = db.entry(solid.sketch)?.type === "sketch" && db.get(solid.sketch, "sketch").vertices[0] || [0, 0];
      return along(along(solid.base, solid.u, x), solid.v, y);
    }
    case "ars":
      return solid.curves[first]?.[second] ?? ORIGIN;
    case "bot":
      return solid.vertices.length > 0 ? vertexOf(solid, first) : ORIGIN;
    case "half":
      return scale(solid.normal, solid.distance);
    case "pipe":
    case "metaball":
      return solid.points[first]?.position ?? ORIGIN;
    case "dsp":
    case "ebm":
    case "vol":
      return transformPoint(solid.matrix ?? IDENTITY, ORIGIN);
    default: {
      const { base, center, origin, anchor } = solid as Partial<Record<"base" | "center" | "origin" | "anchor", Vec3>>;
      return base ?? center ?? origin ?? anchor ?? ORIGIN;
    }
  }
}

/** The corner at which the earliest three planes meet. */
function firstCorner(planes: readonly Plane[]): Vec3 {
  for (const [at, first] of planes.entries()) {
    for (const [next, second] of planes.slice(at + 1).entries()) {
      const corners = planes.slice(at + next + 2).map((third) => meet(first, second, third));
      const corner = corners.find((each) => each && isBehindAll(planes, each));
      if (corner) return corner;
    }
  }
  return ORIGIN;
}
