/** A floor and lamps, to show a model in. */
import type { Database, Member, Vec3 } from "../../../mod.ts";
import { putRegion, sphere } from "./parts.ts";

/** Builds the group `studio`: a floor at height `floor`, and unseen lamps for a model about `size` across. */
export function buildStudio(db: Database, { floor, size }: { floor: number; size: number }): void {
  const lamp = (name: string, place: Vec3, parameters: string): Member =>
    putRegion(db, name, {
      add: [sphere(place.map((part) => part * size) as Vec3, 0.3 * size)],
      shader: `light {visible 0 ${parameters}}`,
    });
  const members = [
    putRegion(db, "floor.r", {
      add: [{ type: "half", normal: [0, 0, 1], distance: floor }],
      color: [236, 238, 242],
      shader: "plastic {di 0.5 sp 0 em 0.42}",
    }),
    lamp("key.r", [-2, -4, 7], "fract 0.75 shadows 16"),
    lamp("fill.r", [7, -4, 3], "fract 0.35 shadows 0"),
  ];
  db.put("studio", { type: "comb", members });
}
