/** The volume, surface area and centroid of single solids. */
import { add, along, cross, dot, length, scale, subtract, unit } from "../math/vector.ts";
import type {
  ArsObject,
  BotObject,
  EllObject,
  ExtrudeObject,
  PartObject,
  PipeObject,
  RhcObject,
  RpcObject,
  SketchObject,
  SolidObject,
  SuperellObject,
  Vec3,
} from "../objects/mod.ts";
import { arbFaces } from "./arb.ts";
import { cornersOf, pointsOf, windMeshAlike } from "./bot.ts";
import { bendAt } from "./pipe.ts";
import { measurePolygons, polygonsOf } from "./polyhedron.ts";
import { derivative, integrate } from "./quadrature.ts";
import { outlineOf } from "./sketch_area.ts";

/** What is known of a solid, in millimetres. */
export interface Measures {
  /** The volume. */
  volume?: number;
  /** The area of the surface. */
  area?: number;
  /** The centre of the volume. */
  centroid?: Vec3;
}

/** Elliptical slices stacked along `height`. For s from 0 to 1, `slice` gives the multiples of `height`, `u` and `v`. */
interface Loft {
  base: Vec3;
  height: Vec3;
  u: Vec3;
  v: Vec3;
  slice(s: number): Vec3;
}

/**
 * Measures a solid, exactly or by a quadrature good to about ten digits. Types with no formula give nothing, and an
 * extrusion needs its `sketch`.
 */
export function measure(solid: SolidObject, sketch?: SketchObject): Measures {
  switch (solid.type) {
    case "extrude":
      return sketch ? measureExtrusion(solid, sketch) : {};
    case "sketch": {
      const { area, centroid: [x, y] = [0, 0] } = outlineOf(solid) ?? {};
      return area ? { volume: 0, area, centroid: along(along(solid.origin, solid.u, x), solid.v, y) } : {};
    }
    case "arb8":
      return measurePolygons(polygonsOf(arbFaces(solid).map((face) => face.plane)));
    case "arbn":
      return measurePolygons(polygonsOf(solid.planes.map((plane) => (
        { normal: unit(plane.normal), distance: plane.distance / length(plane.normal) }
      ))));
    case "ars":
      return measurePolygons(arsTriangles(solid));
    case "bot":
      return measureMesh(solid);
    case "ell":
    case "sph":
      return measureEllipsoid(solid);
    case "superell":
      return measureSuperellipsoid(solid);
    case "tor":
      return measureRing(solid.center, solid.majorRadius, solid.minorRadius, solid.minorRadius);
    case "eto": {
      const { center, normal, majorAxis, radius, minorRadius } = solid, axis = unit(normal), major = length(majorAxis);
      // The end of a tilted section that is further out sweeps more, and draws the centroid its way.
      const tilt = Math.abs(dot(axis, majorAxis)) * length(cross(axis, majorAxis)) / major ** 2;
      const centroid = along(center, axis, tilt * (major ** 2 - minorRadius ** 2) / (4 * radius));
      return measureRing(centroid, radius, major, minorRadius);
    }
    case "rpc":
    case "rhc":
      return measureTrough(solid);
    case "part":
      return measureParticle(solid);
    case "pipe":
      return measurePipe(solid);
    case "tgc":
    case "rec": {
      const [a, b, c, d] = [solid.a, solid.b, solid.c, solid.d].map(length);
      const [u, v] = [unit(add(solid.a, solid.c)), unit(add(solid.b, solid.d))];
      return measureLoft({ ...solid, u, v, slice: (s) => [s, a + s * (c - a), b + s * (d - b)] });
    }
    case "epa":
    case "ehy": {
      const rise = crown(length(solid.height), solid.type === "ehy" ? solid.apexToAsymptotes : undefined);
      const [u, v] = [unit(solid.majorDirection), unit(cross(solid.height, solid.majorDirection))];
      const slice = (s: number): Vec3 => [rise(1 - s), (1 - s) * solid.majorRadius, (1 - s) * solid.minorRadius];
      return measureLoft({ ...solid, u, v, slice });
    }
    case "hyp": {
      const neck = solid.neckRatio ** 2, v = unit(cross(solid.height, solid.majorAxis));
      const slice = (s: number): Vec3 => {
        const width = Math.sqrt(neck + (1 - neck) * (2 * s - 1) ** 2);
        return [s, width, width * solid.minorRadius];
      };
      return measureLoft({ ...solid, u: solid.majorAxis, v, slice });
    }
    default:
      return {};
  }
}

