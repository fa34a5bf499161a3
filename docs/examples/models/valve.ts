/** A flanged ball valve: an assembly with materials, densities and colours. The flow is along x. */
import { type Database, edit, type Member, type SolidObject } from "../../../mod.ts";
import { around, box, cylinder, hexagon, placed, putRegion, sphere } from "./parts.ts";

const DENSITIES = [
  { id: 1, density: 7.1, name: "Ductile iron" },
  { id: 2, density: 8, name: "Stainless steel" },
  { id: 3, density: 8.5, name: "Brass" },
  { id: 4, density: 2.2, name: "PTFE" },
  { id: 5, density: 2.7, name: "Aluminium" },
];
const PAINT = "plastic {di 0.75 sp 0.3 sh 24}";
const METAL = "plastic {di 0.65 sp 0.6 sh 14 re 0.15}";
const STEEL = { materialId: 2, color: [205, 210, 220] as [number, number, number], shader: METAL };

const alongFlow = (radius: number, from: number, to: number): SolidObject => cylinder([from, 0, 0], [to, 0, 0], radius);
const upright = (radius: number, from: number, to: number): SolidObject => cylinder([0, 0, from], [0, 0, to], radius);

const BORE = alongFlow(25, -120, 120);
const BALL = sphere([0, 0, 0], 44);
const SHAFT = upright(10, 36, 170);
const STUDS = around(4, 34);
const STUD_HOLES = STUDS.map(([x, y]) => cylinder([x, y, 80], [x, y, 110], 4));

/**
 * Builds the group `valve`. With `overlap`, the gland's hole is 1 mm too narrow for the stem: a mistake for
 * `billet overlaps` to find.
 */
export function buildValve(db: Database, { overlap = false }: { overlap?: boolean } = {}): void {
  db.transaction(() => {
    edit.setDensities(db, DENSITIES);
    const members = [body(db), ...trim(db), ...bonnet(db, overlap ? 9.5 : 10), wheel(db)];
    db.put("valve", { type: "comb", members });
  });
}

/** Builds the group `cutaway`: the valve, with a quarter taken out of its body alone. */
export function buildCutaway(db: Database): void {
  const [casing, ...rest] = db.get("valve", "comb").members;
  db.put("quarter.s", box([-64, -90, 0], [120, 0, 70]));
  db.put("cutaway", { type: "comb", members: [casing, { op: "subtract", name: "quarter.s" }, ...rest] });
}

function body(db: Database): Member {
  const flanges = [1, -1].flatMap((side) => [
    alongFlow(76, 84 * side, 102 * side),
    alongFlow(46, 102 * side, 105 * side),
    cylinder([70 * side, 0, 0], [84 * side, 0, 0], 40, 48),
  ]);
  const boltHoles = around(8, 62).flatMap(([y, z]) =>
    [1, -1].map((side) => cylinder([83 * side, y, z], [103 * side, y, z], 6.5))
  );
  return putRegion(db, "body.r", {
    add: [sphere([0, 0, 0], 60), alongFlow(40, -90, 90), ...flanges, upright(25, 40, 90), upright(44, 84, 96)],
    cut: [BORE, sphere([0, 0, 0], 48), alongFlow(36, -44, 44), SHAFT, ...boltHoles, ...STUD_HOLES],
    ...{ regionId: 1000, materialId: 1, color: [40, 105, 200], shader: PAINT },
  });
}

/** The parts that the fluid touches. */
function trim(db: Database): Member[] {
  const seat = (name: string, side: number): Member =>
    putRegion(db, name, {
      add: [alongFlow(36, 28 * side, 44 * side)],
      cut: [BORE, BALL],
      ...{ regionId: 1002, materialId: 4, color: [250, 250, 240], shader: PAINT },
    });
  return [
    putRegion(db, "ball.r", { add: [BALL], cut: [BORE, SHAFT], regionId: 1001, ...STEEL }),
    seat("inlet_seat.r", -1),
    seat("outlet_seat.r", 1),
    putRegion(db, "stem.r", { add: [SHAFT], regionId: 1003, ...STEEL }),
  ];
}

function bonnet(db: Database, holeRadius: number): Member[] {
  const gland = putRegion(db, "gland.r", {
    add: [upright(44, 96, 106), hexagon(34, 106, 124)],
    cut: [upright(holeRadius, 90, 130), ...STUD_HOLES],
    ...{ regionId: 1004, materialId: 3, color: [230, 180, 70], shader: METAL },
  });
  putRegion(db, "bolt.r", { add: [upright(4, 80, 106), hexagon(13, 106, 112)], regionId: 1005, ...STEEL });
  const bolts = STUDS.map(([x, y], index): Member => {
    db.put(`bolt${index + 1}`, { type: "comb", members: [placed("bolt.r", [x, y, 0])] });
    return { name: `bolt${index + 1}` };
  });
  return [gland, ...bolts];
}

function wheel(db: Database): Member {
  const rim: SolidObject = { type: "tor", center: [0, 0, 162], normal: [0, 0, 1], majorRadius: 72, minorRadius: 8 };
  const spokes = around(5, 72).map(([x, y]) => cylinder([0, 0, 152], [x, y, 162], 6.5, 4.5));
  return putRegion(db, "wheel.r", {
    add: [rim, upright(17, 142, 164), ...spokes],
    cut: [SHAFT],
    ...{ regionId: 1006, materialId: 5, color: [220, 45, 40], shader: PAINT },
  });
}
