/** The starting shapes of MGED's `make`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { add, along, AXES, dot, scale } from "../math/vector.ts";
import type { Arb8Object, EllObject, SolidObject, TgcObject, Vec3 } from "../objects/mod.ts";
import { arb } from "./arb.ts";
import { box, demandPositive } from "./shapes.ts";

/** Turns fractions of the size into millimetres. */
interface Ruler {
  size: number;
  point(x: number, y: number, z: number): Vec3;
  vector(x: number, y: number, z: number): Vec3;
}

const BACK_FACE: Vec3[] = [[.5, -.5, -.5], [.5, .5, -.5], [.5, .5, .5], [.5, -.5, .5]];

function arbOf({ point }: Ruler, corners: Vec3[]): Arb8Object {
  return arb(corners.map((corner) => point(...corner)));
}

function cube({ point }: Ruler): Arb8Object {
  return box(point(-.5, -.5, -.5), point(.5, .5, .5));
}

function ellipsoid({ point, vector }: Ruler, b: number, c: number): EllObject {
  return { type: "ell", center: point(0, 0, 0), a: vector(.5, 0, 0), b: vector(0, b, 0), c: vector(0, 0, c) };
}

function upright({ point, vector }: Ruler): { base: Vec3; height: Vec3 } {
  return { base: point(0, 0, -.5), height: vector(0, 0, 1) };
}

function cone(ruler: Ruler, b: number, c: number, d: number): TgcObject {
  const { vector } = ruler;
  const axes = { a: vector(.25, 0, 0), b: vector(0, b, 0), c: vector(c, 0, 0), d: vector(0, d, 0) };
  return { type: "tgc", ...upright(ruler), ...axes };
}

function dome(
  ruler: Ruler,
): { base: Vec3; height: Vec3; majorDirection: Vec3; majorRadius: number; minorRadius: number } {
  return { ...upright(ruler), majorDirection: [0, 1, 0], majorRadius: ruler.size / 2, minorRadius: ruler.size / 4 };
}

function grip({ point, size }: Ruler): SolidObject {
  return { type: "grip", center: point(0, 0, 0), normal: [1, 0, 0], length: .375 * size };
}

