/** Edits of an arb that keep its faces flat. Corners are numbered from 1, and a face or edge is named by its corners. */
import { arb, arbCorners, type ArbFace, arbFaces, cornerNumbers } from "../../geometry/edit/arb.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import {
  add,
  along,
  type Axis,
  distance,
  dot,
  heightAbove,
  length,
  meet,
  type Plane,
  planeThrough,
  scale,
  subtract,
  TOLERANCE,
} from "../../geometry/math/vector.ts";
import type { Arb8Object, Vec3 } from "../../geometry/objects/mod.ts";

/** For the sides of each opposite pair, the slot across from each slot. */
const ACROSS = [[4, 5, 6, 7, 0, 1, 2, 3], [1, 0, 3, 2, 5, 4, 7, 6], [3, 2, 1, 0, 7, 6, 5, 4]];
const SIDE_SLOTS = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 3, 4, 7], [1, 2, 5, 6], [0, 1, 4, 5], [2, 3, 6, 7]];

/** The face with the corners in `name`, such as `1265`, in any order. */
export function faceNamed(solid: Arb8Object, name: string): ArbFace {
  const faces = arbFaces(solid);
  const face = faces.find(({ corners }) => corners.toSorted().join("") === [...name].sort().join(""));
  checkGeometry(
    face,
    `there is no face ${name}; the faces are ${faces.map(({ corners }) => corners.join("")).join(" ")}`,
  );
  return face;
}

/** Gives a face a new plane. Its corners slide along the faces beside it. */
export function placeFace(solid: Arb8Object, face: ArbFace, plane: Plane): Arb8Object {
  const others = arbFaces(solid).filter(({ side }) => side !== face.side);
  const corners = arbCorners(solid);
  for (const corner of face.corners) corners[corner - 1] = cornerOn([plane], others, corner);
  return rebuilt(solid, corners);
}

/** Moves an edge onto the line through `point`. It keeps its direction unless given one, and ends on the same faces. */
export function moveEdge(solid: Arb8Object, ends: [number, number], point: Vec3, direction?: Vec3): Arb8Object {
  const [corners, faces] = [arbCorners(solid), arbFaces(solid)];
  const way = direction ?? subtract(corners[ends[1] - 1], corners[ends[0] - 1]);
  checkGeometry(length(way) > 0, "the direction of an edge cannot be zero");
  const moves = ends.map((end, index): [number, Vec3] => {
    const { plane } = squarestFirst(faces, end).find((face) => !face.corners.includes(ends[1 - index]))!;
    const slope = dot(plane.normal, way);
    checkGeometry(Math.abs(slope) > 1e-9 * length(way), `the edge would never meet the face at corner ${end}`);
    return [end, along(point, way, -heightAbove(plane, point) / slope)];
  });
  return moveCorners(solid, new Map(moves));
}

/** Moves corners. A four-sided face that this would bend tilts instead, and its highest-numbered other corner follows. */
export function moveCorners(solid: Arb8Object, moves: ReadonlyMap<number, Vec3>): Arb8Object {
  const corners = arbCorners(solid).map((point, index) => moves.get(index + 1) ?? point);
  const followers = new Set<number>();
  const faces = arbFaces(solid).map((face) => {
    const flat = face.corners.every((corner) => Math.abs(heightAbove(face.plane, corners[corner - 1])) < 1e-9);
    if (flat || face.corners.length === 3) return face;
    const follower = Math.max(...face.corners.filter((corner) => !moves.has(corner)));
    const [a, b, c] = face.corners.filter((corner) => corner !== follower).map((corner) => corners[corner - 1]);
    const plane = planeThrough(a, b, c);
    checkGeometry(plane, `face ${face.corners.join("")} would have no area`);
    followers.add(follower);
    return { ...face, plane };
  });
  for (const corner of followers) corners[corner - 1] = cornerOn([], faces, corner);
  return rebuilt(solid, corners);
}

