/** What `in` asks for each type of solid that has a fixed number of parameters. */
import { arb } from "../../geometry/edit/arb.ts";
import { demand } from "../../geometry/edit/errors.ts";
import {
  box,
  cone,
  demandPositive,
  ellipticalCone,
  parallelepiped,
  sphere,
  spheroid,
  spheroidByFoci,
  wedge,
} from "../../geometry/edit/shapes.ts";
import type { Database } from "../../geometry/database.ts";
import type { DatabaseObject } from "../../geometry/database/objects.ts";
import { cross, DEGREE, dot, length, unit, withLength } from "../../geometry/math/vector.ts";
import type { EpaObject, RpcObject, Vec3 } from "../../geometry/objects/mod.ts";
import type { Answers } from "../answers.ts";

/** Reads the parameters of one type. */
export type SolidReader = (ask: Answers, db: Database) => Promise<DatabaseObject>;

const ASYMPTOTES = "the apex-to-asymptotes distance, c";

/** The vertex, and then a vector for each letter. */
async function frame(ask: Answers, letters: string): Promise<Vec3[]> {
  const vectors = [await ask.vector("the vertex")];
  for (const letter of letters) vectors.push(await ask.vector(`vector ${letter}`));
  return vectors;
}

function arbOf(corners: number): SolidReader {
  return async (ask) => arb(await ask.repeat(corners, (at) => ask.vector(`point ${at + 1}`)));
}

function boxOf(make: typeof wedge): SolidReader {
  return async (ask) => {
    const [corner, height, width, depth] = await frame(ask, "HWD");
    return make(corner, height, width, depth);
  };
}

async function trough(ask: Answers): Promise<RpcObject> {
  const [base, height, breadth] = await frame(ask, "HB");
  const halfWidth = await ask.length("the rectangular half-width, r");
  demandPositive({ height, breadth, "half-width": halfWidth });
  return { type: "rpc", base, height, breadth, halfWidth };
}

async function dome(ask: Answers): Promise<EpaObject> {
  const [base, height, major] = await frame(ask, "HA");
  const minorRadius = await ask.length("the magnitude of vector B"), majorRadius = length(major);
  demandPositive({ height, "axis A": major, "magnitude of B": minorRadius });
  demand(minorRadius <= majorRadius, "the magnitude of B must not be more than that of A");
  return { type: "epa", base, height, majorDirection: unit(major), majorRadius, minorRadius };
}

async function asymptotes(ask: Answers): Promise<number> {
  const gap = await ask.length(ASYMPTOTES);
  demandPositive({ "distance to the asymptotes": gap });
  return gap;
}

function demandSquare(height: Vec3, major: Vec3): void {
  demand(Math.abs(dot(unit(height), unit(major))) < 1e-3, "A must be square to H");
}

async function sketchName(ask: Answers, db: Database): Promise<string> {
  const name = await ask.word("the name of the sketch");
  db.get(name, "sketch");
  return name;
}