/** The triangles between the curves of an ars. */
function* arsTriangles({ curves }: ArsObject): Generator<Vec3[]> {
  const count = curves.reduce((most, curve) => Math.max(most, curve.length), 0);
  const point = (row: number, at: number): Vec3 => curves[row][at % count] ?? curves[row].at(-1);
  for (let row = 1; row < curves.length; row++) {
    for (let at = 0; at < count; at++) {
      yield [point(row - 1, at), point(row - 1, at + 1), point(row, at + 1)];
      yield [point(row, at), point(row - 1, at), point(row, at + 1)];
    }
  }
}

function measureExtrusion({ base, height, u, v }: ExtrudeObject, sketch: SketchObject): Measures {
  const outline = outlineOf(sketch), across = cross(u, v);
  if (!outline) return {};
  const placed = ([x, y]: Vec3): Vec3 => along(scale(u, x), v, y);
  const wall = (s: number): number =>
    outline.curves.reduce((total, curve) => total + length(cross(placed(derivative(curve, s)), height)), 0);
  return {
    volume: outline.area * Math.abs(dot(across, height)),
    area: 2 * outline.area * length(across) + integrate(wall),
    centroid: along(add(base, placed(outline.centroid)), height, .5),
  };
}

function measureLoft({ base, height, u, v, slice }: Loft): Required<Measures> {
  const across = cross(u, v), rates = (s: number): Vec3 => derivative(slice, s);
  const ellipse = (s: number): number => Math.PI * slice(s)[1] * slice(s)[2];
  const layer = (s: number): number => ellipse(s) * rates(s)[0] * Math.abs(dot(across, height));
  const volume = integrate(layer);
  const side = integrate((s) => {
    const [, a, b] = slice(s), [rise, da, db] = rates(s);
    return 2 * Math.PI * integrate((turn) => {
      const cos = Math.cos(2 * Math.PI * turn), sin = Math.sin(2 * Math.PI * turn);
      const up = along(along(scale(height, rise), u, da * cos), v, db * sin);
      return length(cross(up, along(scale(u, -a * sin), v, b * cos)));
    });
  });
  const centroid = along(base, height, volume && integrate((s) => layer(s) * slice(s)[0]) / volume);
  return { volume, area: side + (ellipse(0) + ellipse(1)) * length(across), centroid };
}

/** The height of a parabola or hyperbola as a fraction of `tall`, at a fraction of the way from its axis to its foot. */
function crown(tall: number, gap: number | undefined): (out: number) => number {
  if (gap === undefined) return (out) => 1 - out ** 2;
  return (out) => (tall + gap - Math.sqrt(gap ** 2 + out ** 2 * tall * (tall + 2 * gap))) / tall;
}

function measureEllipsoid({ center, a, b, c }: EllObject | SuperellObject): Measures {
  const slice = (s: number): Vec3 => [-Math.cos(Math.PI * s), Math.sin(Math.PI * s), Math.sin(Math.PI * s)];
  const { area } = measureLoft({ base: center, height: c, u: a, v: b, slice });
  return { volume: 4 / 3 * Math.PI * Math.abs(dot(a, cross(b, c))), area, centroid: center };
}

function measureSuperellipsoid(solid: SuperellObject): Measures {
  const { center, a, b, c, northSouth: n, eastWest: e } = solid;
  if (n === 1 && e === 1) return measureEllipsoid(solid);
  const beta = (p: number, q: number): number => Math.exp(logGamma(p) + logGamma(q) - logGamma(p + q));
  const volume = 2 * Math.abs(dot(a, cross(b, c))) * n * e * beta(n / 2 + 1, n) * beta(e / 2, e / 2);
  return { volume, centroid: center };
}

