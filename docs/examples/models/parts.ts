/** Short ways to describe common solids, and to put them in a database. Lengths are millimetres. */
import type { ArbnObject, Combination, Database, Member, SolidObject, Vec3 } from "../../../mod.ts";
import { edit } from "../../../mod.ts";

export const { box, sphere } = edit;

/** A cylinder between two points, or a cone if the radii differ. */
export function cylinder(from: Vec3, to: Vec3, radius: number, topRadius: number = radius): SolidObject {
  return edit.cone(from, to.map((part, axis) => part - from[axis]) as Vec3, radius, topRadius);
}

/** A hexagonal prism on the z axis, `across` wide between its flats. */
export function hexagon(across: number, bottom: number, top: number): ArbnObject {
  const sides = around(6, 1).map(([x, y]) => ({ normal: [x, y, 0] as Vec3, distance: across / 2 }));
  return {
    type: "arbn",
    planes: [...sides, { normal: [0, 0, -1], distance: -bottom }, { normal: [0, 0, 1], distance: top }],
  };
}

/** Points spread evenly on a circle, starting half a step from the first axis. */
export function around(count: number, radius: number): [number, number][] {
  const angles = Array.from({ length: count }, (_, index) => 2 * Math.PI * (index + 0.5) / count);
  return angles.map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}

/** Where item `index` stands, of three rows of eight about the origin. */
export function inRows(index: number): Vec3 {
  return [(index % 8 - 3.5) * 130, (1 - Math.floor(index / 8)) * 210, 0];
}

/** A use of `name`, turned about z and then moved. */
export function placed(name: string, offset: Vec3, degrees = 0): Member {
  return { name, matrix: edit.multiply(edit.translation(offset), edit.rotation([0, 0, degrees])) };
}

/** Puts a region that is the solids of `add`, less those of `cut`. They are named after it. */
export function putRegion(
  db: Database,
  name: string,
  { add, cut = [], ...properties }: { add: SolidObject[]; cut?: SolidObject[] } & Partial<Combination>,
): Member {
  const solids = [...add, ...cut].map((solid, index): Member => {
    const solidName = `${name.replace(/\.r$/, "")}${index + 1}.s`;
    db.put(solidName, solid);
    return { name: solidName, op: index < add.length ? "union" : "subtract" };
  });
  const members = [{ members: solids.slice(0, add.length) }, ...solids.slice(add.length)];
  db.put(name, { type: "comb", region: true, los: 100, members, ...properties });
  return { name };
}