/** Replaces the opposite face by this one, moved along the normal that the first three corners of `name` turn about. */
export function extrudeFace(solid: Arb8Object, name: string, length: number): Arb8Object {
  const face = faceNamed(solid, name);
  const corners = arbCorners(solid);
  const [a, b, c] = [...name].map((digit) => corners[Number(digit) - 1]);
  const plane = planeThrough(a, b, c);
  checkGeometry(plane, `the first three corners of face ${name} are in a line`);
  const moved = (point: Vec3): Vec3 => add(point, scale(plane.normal, length));
  if (corners.length === 4) return checked(arb([a, b, moved(b), moved(a), c, moved(c)]));
  return copyAcross(solid, face, moved, "extruded");
}

/** Replaces the opposite face by the image of this one, with the sign of one coordinate changed. */
export function mirrorFace(solid: Arb8Object, name: string, axis: Axis): Arb8Object {
  const index = "xyz".indexOf(axis);
  return copyAcross(solid, faceNamed(solid, name), (point) => point.with(index, 0 - point[index]) as Vec3, "mirrored");
}

/** The same shape with its corners numbered anew, so that those in `first`, such as `321`, become 1, 2 and so on. */
export function renumber(solid: Arb8Object, first: string): Arb8Object {
  const [corners, faces] = [arbCorners(solid), arbFaces(solid)];
  const shared = (a: number, b: number): number =>
    faces.filter((face) => face.corners.includes(a + 1) && face.corners.includes(b + 1)).length;
  // A corner can take a number if it shares as many faces with each corner as the one that had the number.
  const orders = corners.reduce<number[][]>(
    (starts, _, place) =>
      starts.flatMap((start) =>
        [...corners.keys()].filter((next) => !start.includes(next)).map((next) => [...start, next])
          .filter((order) => order.every((corner, at) => shared(corner, order[place]) === shared(at, place)))
      ),
    [[]],
  ).filter((order) => order.map((corner) => corner + 1).join("").startsWith(first));
  checkGeometry(orders.length > 0, `an arb${corners.length} cannot be numbered to start with the corners ${first}`);
  checkGeometry(orders.length === 1, `${first} leaves the order open; name more corners`);
  return rebuilt(solid, orders[0].map((corner) => corners[corner]));
}

function copyAcross(solid: Arb8Object, face: ArbFace, image: (point: Vec3) => Vec3, verb: string): Arb8Object {
  const count = arbCorners(solid).length;
  checkGeometry(
    count === 8 || count === 6 && face.corners.length === 3,
    `face ${face.corners.join("")} of an arb${count} has no face opposite, so it cannot be ${verb}`,
  );
  const points = [...solid.points];
  for (const slot of SIDE_SLOTS[face.side]) points[ACROSS[face.side >> 1][slot]] = image(solid.points[slot]);
  return checked({ type: "arb8", points }, count);
}

/** The faces at a corner. Those of four sides come first, since a triangle is flat wherever its corners go. */
function squarestFirst(faces: readonly ArbFace[], corner: number): ArbFace[] {
  return faces.filter((face) => face.corners.includes(corner)).sort((a, b) => b.corners.length - a.corners.length);
}

function cornerOn(planes: Plane[], faces: readonly ArbFace[], corner: number): Vec3 {
  const [p, q, r] = [...planes, ...squarestFirst(faces, corner).map(({ plane }) => plane)];
  const point = meet(p, q, r);
  checkGeometry(point, `the faces at corner ${corner} would not meet`);
  return point;
}

function rebuilt(solid: Arb8Object, corners: Vec3[]): Arb8Object {
  return checked({ type: "arb8", points: cornerNumbers(solid).map((corner) => corners[corner - 1]) }, corners.length);
}

function checked(solid: Arb8Object, count = 6): Arb8Object {
  const corners = arbCorners(solid);
  checkGeometry(corners.length === count, "two corners of the arb would be in the same place");
  for (const face of arbFaces(solid)) {
    const points = face.corners.map((corner) => corners[corner - 1]);
    const slack = TOLERANCE + 1e-6 * distance(points[0], points[2]);
    const flat = points.every((point) => Math.abs(heightAbove(face.plane, point)) < slack);
    checkGeometry(flat, `face ${face.corners.join("")} would not be flat`);
  }
  return solid;
}
