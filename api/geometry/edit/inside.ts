/** The solid to subtract from another so as to leave walls of given thicknesses. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { add, along, cross, dot, length, scale, unit, withLength } from "../math/vector.ts";
import type { SolidObject, TgcObject, Vec3 } from "../objects/mod.ts";
import { arbFaces, isConvex, solidBehind } from "./arb.ts";
import { checkGeometry } from "./errors.ts";

const TOO_THICK = "the walls are too thick to leave anything inside";

/** The names of the walls for which {@linkcode inside} needs a thickness, in order. */
export function wallsOf(solid: SolidObject): string[] {
  switch (solid.type) {
    case "arb8":
      return arbFaces(solid).map((face) => `face ${face.corners.join("")}`);
    case "tgc":
    case "rec":
      return ["base (AxB)", "top (CxD)", "side"];
    case "rpc":
    case "rhc":
      return ["front plate (contains V)", "back plate", "top plate", "body"];
    case "epa":
    case "ehy":
      return ["top plate", "body"];
    case "ell":
    case "sph":
    case "tor":
    case "part":
    case "eto":
      return ["body"];
    default:
      throw new BilletError("unsupported", `cannot find the inside of a solid of type ${solid.type}`);
  }
}

/** The solid inside another, with one thickness for each of its {@linkcode wallsOf}. A negative one goes outward. */
export function inside(solid: SolidObject, thicknesses: readonly number[]): SolidObject {
  const walls = wallsOf(solid);
  if (thicknesses.length !== walls.length) {
    throw new BilletError("invalid-argument", `a thickness is needed for each of: ${walls.join(", ")}`);
  }
  const [first, second, third, fourth] = thicknesses;
  switch (solid.type) {
    case "arb8":
      checkGeometry(isConvex(solid), "cannot find the inside of an arb that is concave or twisted");
      return solidBehind(
        solid,
        arbFaces(solid).map(({ plane, ...face }, at) => (
          { ...face, plane: { ...plane, distance: plane.distance - thicknesses[at] } }
        )),
      );
    case "tgc":
    case "rec":
      return insideCone(solid, first, second, third);
    case "rpc":
    case "rhc":
      return {
        ...solid,
        base: along(along(solid.base, unit(solid.height), first), unit(solid.breadth), third),
        height: shorten(solid.height, first + second),
        breadth: shorten(solid.breadth, third + fourth),
        halfWidth: less(solid.halfWidth, fourth),
      };
    case "epa":
    case "ehy":
      return {
        ...solid,
        base: along(solid.base, unit(solid.height), first),
        height: shorten(solid.height, first + second),
        majorRadius: less(solid.majorRadius, second),
        minorRadius: less(solid.minorRadius, second),
      };
    case "ell":
    case "sph":
      return { ...solid, a: shorten(solid.a, first), b: shorten(solid.b, first), c: shorten(solid.c, first) };
    case "part":
      return { ...solid, baseRadius: less(solid.baseRadius, first), topRadius: less(solid.topRadius, first) };
    case "eto":
      return { ...solid, majorAxis: shorten(solid.majorAxis, first), minorRadius: less(solid.minorRadius, first) };
    case "tor":
      checkGeometry(
        first >= 0 || solid.minorRadius - first <= solid.majorRadius,
        "the tube would be wider than the ring",
      );
      return { ...solid, minorRadius: less(solid.minorRadius, first) };
    default:
      return solid;
  }
}

function less(size: number, thickness: number): number {
  checkGeometry(thickness < size, TOO_THICK);
  return size - thickness;
}

function shorten(vector: Vec3, thickness: number): Vec3 {
  return withLength(vector, less(length(vector), thickness));
}

/** Works along the height as a fraction t, in which each semi-axis of the inner cone is a straight line. */
function insideCone(cone: TgcObject, base: number, top: number, side: number): TgcObject {
  const axes = [[cone.a, cone.c], [cone.b, cone.d]].map(([lower, upper]) => {
    const direction = unit(add(lower, upper)), growth = length(upper) - length(lower);
    const slant = unit(along(cone.height, direction, growth));
    return { direction, growth, start: length(lower) - side / length(cross(slant, direction)) };
  });
  const tall = Math.abs(dot(cone.height, unit(cross(axes[0].direction, axes[1].direction))));
  checkGeometry(tall > 0, "the cone has no volume");
  let [from, to] = [base / tall, 1 - top / tall];
  // Where a side wall closes before the end does, the inner cone stops there.
  for (const { start, growth } of axes) {
    if (growth > 0) from = Math.max(from, -start / growth);
    else if (growth < 0) to = Math.min(to, -start / growth);
    else checkGeometry(start > 0, TOO_THICK);
  }
  checkGeometry(from < to, TOO_THICK);
  const [[a, b], [c, d]] = [from, to].map((t) =>
    axes.map(({ direction, start, growth }) => scale(direction, Math.max(0, start + growth * t)))
  );
  return { type: "tgc", base: along(cone.base, cone.height, from), height: scale(cone.height, to - from), a, b, c, d };
}
