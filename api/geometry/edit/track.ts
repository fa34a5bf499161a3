/** A vehicle's track, fitted around its wheels. The vehicle faces +x, and the axles run along y. */
import type { Database } from "../database.ts";
import { add, along, distance, scale, subtract, unit } from "../math/vector.ts";
import type { Arb8Object, SolidObject, TgcObject, Vec3 } from "../objects/mod.ts";
import { createCombination } from "./combinations.ts";
import { checkGeometry } from "./errors.ts";
import type { Leaf } from "./members.ts";
import { create } from "./names.ts";
import { parallelepiped, prism, requirePositive } from "./shapes.ts";

/** A wheel seen from the side. */
export interface Wheel {
  /** The x of its axle. */
  x: number;
  /** The z of its axle. */
  z: number;
  /** Its radius. */
  radius: number;
}

/** The wheels and the size of a track. */
export interface TrackLayout {
  /** The road wheel nearest the front. */
  firstRoadWheel: Wheel;
  /** The road wheel nearest the rear. */
  lastRoadWheel: Wheel;
  /** The wheel behind the road wheels. */
  drive: Wheel;
  /** The wheel in front of them. */
  idler: Wheel;
  /** The y of each side of the track. */
  sides: [number, number];
  /** Its thickness. */
  thickness: number;
}

/** What to call the parts of a track. */
export interface TrackNames {
  /** The group of its six regions. */
  group: string;
  /** Solids are named `STEM.s.N` and regions `STEM.r.N`. The default is the group's name. */
  stem?: string;
  /** The first N, which is 0 by default. */
  first?: number;
}

/** How far the pieces reach into each other, in millimetres. */
const LAP = 1;

/** Each region, as the solid that it is cut from, those subtracted from it, and one that it is intersected with. */
const REGIONS: [number, number[], number?][] = [[0, [3]], [1, [2], 3], [4, [7]], [5, [6], 7], [8, [0, 4]], [9, [3, 7]]];

/** Adds the ten solids, six regions and one group of a track. */
export function addTrack(db: Database, layout: TrackLayout, { group, stem = group, first = 0 }: TrackNames): void {
  const solids = trackSolids(layout), solid = (at: number): string => `${stem}.s.${first + at}`;
  db.transaction(() => {
    solids.forEach((each, at) => create(db, solid(at), each));
    const regions = REGIONS.map(([at, cuts, mask]) => {
      const members: Leaf[] = [{ name: solid(at) }, ...cuts.map((cut): Leaf => ({ op: "subtract", name: solid(cut) }))];
      if (mask) members.push({ op: "intersect", name: solid(mask) });
      const name = `${stem}.r.${first + at}`, regionId = 500 + first - first % 10 + members.length;
      createCombination(db, name, members, { regionId, airCode: 0, materialId: 1, los: 50 });
      return { name };
    });
    createCombination(db, group, regions);
  });
}

function trackSolids(layout: TrackLayout): SolidObject[] {
  const { firstRoadWheel, lastRoadWheel, drive, idler, sides, thickness } = layout;
  checkGeometry(
    lastRoadWheel.x < firstRoadWheel.x,
    "the first road wheel must be in front of the last, at a greater x",
  );
  checkGeometry(drive.x < lastRoadWheel.x, "the drive wheel must be behind the road wheels, at a lesser x");
  checkGeometry(idler.x > firstRoadWheel.x, "the idler must be in front of the road wheels, at a greater x");
  const radius = Math.min(...[firstRoadWheel, lastRoadWheel, drive, idler].map((wheel) => wheel.radius));
  const y = Math.min(...sides), width: Vec3 = [0, Math.max(...sides) - y, 0];
  requirePositive({ "radius of each wheel": radius, "width of the track": width, thickness });
  const [front, rear] = [
    trackEnd(firstRoadWheel, idler, y, width, thickness),
    trackEnd(lastRoadWheel, drive, y, width, thickness),
  ];
  const start = rear[0].points[0];
  const bottom = parallelepiped(start, [0, 0, thickness], [front[0].points[0][0] - start[0], 0, 0], width);
  const [from, to] = [drive, idler].map((wheel): Vec3 => [wheel.x, y, wheel.z + wheel.radius]);
  const run = unit(subtract(to, from));
  const corner = along(from, run, -thickness / 4), long = scale(run, distance(from, to) + thickness / 2);
  return [...front, ...rear, bottom, parallelepiped(corner, scale([-run[2], 0, run[0]], thickness), long, width)];
}

/** The ramp from the ground to an end wheel, the two cylinders of the rim, and the sector of the rim that is track. */
function trackEnd(road: Wheel, end: Wheel, y: number, width: Vec3, thickness: number): [Arb8Object, ...SolidObject[]] {
  const hub: Vec3 = [end.x, y, end.z], roadHub: Vec3 = [road.x, y, road.z], forward = Math.sign(end.x - road.x);
  const apart = unit(subtract(hub, roadHub)), lean = (road.radius - end.radius) / distance(hub, roadHub);
  checkGeometry(Math.abs(lean) < 1, "an end wheel and a road wheel lie one inside the other");
  const outward = along(scale(apart, lean), [apart[2], 0, -apart[0]], forward * Math.sqrt(1 - lean * lean));
  const touch = along(hub, outward, end.radius), climb = unit(subtract(touch, along(roadHub, outward, road.radius)));
  checkGeometry(climb[2] > 1e-9, "the bottom of each end wheel must be above the bottom of the road wheels");
  const skin = scale(outward, thickness), outer = add(touch, skin), ground = road.z - road.radius - thickness;
  const foot = along(outer, climb, (ground - outer[2]) / climb[2]), head = along(outer, climb, LAP);
  const rim = (radius: number): TgcObject => (
    {
      type: "tgc",
      base: hub,
      height: width,
      a: [radius, 0, 0],
      b: [0, 0, radius],
      c: [radius, 0, 0],
      d: [0, 0, radius],
    }
  );
  const reach = end.radius + thickness + LAP, drop = Math.abs(reach * outward[2] / outward[0]);
  const sector = [[0, 0], [forward * reach, -drop], [forward * reach, reach], [0, reach]];
  return [
    prism([foot, head, subtract(head, skin), subtract(foot, skin)], width),
    rim(end.radius + thickness),
    rim(end.radius),
    prism(sector.map(([x, z]) => add(hub, [x, -LAP, z])), add(width, [0, 2 * LAP, 0])),
  ];
}