export const TYPED_SOLIDS: Readonly<Record<string, SolidReader>> = {
  arb4: arbOf(4),
  arb5: arbOf(5),
  arb6: arbOf(6),
  arb7: arbOf(7),
  arb8: arbOf(8),
  box: boxOf(parallelepiped),
  raw: boxOf(wedge),
  async rpp(ask) {
    const names = ["XMIN", "XMAX", "YMIN", "YMAX", "ZMIN", "ZMAX"];
    const [x0, x1, y0, y1, z0, z1] = await ask.repeat(6, (at) => ask.length(names[at], names.slice(at).join(", ")));
    return box([x0, y0, z0], [x1, y1, z1]);
  },
  orpp: async (ask) => box([0, 0, 0], await ask.vector("the far corner")),
  async half(ask) {
    const normal = await ask.direction("the outward normal");
    demandPositive({ normal });
    return { type: "half", normal: unit(normal), distance: await ask.length("the distance from the origin") };
  },
  sph: async (ask) => sphere(await ask.vector("the vertex"), await ask.length("the radius")),
  async ell(ask) {
    const [center, a, b, c] = await frame(ask, "ABC");
    return { type: "ell", center, a, b, c };
  },
  async ell1(ask) {
    const [center, axis] = await frame(ask, "A");
    return spheroid(center, axis, await ask.length("the radius of revolution"));
  },
  ellg: async (ask) =>
    spheroidByFoci(await ask.vector("focus 1"), await ask.vector("focus 2"), await ask.length("the axis length, L")),
  async superell(ask) {
    const [center, a, b, c] = await frame(ask, "ABC");
    const northSouth = await ask.number("the north-south power, n");
    return { type: "superell", center, a, b, c, northSouth, eastWest: await ask.number("the east-west power, e") };
  },
  async hrt(ask) {
    const [center, x, y, z] = await frame(ask, "XYZ");
    return { type: "hrt", center, x, y, z, cuspDistance: await ask.number("the distance to the cusps") };
  },
  async rcc(ask) {
    const [base, height] = await frame(ask, "H");
    return cone(base, height, await ask.length("the radius"));
  },
  async trc(ask) {
    const [base, height] = await frame(ask, "H");
    return cone(base, height, await ask.length("the radius of the base"), await ask.length("the radius of the top"));
  },
  async rec(ask) {
    const [base, height, a, b] = await frame(ask, "HAB");
    return ellipticalCone(base, height, a, b);
  },
  async tec(ask) {
    const [base, height, a, b] = await frame(ask, "HAB"), ratio = await ask.number("the ratio of base to top");
    demandPositive({ ratio });
    return ellipticalCone(base, height, a, b, [length(a) / ratio, length(b) / ratio]);
  },
  async tgc(ask) {
    const [base, height, a, b] = await frame(ask, "HAB");
    return ellipticalCone(base, height, a, b, [await ask.length("scalar c"), await ask.length("scalar d")]);
  },
  async tor(ask) {
    const [center, normal] = await frame(ask, "N");
    const majorRadius = await ask.length("radius 1, of the ring"),
      minorRadius = await ask.length("radius 2, of the tube");
    demandPositive({ normal, "radius of the tube": minorRadius });
    demand(minorRadius < majorRadius, "radius 2 must be less than radius 1");
    return { type: "tor", center, normal: unit(normal), majorRadius, minorRadius };
  },
  async eto(ask) {
    const [center, normal] = await frame(ask, "N"), radius = await ask.length("the radius of revolution, r");
    const majorAxis = await ask.vector("vector C"), minorRadius = await ask.length("the semi-minor axis, d");
    demandPositive({ normal, "radius of revolution": radius, "semi-minor axis": minorRadius });
    demand(minorRadius <= length(majorAxis), "d must not be more than the magnitude of C");
    return { type: "eto", center, normal, majorAxis, radius, minorRadius };
  },
  async part(ask) {
    const [base, height] = await frame(ask, "H");
    const baseRadius = await ask.length("the radius at V"), topRadius = await ask.length("the radius at H");
    demandPositive({ height, "radius at each end": Math.min(baseRadius, topRadius) });
    return { type: "part", base, height, baseRadius, topRadius };
  },
  rpc: trough,
  rhc: async (ask) => ({ ...await trough(ask), type: "rhc", apexToAsymptotes: await asymptotes(ask) }),
  epa: dome,
  async ehy(ask) {
    const solid = await dome(ask), apexToAsymptotes = await asymptotes(ask);
    demandSquare(solid.height, solid.majorDirection);
    return { ...solid, type: "ehy", apexToAsymptotes };
  },
  async hyp(ask) {
    const [base, height, a] = await frame(ask, "HA"), b = await ask.length("the magnitude of vector B");
    const neckRatio = await ask.number("the ratio of neck to base");
    demandPositive({ height, "axis A": a, "magnitude of B": b });
    demandSquare(height, a);
    demand(neckRatio > 0 && neckRatio < 1, "the ratio of neck to base must be between 0 and 1");
    const majorAxis = b > length(a) ? withLength(cross(height, a), b) : a;
    return { type: "hyp", base, height, majorAxis, minorRadius: Math.min(b, length(a)), neckRatio };
  },
  async cline(ask) {
    const [base, height] = await frame(ask, "H"), radius = await ask.length("the radius");
    demandPositive({ height, radius });
    return { type: "cline", base, height, radius, thickness: await ask.length("the wall thickness (0 for solid)") };
  },
  async extrude(ask, db) {
    const [base, height, u, v] = await frame(ask, "HAB");
    return { type: "extrude", base, height, u, v, sketch: await sketchName(ask, db) };
  },
  async revolve(ask, db) {
    const base = await ask.vector("the vertex"), axis = unit(await ask.direction("the axis"));
    const start = unit(await ask.direction("a vector in the start plane")), angle = await ask.number("the angle");
    demandPositive({ axis, "vector in the start plane": start });
    return { type: "revolve", base, axis, start, angle: angle * DEGREE, sketch: await sketchName(ask, db) };
  },
  async grip(ask) {
    const [center, normal] = await frame(ask, "N");
    demandPositive({ normal });
    return { type: "grip", center, normal: unit(normal), length: await ask.number("the magnitude") };
  },
  async joint(ask) {
    const [location, direction1, direction2] = await frame(ask, "12"), value = await ask.number("the joint value");
    const [path1, path2] = await ask.repeat(2, (at) => ask.word(`reference path ${at + 1}`));
    return { type: "joint", location, direction1, direction2, value, path1, path2 };
  },
};
