/** A ball for each shader, in rows. Each stands on z = 0 and is 100 mm across. */
import type { Database, Vec3 } from "../../../mod.ts";
import { inRows, placed, putRegion, sphere } from "./parts.ts";

const SIDE = 64;
const MATT = "{plastic {di 0.75 sp 0.2}}";

/** An example of each shader but `envmap`, and a colour that suits it. */
export const SHADERS: Record<string, [shader: string, color?: Vec3]> = {
  plastic: ["plastic {di 0.6 sp 0.5}", [220, 60, 50]],
  mirror: ["mirror"],
  glass: ["glass", [215, 240, 235]],
  light: ["light {fract 1.2 angle 80 target 0/-3000/9000 shadows 0}", [255, 225, 130]],
  checker: ["checker {a 240/240/240 b 30/60/140 s 8}"],
  stack: [`stack {{checker {a 240/240/240 b 30/60/140 s 8}} ${MATT}}`],
  texture: [`stack {{texture {obj tiles.pix w ${SIDE} uv 2/1}} ${MATT}}`],
  bwtexture: [`stack {{bwtexture {obj waves.bw w ${SIDE} uv 4/2}} ${MATT}}`],
  spm: [`stack {{spm {obj tiles.pix w ${SIDE}}} ${MATT}}`],
  stxt: [`stack {{stxt {obj tiles.pix w ${SIDE} d 4}} ${MATT}}`],
  bump: [`stack {{bump {obj dimples.pix w ${SIDE} uv 16/8}} ${MATT}}`, [240, 240, 240]],
  cloud: ["cloud"],
  fakestar: ["fakestar {s 240}"],
  scloud: ["scloud {s 30 m -0.03 M 0.16}", [120, 130, 150]],
  fire: ["fire"],
  rtrans: [`stack {{rtrans {t 0.5}} ${MATT}}`, [70, 150, 220]],
  camo: [`stack {{camo {s 30 c1 190/165/110 c2 85/120/60 c3 55/50/40 t1 -0.12 t2 0.15}} ${MATT}}`],
  wood: [`stack {{wood {s 7 D 1/0.4/0.3 lt 230/185/125 dk 130/70/30}} ${MATT}}`],
  marble: [`stack {{marble {s 45 c1 60/70/75 c2 245/245/235}} ${MATT}}`],
  gravel: [`stack {{gravel {s 9}} ${MATT}}`, [215, 200, 180]],
  fbmbump: [`stack {{fbmbump {s 14}} ${MATT}}`, [240, 150, 50]],
  fbmcolor: [`stack {{fbmcolor {s 14}} ${MATT}}`, [240, 150, 50]],
  turbump: [`stack {{turbump {s 18}} ${MATT}}`, [95, 190, 120]],
  turcolor: [`stack {{turcolor {s 18}} ${MATT}}`, [95, 190, 120]],
};

/** Builds the group `shaders`, with a region such as `wood.r` for each, and `sky.r`, an environment map of clouds. */
export function buildShaders(db: Database): void {
  db.transaction(() => {
    putTextures(db);
    const members = Object.entries(SHADERS).map(([name, [shader, color]], index) => {
      putRegion(db, `${name}.r`, { add: [sphere([0, 0, 50], 50)], shader, color });
      return placed(`${name}.r`, inRows(index));
    });
    db.put("shaders", { type: "comb", members });
    putRegion(db, "sky.r", { add: [sphere([0, 0, 0], 1)], shader: "envmap cloud" });
  });
}

function putTextures(db: Database): void {
  const put = (name: string, channels: (u: number, v: number) => number[]): void => {
    const pixels = Array.from(
      { length: SIDE ** 2 },
      (_, at) => channels(at % SIDE / SIDE, Math.floor(at / SIDE) / SIDE),
    );
    db.put(name, { type: "binunif", data: Uint8Array.from(pixels.flat()) });
  };
  const wave = (turns: number): number => Math.sin(2 * Math.PI * turns);
  const tiles = [[225, 85, 70], [240, 190, 70], [95, 180, 110], [70, 150, 220], [240, 240, 235]];
  put("tiles.pix", (u, v) => tiles[(Math.floor(8 * u) + 2 * Math.floor(8 * v)) % tiles.length]);
  put("waves.bw", (u, v) => [140 + 110 * wave(3 * v + 0.4 * wave(u))]);
  put(
    "dimples.pix",
    (u, v) => Math.hypot(u - 0.5, v - 0.5) < 0.4 ? [256 * (1 - u), 128, 256 * (1 - v)] : [128, 128, 128],
  );
}