/** Stirling's series, which is exact to double precision from 50 up. */
function logGamma(x: number): number {
  if (x < 50) return logGamma(x + 1) - Math.log(x);
  return (x - .5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + 1 / (12 * x) - 1 / (360 * x ** 3) +
    1 / (1260 * x ** 5);
}

/** An ellipse swept about an axis, by Pappus's theorems. */
function measureRing(centroid: Vec3, radius: number, a: number, b: number): Measures {
  const path = 2 * Math.PI * radius;
  const speed = (s: number): number => Math.hypot(a * Math.sin(s * Math.PI / 2), b * Math.cos(s * Math.PI / 2));
  return { volume: path * Math.PI * a * b, area: path * 2 * Math.PI * integrate(speed), centroid };
}

function measureTrough(solid: RpcObject | RhcObject): Measures {
  const { base, height, breadth, halfWidth } = solid, deep = length(breadth), long = length(height);
  const rise = crown(deep, solid.type === "rhc" ? solid.apexToAsymptotes : undefined);
  const share = integrate(rise), end = 2 * halfWidth * deep * share;
  const curve = 2 * integrate((s) => length(derivative((out) => [halfWidth * out, deep * rise(out), 0], s)));
  const centroid = along(along(base, height, .5), breadth, integrate((s) => rise(s) ** 2 / 2) / share);
  return { volume: end * long, area: 2 * end + (curve + 2 * halfWidth) * long, centroid };
}

function sum(parts: Required<Measures>[]): Required<Measures> {
  const total = (key: "volume" | "area"): number => parts.reduce((sofar, part) => sofar + part[key], 0);
  const volume = total("volume");
  const centroid = parts.reduce<Vec3>((sofar, part) => along(sofar, part.centroid, part.volume / volume), [0, 0, 0]);
  return { volume, area: total("area"), centroid };
}

/** A circular frustum, with no ends in its area. */
function frustum(base: Vec3, height: Vec3, r: number, top: number): Required<Measures> {
  const squares = r * r + r * top + top * top, tall = length(height);
  return {
    volume: Math.PI * tall * squares / 3,
    area: Math.PI * (r + top) * Math.hypot(tall, r - top),
    centroid: along(base, height, squares && (r * r + 2 * r * top + 3 * top * top) / (4 * squares)),
  };
}

/** Two caps of spheres, and the cone that touches both. */
function measureParticle({ base, height, baseRadius: r, topRadius: top }: PartObject): Measures {
  const axis = unit(height), end = add(base, height);
  const sin = Math.max(-1, Math.min(1, (r - top) / length(height) || 0)), cos = Math.sqrt(1 - sin * sin);
  const cap = (center: Vec3, radius: number, deep: number, sense: number): Required<Measures> => ({
    volume: Math.PI * deep ** 2 * (radius - deep / 3),
    area: 2 * Math.PI * radius * deep,
    centroid: along(center, axis, radius && sense * .75 * (2 * radius - deep) ** 2 / (3 * radius - deep)),
  });
  const start = along(base, axis, r * sin);
  const middle = frustum(start, subtract(along(end, axis, top * sin), start), r * cos, top * cos);
  return sum([cap(base, r, r * (1 + sin), -1), middle, cap(end, top, top * (1 - sin), 1)]);
}

function measurePipe({ points }: PipeObject): Measures {
  const parts: Required<Measures>[] = [];
  const radii = points.map((point) => [point.outerDiameter / 2, Math.max(0, point.innerDiameter ?? 0) / 2]);
  const annulus = ([outer, inner]: number[]): number => Math.PI * (outer ** 2 - inner ** 2);
  let from = points[0].position;
  for (let at = 1; at < points.length; at++) {
    const { position, bendRadius } = points[at], [outer, inner] = radii[at];
    const { coming, going, angle, cut } = bendAt(points, at);
    const run = subtract(along(position, coming, -cut), from), bore = frustum(from, run, radii[at - 1][1], inner);
    parts.push(frustum(from, run, radii[at - 1][0], outer), { ...bore, volume: -bore.volume });
    from = along(position, going, cut);
    if (angle === 0) continue;
    // The outer side of a bend holds more, which draws its centroid outward.
    const reach = (bendRadius + (outer ** 2 + inner ** 2) / (4 * bendRadius)) * Math.sin(angle / 2) / (angle / 2);
    parts.push({
      volume: annulus(radii[at]) * bendRadius * angle,
      area: 2 * Math.PI * (outer + inner) * bendRadius * angle,
      centroid: along(position, unit(subtract(going, coming)), bendRadius / Math.cos(angle / 2) - reach),
    });
  }
  const whole = sum(parts);
  return { ...whole, area: whole.area + annulus(radii[0]) + annulus(radii.at(-1)!) };
}

function measureMesh(mesh: BotObject): Measures {
  const { mode = "solid", orientation = "unoriented", thickness = [] } = mesh, points = pointsOf(mesh);
  const wound = mode === "solid" && orientation === "unoriented" ? windMeshAlike(mesh) : mesh;
  const triangles = cornersOf(wound).map((face) => face.map((at) => points[at]));
  const whole = measurePolygons(triangles);
  if (mode === "solid") return whole;
  const plates = triangles.reduce((sofar, each, at) => sofar + measurePolygons([each]).area * (thickness[at] ?? 0), 0);
  return { area: whole.area, volume: plates };
}
