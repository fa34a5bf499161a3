/**
 * Builds a pillow-block ball bearing, the model in the viewer's screenshots.
 *
 *     deno run -A docs/examples/pillow_block.ts bearing.g
 *     billet view bearing.g --shaded --cut x=0
 */
import { Database, type Member, type SolidObject, type Vec3 } from "../../mod.ts";

const SHAFT_HEIGHT = 62, BALL_CIRCLE = 32, BALL_RADIUS = 8, BALLS = 11;

using db = await Database.create(Deno.args[0] ?? "bearing.g", { title: "Pillow-block bearing" });
const regions: Member[] = [];
let solids = 0;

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

function region(name: string, color: Vec3, body: Member[], holes: Member[] = []): void {
  const members: Member[] = [{ members: body }, ...holes.map((hole): Member => ({ ...hole, op: "subtract" }))];
  db.put(name, { type: "comb", region: true, regionId: 1000 + regions.length, color, members });
  regions.push({ name });
}

db.transaction(() => {
  const center: Vec3 = [0, 0, SHAFT_HEIGHT];
  const raceway = solid({ type: "tor", center, normal: [1, 0, 0], majorRadius: BALL_CIRCLE, minorRadius: BALL_RADIUS });
  const shanks = [-84, 84].map((y) => upright(y, 6, 0, 17));
  const greaseWay = upright(0, 1.5, 100, 133);
  const housing = [box([-24, -104, 0], [24, 104, 15]), box([-14, -68, 15], [14, 68, 70], 18), round(56, -19, 19)];
  region("housing.r", [70, 130, 200], housing, [round(45, -20, 20), greaseWay, ...shanks]);
  region("outer_ring.r", [200, 205, 215], [round(45, -12, 12)], [round(37, -13, 13), raceway]);
  region("inner_ring.r", [200, 205, 215], [round(27, -16, 16)], [round(18, -17, 17), raceway]);
  const balls = Array.from({ length: BALLS }, (_, index) => {
    const angle = 2 * Math.PI * index / BALLS;
    return ball([0, BALL_CIRCLE * Math.sin(angle), SHAFT_HEIGHT + BALL_CIRCLE * Math.cos(angle)], BALL_RADIUS);
  });
  region("balls.r", [240, 190, 90], balls);
  region("shaft.r", [215, 105, 80], [round(18, -95, 55)], [box([28, -5, 75], [56, 5, 82])]);
  const bolts = [-84, 84].flatMap((y) => [upright(y, 13, 15, 17), hexagon(y, 9.5, 17, 26)]);
  region("bolts.r", [150, 155, 165], [...shanks, ...bolts]);
  const nipple = [hexagon(0, 5, 118, 123), upright(0, 3, 123, 127), ball([0, 0, 129], 3.6)];
  region("grease_nipple.r", [240, 190, 90], nipple, [greaseWay]);
  db.put("bearing", { type: "comb", members: regions });
});
