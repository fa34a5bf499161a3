import type { Picture, RenderOptions, SolidObject, Vec3 } from "../../api/geometry/mod.ts";
import { box, type Objects, region, sceneOf } from "../scene/support.ts";

/** From above, one pixel a millimetre, with the origin in the middle. The default light is at (−50, 0, 250). */
export const PLAN = {
  width: 100,
  samples: 1,
  camera: { eye: [0, 0, 200], direction: [0, 0, -1], up: [0, 1, 0], size: 100 },
} as const satisfies RenderOptions;

export const FLOOR = box([-40.5, -40.5, -5], [40.5, 40.5, 0]);

/** A region `name` of one solid. */
export function part(name: string, solid: SolidObject, shader?: string, color?: Vec3): Objects {
  return { [`${name}.s`]: solid, [name]: region(`${name}.s`, { shader, color }) };
}

/** A shader that shows one colour, whatever the light. */
export function flat(color: Vec3): string {
  return `checker {a ${color.join("/")} b ${color.join("/")}}`;
}

/** Draws all the regions among `objects`, by default in {@linkcode PLAN}. */
export async function draw(objects: Objects, options: RenderOptions = {}): Promise<Picture> {
  using scene = sceneOf(objects, Object.keys(objects).filter((name) => objects[name].type === "comb"));
  return await scene.render({ ...PLAN, ...options });
}

/** The colour at a point of a picture in {@linkcode PLAN}. */
export function colorAt({ pixels }: Picture, x: number, y: number): number[] {
  const at = 4 * ((49 - y) * 100 + 50 + x);
  return [...pixels.subarray(at, at + 3)];
}
