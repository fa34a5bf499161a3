/** Point clouds from the surfaces of objects, and what can be made of them. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { runSteps } from "../../support/run_steps.ts";
import type { Database } from "../database.ts";
import { along, AXES, cross, distance, length, mean, perpendicular, subtract, unit } from "../math/vector.ts";
import type { BotObject, CloudPoint, Vec3 } from "../objects/mod.ts";
import type { Scene } from "../scene.ts";
import type { Bounds } from "../scene/types.ts";
import { MOST_POINTS } from "./point_text.ts";
import { finiteExtent, gridRays } from "./ray_grid.ts";

/** How {@linkcode surfacePoints} samples. */
export interface SurfaceOptions {
  /** The millimetres between rays along the three axes. The default is 1/100 of the diagonal of the box. */
  spacing?: number;
  /** In place of that grid, takes this many points from lines in all directions, which cover a surface evenly. */
  scattered?: number;
  /** Takes only the first and the last point of each ray. */
  outer?: boolean;
  /** Stops the work. */
  signal?: AbortSignal;
}

/** Chords of the sphere around a box, between points of an evenly spread sequence. They are the same each time. */
function* scatteredRays({ min, max }: Bounds): Generator<Float64Array> {
  const center = mean([min, max]), radius = distance(min, max) / 2, batch = 4096;
  // Steps of the powers of the root of x⁵ = x + 1 fill four dimensions evenly.
  const onSphere = (count: number, power: number): Vec3 => {
    const [u, v] = [power, power + 1].map((each) => (0.5 + count / 1.1673039782614187 ** each) % 1);
    const z = 2 * u - 1, across = Math.sqrt(1 - z * z);
    return along(center, [across * Math.cos(2 * Math.PI * v), across * Math.sin(2 * Math.PI * v), z], radius);
  };
  // A thin object meets few chords, and an empty one none.
  for (let first = 1; first < 10 * MOST_POINTS; first += batch) {
    const rays = new Float64Array(6 * batch);
    for (let at = 0; at < batch; at++) {
      const from = onSphere(first + at, 1);
      rays.set([...from, ...unit(subtract(onSphere(first + at, 3), from))], 6 * at);
    }
    yield rays;
  }
}

/** The places, with their outward normals, where rays enter and leave the regions of an object or a path. */
export async function surfacePoints(db: Database, path: string, options: SurfaceOptions = {}): Promise<CloudPoint[]> {
  using scene = await db.prepareScene(path, { signal: options.signal });
  return await runSteps(sample(scene, options), options.signal);
}

function* sample(scene: Scene, { spacing, scattered, outer }: SurfaceOptions): Generator<void, CloudPoint[]> {
  const box = finiteExtent(scene), points: CloudPoint[] = [];
  const batches = scattered ? scatteredRays(box) : gridRays(box, spacing ?? distance(box.min, box.max) / 100);
  const vectorAt = (all: Float64Array, at: number): Vec3 => [all[at], all[at + 1], all[at + 2]];
  for (const rays of batches) {
    const { offsets, distances, normals, exitNormals } = scene.shoot(rays);
    for (let ray = 0; 6 * ray < rays.length; ray++) {
      const [first, last] = [2 * offsets[ray], 2 * offsets[ray + 1] - 1];
      for (let end = first; end <= last; end += outer ? last - first : 1) {
        const position = along(vectorAt(rays, 6 * ray), vectorAt(rays, 6 * ray + 3), distances[end]);
        points.push({ position, normal: vectorAt(end % 2 ? exitNormals : normals, 3 * (end >> 1)) });
      }
    }
    if (scattered && points.length >= scattered) return points.slice(0, scattered);
    if (points.length > MOST_POINTS) throw new BilletError("limit", `a point cloud may have ${MOST_POINTS} points`);
    yield;
  }
  return points;
}

/** For each point, whether it is inside an object or a path, air included. */
export function pointsInside(db: Database, points: readonly CloudPoint[], path: string): boolean[] {
  using scene = db.scene(path, { air: true });
  // A direction along which no face is likely to lie.
  const direction = unit([Math.SQRT2, Math.PI, Math.E]), rays = new Float64Array(6 * points.length);
  points.forEach(({ position }, at) => rays.set([...position, ...direction], 6 * at));
  const { offsets, distances } = scene.shoot(rays);
  return points.map((_, at) => offsets[at] < offsets[at + 1] && distances[2 * offsets[at]] <= 0);
}

/** A triangle with sides of `side` millimetres at each point, which faces along its normal or else away from the mean. */
export function pointTriangles(points: readonly CloudPoint[], side: number): BotObject {
  const center = points.length > 0 ? mean(points.map(({ position }) => position)) : AXES.z;
  const vertices = points.flatMap(({ position, normal }) => {
    const facing = unit([normal, subtract(position, center), AXES.z].find((each) => each && length(each) > 0)!);
    const u = perpendicular(facing), v = cross(facing, u), radius = side / Math.sqrt(3);
    return [0, 2, 4].flatMap((step) =>
      along(along(position, u, radius * Math.cos(step * Math.PI / 3)), v, radius * Math.sin(step * Math.PI / 3))
    );
  });
  const faces = Uint32Array.from({ length: 3 * points.length }, (_, at) => at);
  return { type: "bot", mode: "surface", orientation: "counterClockwise", vertices, faces };
}