const PROTOTYPES: Record<string, (ruler: Ruler) => SolidObject> = {
  arb8: cube,
  rpp: cube,
  arb7: (ruler) =>
    arbOf(ruler, [
      [.5, -.5, -.25],
      [.5, .5, -.25],
      [.5, .5, .75],
      [.5, -.5, .25],
      [-.5, -.5, -.25],
      [-.5, .5, -.25],
      [-.5, .5, .25],
    ]),
  arb6: (ruler) => arbOf(ruler, [...BACK_FACE, [-.5, 0, -.5], [-.5, 0, .5]]),
  arb5: (ruler) => arbOf(ruler, [...BACK_FACE, [-.5, 0, 0]]),
  arb4: (ruler) => arbOf(ruler, [...BACK_FACE.with(3, BACK_FACE[2]), [-.5, .5, -.5]]),
  arbn: ({ point, size }) => ({
    type: "arbn",
    planes: [...Object.values(AXES), scale([1, 1, 1], Math.sqrt(1 / 3))].flatMap((
      axis,
    ) => [scale(axis, 1), scale(axis, -1)])
      .map((normal) => ({ normal, distance: size / 2 + dot(normal, point(0, 0, 0)) })),
  }),
  ars: ({ point }) => ({
    type: "ars",
    curves: [
      Array(3).fill(point(0, 0, 0)),
      [point(0, 0, .5), point(.5, 0, .5), point(.5, .5, .5)],
      Array(3).fill(point(0, 0, 1)),
    ],
  }),
  bot: ({ point }) => ({
    type: "bot",
    vertices: [point(0, 0, 0), point(-.5, .5, -1), point(-.5, -.5, -1), point(.5, .5, -1)].flat(),
    faces: [0, 3, 1, 0, 1, 2, 0, 2, 3, 1, 3, 2],
  }),
  sph: (ruler) => ellipsoid(ruler, .5, .5),
  ell1: (ruler) => ellipsoid(ruler, .25, .25),
  ell: (ruler) => ellipsoid(ruler, .25, .125),
  ellg: (ruler) => ellipsoid(ruler, .25, .125),
  superell: (ruler) => ({ ...ellipsoid(ruler, .25, .125), type: "superell", northSouth: 1, eastWest: 1 }),
  tgc: (ruler) => cone(ruler, .125, .125, .25),
  tec: (ruler) => cone(ruler, .125, .125, .0625),
  rec: (ruler) => cone(ruler, .125, .25, .125),
  trc: (ruler) => cone(ruler, .25, .125, .125),
  rcc: (ruler) => cone(ruler, .25, .25, .25),
  tor: ({ point, size }) => (
    { type: "tor", center: point(0, 0, 0), normal: [1, 0, 0], majorRadius: .4 * size, minorRadius: .1 * size }
  ),
  eto: ({ point, vector, size }) => ({
    type: "eto",
    center: point(0, 0, 0),
    normal: [0, 0, 1],
    majorAxis: vector(.1, 0, .1),
    radius: .4 * size,
    minorRadius: .05 * size,
  }),
  half: ({ point }) => ({ type: "half", normal: [0, 0, 1], distance: point(0, 0, 0)[2] }),
  rpc: ({ point, vector, size }) => (
    { type: "rpc", base: point(0, -.25, -.5), height: vector(0, 0, 1), breadth: vector(0, .5, 0), halfWidth: size / 4 }
  ),
  rhc: ({ point, vector, size }) => ({
    type: "rhc",
    base: point(0, -.25, -.25),
    height: vector(0, 0, .5),
    breadth: vector(0, .5, 0),
    halfWidth: size / 4,
    apexToAsymptotes: size / 10,
  }),
  epa: (ruler) => ({ type: "epa", ...dome(ruler) }),
  ehy: (ruler) => ({ type: "ehy", ...dome(ruler), apexToAsymptotes: ruler.size / 4 }),
  hyp: (ruler) => (
    { type: "hyp", ...upright(ruler), majorAxis: ruler.vector(0, .5, 0), minorRadius: ruler.size / 4, neckRatio: .4 }
  ),
  part: ({ point, vector, size }) => (
    { type: "part", base: point(0, 0, -.25), height: vector(0, 0, .5), baseRadius: size / 4, topRadius: size / 8 }
  ),
  pipe: ({ point, size }) => ({
    type: "pipe",
    points: [-.5, .5].map((z) => (
      { position: point(0, 0, z), innerDiameter: size / 16, outerDiameter: size / 4, bendRadius: size / 4 }
    )),
  }),
  cline: ({ point, vector, size }) => (
    { type: "cline", base: point(0, 0, 0), height: vector(0, 0, 1), radius: size / 2, thickness: size / 10 }
  ),
  metaball: ({ point }) => ({
    type: "metaball",
    threshold: 1,
    points: [-1, 1].map((x) => ({ position: add(point(0, 0, 0), [x, 0, 0]), strength: 1, blobbiness: 1 })),
  }),
  grip,
  grp: grip,
  pnts: ({ point }) => ({ type: "pnts", points: [{ position: point(0, 0, 0) }] }),
  datum: (ruler) => {
    const point = ruler.point(0, 0, 0);
    const lines = Object.values(AXES).map((axis) => ({ point, direction: scale(axis, 1) }));
    return { type: "datum", entries: [{ point }, ...lines, ...lines.map((line) => ({ ...line, scale: 1 }))] };
  },
  sketch: ({ point }) => (
    { type: "sketch", origin: point(0, 0, 0), u: [1, 0, 0], v: [0, 1, 0], vertices: [], segments: [] }
  ),
  extrude: ({ point, vector }) => (
    { type: "extrude", base: point(0, 0, 0), height: vector(0, 0, 1), u: [1, 0, 0], v: [0, 1, 0], sketch: "" }
  ),
};

/** The types that {@linkcode prototype} makes. */
export const PROTOTYPE_TYPES: readonly string[] = Object.keys(PROTOTYPES).sort();

/** A solid to start editing from, about `size` millimetres across. An extrusion's `sketch` is left for the caller. */
export function prototype(type: string, center: Vec3 = [0, 0, 0], size = 1000): SolidObject {
  if (!Object.hasOwn(PROTOTYPES, type)) {
    throw new BilletError("invalid-argument", `cannot make a "${type}"; the types are ${PROTOTYPE_TYPES.join(" ")}`);
  }
  demandPositive({ size });
  return PROTOTYPES[type]({
    size,
    point: (...fractions) => along(center, fractions, size),
    vector: (...fractions) => scale(fractions, size),
  });
}
