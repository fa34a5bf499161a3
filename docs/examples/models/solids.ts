/** One solid of each type that has a volume, in rows. Each stands on z = 0 and is about 100 mm across. */
import { type Database, edit, type SolidObject, type Vec2, type Vec3 } from "../../../mod.ts";
import { around, box, cylinder, hexagon, inRows, placed, putRegion } from "./parts.ts";

const SAMPLES = 25;
const COLORS: Vec3[] = [[225, 85, 70], [240, 170, 60], [95, 180, 110], [70, 150, 220], [160, 115, 210]];

const ORIGIN: Vec3 = [0, 0, 0], X: Vec3 = [1, 0, 0], Y: Vec3 = [0, 1, 0], Z: Vec3 = [0, 0, 1];
const TROUGH = { base: [0, -35, 0] as Vec3, height: [0, 70, 0] as Vec3, breadth: [0, 0, 85] as Vec3, halfWidth: 45 };
const DOME = { base: ORIGIN, height: [0, 0, 95] as Vec3, majorDirection: X, majorRadius: 48, minorRadius: 38 };
/** Lays 25 × 25 samples over 100 × 100 mm. */
const SAMPLED = { source: "object" as const, width: SAMPLES, length: SAMPLES };
const SPREAD = edit.multiply(edit.translation([-50, -50, 0]), edit.scaling(4));

/** The solids, by the name of their type. */
const SOLIDS: Record<string, SolidObject> = {
  arb8: box([-38, -38, 0], [38, 38, 76]),
  arbn: hexagon(80, 0, 60),
  ell: { type: "ell", center: [0, 0, 30], a: [55, 0, 0], b: [0, 38, 0], c: [0, 0, 30] },
  tgc: cylinder(ORIGIN, [0, 0, 85], 45, 20),
  tor: { type: "tor", center: [0, 0, 14], normal: Z, majorRadius: 40, minorRadius: 14 },
  eto: { type: "eto", center: [0, 0, 24], normal: Z, majorAxis: [10, 0, 24], radius: 38, minorRadius: 7 },
  part: { type: "part", base: [-12, 0, 34], height: [40, 0, 45], baseRadius: 34, topRadius: 16 },
  rpc: { type: "rpc", ...TROUGH },
  rhc: { type: "rhc", ...TROUGH, apexToAsymptotes: 12 },
  epa: { type: "epa", ...DOME },
  ehy: { type: "ehy", ...DOME, apexToAsymptotes: 15 },
  hyp: { type: "hyp", base: ORIGIN, height: [0, 0, 85], majorAxis: [44, 0, 0], minorRadius: 44, neckRatio: 0.45 },
  superell: {
    type: "superell",
    ...{ center: [0, 0, 40], a: [40, 0, 0], b: [0, 40, 0], c: [0, 0, 40], northSouth: 0.4, eastWest: 0.4 },
  },
  hrt: { type: "hrt", center: [0, 0, 42], x: [42, 0, 0], y: [0, 36, 0], z: [0, 0, 42], cuspDistance: 1 },
  cline: { type: "cline", base: [-40, 0, 22], height: [80, 0, 0], radius: 22 },
  pipe: {
    type: "pipe",
    points: ([[-38, -45, 12], [-38, 30, 12], [-38, 30, 75], [38, 30, 75], [38, -45, 75]] as Vec3[])
      .map((position) => ({ position, innerDiameter: 15, outerDiameter: 24, bendRadius: 24 })),
  },
  metaball: {
    type: "metaball",
    threshold: 1,
    points: ([[-28, 0, 26], [28, 0, 26], [0, 0, 72]] as Vec3[])
      .map((position) => ({ position, strength: 21, blobbiness: 1 })),
  },
  ars: {
    type: "ars",
    curves: [[0, 0], [28, 0], [48, 40], [22, 75], [0, 90]]
      .map(([radius, z]) => around(7, radius).map(([x, y]): Vec3 => [x, y, z]))
      .map((curve) => [...curve, curve[0]]),
  },
  bot: {
    type: "bot",
    vertices: [0, 0, 0, ...around(4, 52).flatMap(([x, y]) => [x, y, 45]), 0, 0, 95],
    faces: [1, 2, 3, 4].flatMap((corner) => [0, corner % 4 + 1, corner, 5, corner, corner % 4 + 1]),
  },
  extrude: { type: "extrude", base: ORIGIN, height: [0, 0, 45], u: X, v: Y, sketch: "star.sketch" },
  revolve: { type: "revolve", base: ORIGIN, axis: Z, start: X, angle: 1.5 * Math.PI, sketch: "goblet.sketch" },
  dsp: { type: "dsp", ...SAMPLED, dataName: "hills.data", smooth: true, matrix: SPREAD.with(10, 0.001) },
  ebm: { type: "ebm", ...SAMPLED, dataName: "rings.data", height: 8, matrix: SPREAD },
  vol: {
    type: "vol",
    ...{ ...SAMPLED, dataName: "ball.data", height: SAMPLES, low: 1, high: 255, cellSize: [1, 1, 1], matrix: SPREAD },
  },
};

/** Builds the group `solids`, with a region such as `tor.r` for each type. */
export function buildSolids(db: Database): void {
  db.transaction(() => {
    putData(db);

    const members = Object.entries(SOLIDS).map(([type, solid], index) => {
      const shader = "plastic {di 0.7 sp 0.35 sh 20}";
      putRegion(db, `${type}.r`, { add: [solid], color: COLORS[index % COLORS.length], shader });
      return placed(`${type}.r`, inRows(index), 25);
    });
    db.put("solids", { type: "comb", members });
  });
}

/** The sketches and samples that some of the solids refer to. */
function putData(db: Database): void {
  const outline = (name: string, vertices: Vec2[]): void => {
    const segments = vertices.map((_, start) => ({ kind: "line" as const, start, end: (start + 1) % vertices.length }));
    db.put(name, { type: "sketch", origin: ORIGIN, u: X, v: Y, vertices, segments });
  };
  outline("star.sketch", around(10, 55).map(([x, y], index) => index % 2 ? [x / 2, y / 2] : [x, y]));
  outline("goblet.sketch", [[0, 0], [32, 0], [7, 10], [7, 35], [42, 55], [45, 90], [39, 90], [36, 60], [0, 45]]);
  const middle = (SAMPLES - 1) / 2;
  const radii = (layers: number): number[] =>
    Array.from({ length: SAMPLES ** 2 * layers }, (_, at) => {
      const [x, y, z] = [at % SAMPLES, Math.floor(at / SAMPLES) % SAMPLES, Math.floor(at / SAMPLES ** 2)];
      return Math.hypot(x - middle, y - middle, layers > 1 ? z - middle : 0);
    });
  const hill = (radius: number): number => 5000 + 9000 * Math.cos(radius / 1.6) / (1 + radius / 3);
  db.put("hills.data", { type: "binunif", data: Uint16Array.from(radii(1), hill) });
  db.put("rings.data", {
    type: "binunif",
    data: Uint8Array.from(radii(1), (radius) => +(radius < 12 && radius % 8 < 4)),
  });
  db.put("ball.data", { type: "binunif", data: Uint8Array.from(radii(SAMPLES), (radius) => +(radius < 12.2)) });
}
