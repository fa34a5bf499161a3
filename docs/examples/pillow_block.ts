/**
 * Builds a pillow-block ball bearing, the model in the viewer's screenshots.
 *
 *     deno run -A docs/examples/pillow_block.ts bearing.g
 *     billet view bearing.g --shaded --cut x=0 --select shaft.r
 */
import { Database, edit, type Member, type SolidObject, type Vec3 } from "../../mod.ts";

const SHAFT_HEIGHT = 62, BALL_CIRCLE = 32, BALL_RADIUS = 8, BALLS = 11;
/** In g/cm³. */
const DENSITIES = { "Cast iron": 7.2, "Bearing steel": 7.81, "Mild steel": 7.85, "Brass": 8.5, "Silicon nitride": 3.2 };
type Material = keyof typeof DENSITIES;

using db = await Database.create(Deno.args[0] ?? "bearing.g", { title: "Pillow-block bearing" });
let [solids, regions] = [0, 0];

function solid(shape: SolidObject): Member {
  const name = `${shape.type}${++solids}.s`;
  db.put(name, shape);
  return { name };
}

function box([x0, y0, z0]: Vec3, [x1, y1, z1]: Vec3, taper = 0): Member {
  const face = (z: number, inset: number): Vec3[] => {
    return [[x0, y0 + inset, z], [x1, y0 + inset, z], [x1, y1 - inset, z], [x0, y1 - inset, z]];
  };
  return solid({ type: "arb8", points: [...face(z0, 0), ...face(z1, taper)] });
}

/** A cylinder on the axis of the shaft. */
function round(radius: number, from: number, to: number): Member {
  const a: Vec3 = [0, radius, 0], b: Vec3 = [0, 0, radius];
  return solid({ type: "tgc", base: [from, 0, SHAFT_HEIGHT], height: [to - from, 0, 0], a, b, c: a, d: b });
}

function upright(y: number, radius: number, from: number, to: number): Member {
  const a: Vec3 = [radius, 0, 0], b: Vec3 = [0, radius, 0];
  return solid({ type: "tgc", base: [0, y, from], height: [0, 0, to - from], a, b, c: a, d: b });
}

function ball(center: Vec3, radius: number): Member {
  return solid({ type: "ell", center, a: [radius, 0, 0], b: [0, radius, 0], c: [0, 0, radius] });
}

function hexagon(y: number, radius: number, from: number, to: number): Member {
  const sides = [0, 1, 2, 3, 4, 5].map((side) => {
    const [cos, sin] = [Math.cos(side * Math.PI / 3), Math.sin(side * Math.PI / 3)];
    return { normal: [cos, sin, 0] as Vec3, distance: radius + y * sin };
  });
  const ends = [{ normal: [0, 0, 1] as Vec3, distance: to }, { normal: [0, 0, -1] as Vec3, distance: -from }];
  return solid({ type: "arbn", planes: [...sides, ...ends] });
}

function region(name: string, material: Material, color: Vec3, body: Member[], holes: Member[] = []): Member {
  const members: Member[] = [{ members: body }, ...holes.map((hole): Member => ({ ...hole, op: "subtract" }))];
  const ids = { regionId: 1000 + regions++, materialId: 1 + Object.keys(DENSITIES).indexOf(material), los: 100 };
  db.put(name, { type: "comb", region: true, ...ids, color, members });
  return { name };
}

function group(name: string, members: Member[]): Member {
  db.put(name, { type: "comb", members });
  return { name };
}

db.transaction(() => {
  const center: Vec3 = [0, 0, SHAFT_HEIGHT];
  const raceway = solid({ type: "tor", center, normal: [1, 0, 0], majorRadius: BALL_CIRCLE, minorRadius: BALL_RADIUS });
  const shanks = [-84, 84].map((y) => upright(y, 6, 0, 17));
  const greaseWay = upright(0, 1.5, 100, 133);
  const housing = [box([-24, -104, 0], [24, 104, 15]), box([-14, -68, 15], [14, 68, 70], 18), round(56, -19, 19)];
  const block = region("housing.r", "Cast iron", [70, 130, 200], housing, [round(45, -20, 20), greaseWay, ...shanks]);
  const ring = (name: string, body: Member, bore: Member): Member =>
    region(name, "Bearing steel", [200, 205, 215], [body], [bore, raceway]);
  const rings = [
    ring("outer_ring.r", round(45, -12, 12), round(37, -13, 13)),
    ring("inner_ring.r", round(27, -16, 16), round(18, -17, 17)),
  ];
  const balls = Array.from({ length: BALLS }, (_, index) => {
    const angle = 2 * Math.PI * index / BALLS;
    const place: Vec3 = [0, BALL_CIRCLE * Math.sin(angle), SHAFT_HEIGHT + BALL_CIRCLE * Math.cos(angle)];
    return region(`ball${index + 1}.r`, "Silicon nitride", [110, 190, 170], [ball(place, BALL_RADIUS)]);
  });
  const shaft = region("shaft.r", "Mild steel", [215, 105, 80], [round(18, -95, 55)], [box([28, -5, 75], [56, 5, 82])]);
  const bolts = [-84, 84].map((y, side) => {
    const parts = [shanks[side], upright(y, 13, 15, 17), hexagon(y, 9.5, 17, 26)];
    return region(`bolt${side + 1}.r`, "Mild steel", [150, 155, 165], parts);
  });
  const nipple = [hexagon(0, 5, 118, 123), upright(0, 3, 123, 127), ball([0, 0, 129], 3.6)];
  const fittings = [...bolts, region("grease_nipple.r", "Brass", [240, 190, 90], nipple, [greaseWay])];
  group("bearing", [block, group("insert", [...rings, group("balls", balls)]), shaft, group("fittings", fittings)]);
  edit.setDensities(db, Object.entries(DENSITIES).map(([name, density], index) => ({ id: index + 1, density, name })));
});
