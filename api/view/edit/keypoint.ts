import { polygonsOf } from "../../geometry/edit/polyhedron.ts";
import { IDENTITY, transformPoint } from "../../geometry/math/matrix.ts";
import { scale } from "../../geometry/math/vector.ts";
import type { SolidObject, Vec3 } from "../../geometry/objects/mod.ts";
import { botVertex } from "./mesh_menus.ts";

const ORIGIN: Vec3 = [0, 0, 0];

/** The point by which a solid is moved and about which it is scaled: its vertex V, or the selected or first point. */
export function keypointOf(solid: SolidObject, [first = 0, second = 0]: readonly number[] = []): Vec3 {
  switch (solid.type) {
    case "arb8":
      return solid.points[0];
    case "arbn":
      return polygonsOf(solid.planes).flat()[0] ?? ORIGIN;
    case "ars":
      return solid.curves[first]?.[second] ?? ORIGIN;
    case "bot":
      return solid.vertices.length > 0 ? botVertex(solid, first) : ORIGIN;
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
