/**
 * Arbs of four to eight corners. All are stored as eight points, here called slots, of which some may be the same.
 * MGED numbers the different points from 1, in the order in which they first occur.
 */
import { distance, heightAbove, mean, meet, type Plane, planeThrough, scale, TOLERANCE } from "../math/vector.ts";
import type { Arb8Object, ArbnObject, Vec3 } from "../objects/mod.ts";
import { checkGeometry } from "./errors.ts";
import { distinctPoints, isBehindAll, measurePolygons, polygonsOf } from "./polyhedron.ts";

/** A face of an arb. */
export interface ArbFace {
  /** Its place among the six faces of an arb8: 1234, 5678, 1584, 2376, 1265, 4378. */
  side: number;
  /** The numbers of its corners, counted from 1, in order around it. */
  corners: number[];
  /** Its plane, facing outward. */
  plane: Plane;
}

/** The slots around each side. */
const SIDES = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 2, 6, 7]];

/** The order in which MGED lists the sides, for each number of corners. */
const SIDE_ORDER: Record<number, number[]> = { 4: [0, 4, 3, 5, 2, 1], 5: [0, 4, 3, 5, 2, 1], 6: [0, 3, 2, 4, 5, 1] };

/** The corner that goes into each slot, for each number of corners. */
const SLOTS: Record<number, number[]> = {
  4: [0, 1, 2, 0, 3, 3, 3, 3],
  5: [0, 1, 2, 3, 4, 4, 4, 4],
  6: [0, 1, 2, 3, 4, 4, 5, 5],
  7: [0, 1, 2, 3, 4, 5, 6, 4],
  8: [0, 1, 2, 3, 4, 5, 6, 7],
};

/** An arb4 to arb8 from its corners, in MGED's order. */
export function arb(corners: readonly Vec3[]): Arb8Object {
  checkGeometry(SLOTS[corners.length], `an arb has 4 to 8 corners, not ${corners.length}`);
  return { type: "arb8", points: SLOTS[corners.length].map((corner) => [...corners[corner]]) };
}

/** The different points of an arb. There are four for an arb4, and so on. */
export function arbCorners({ points }: Arb8Object): Vec3[] {
  return distinctPoints(points);
}

/** For each slot, the number of its corner, counted from 1. */
export function cornerNumbers(solid: Arb8Object): number[] {
  const corners = arbCorners(solid);
  return solid.points.map((point) => 1 + corners.findIndex((corner) => distance(corner, point) < TOLERANCE));
}

/** The faces of an arb, in the order in which MGED lists them. */
export function arbFaces(solid: Arb8Object): ArbFace[] {
  const faces = facesWithArea(solid);
  checkGeometry(surround(faces, mean(solid.points)), "the arb has no volume");
  return faces;
}

/** Whether an arb is the space behind its faces, but for rounding. A concave, twisted or flat one is not. */
export function isConvex(solid: Arb8Object): boolean {
  const faces = facesWithArea(solid), points = arbCorners(solid);
  const slack = Math.max(TOLERANCE, ...points.map((point) => 1e-3 * distance(point, points[0])));
  return surround(faces, mean(solid.points)) &&
    faces.every(({ plane, corners }) =>
      points.every((point) => heightAbove(plane, point) <= slack) &&
      corners.every((number) => heightAbove(plane, points[number - 1]) >= -slack)
    );
}

function surround(faces: readonly ArbFace[], point: Vec3): boolean {
  return faces.length >= 4 && faces.every(({ plane }) => heightAbove(plane, point) < 0);
}

function facesWithArea(solid: Arb8Object): ArbFace[] {
  const points = arbCorners(solid), numbers = cornerNumbers(solid), middle = mean(solid.points);
  return (SIDE_ORDER[points.length] ?? [...SIDES.keys()]).flatMap((side) => {
    const corners = [...new Set(SIDES[side].map((slot) => numbers[slot]))];
    if (corners.length < 3) return [];
    const [a, b, c, d = c] = corners.map((number) => points[number - 1]);
    const plane = planeThrough(a, b, c) ?? planeThrough(a, b, d);
    return plane ? [{ side, corners, plane: facingAwayFrom(middle, plane) }] : [];
  });
}

function facingAwayFrom(point: Vec3, plane: Plane): Plane {
  return heightAbove(plane, point) > 0 ? { normal: scale(plane.normal, -1), distance: 0 - plane.distance } : plane;
}

/**
 * The points of an arb once its faces have new planes, each corner going to where its faces now meet. The result may
 * be inside out. It is `undefined` if the faces at some corner no longer share one point.
 */
function arbFromPlanes(solid: Arb8Object, faces: readonly ArbFace[]): Arb8Object | undefined {
  return arbWhereMeeting(cornerNumbers(solid).map((number) => faces.filter((face) => face.corners.includes(number))));
}

/** The solid behind the faces: an arb with its points in the same slots where there is one, and otherwise an arbn. */
export function solidBehind(solid: Arb8Object, faces: readonly ArbFace[]): Arb8Object | ArbnObject {
  const planes = faces.map((face) => face.plane);
  const polygons = polygonsOf(planes);
  checkGeometry(measurePolygons(polygons).volume > TOLERANCE ** 3, "the faces leave no space between them");
  const bySides = (sides: number[][]): Arb8Object | undefined =>
    arbWhereMeeting(sides.map((wanted) => faces.filter((face) => wanted.includes(face.side))));
  const own = [...solid.points.keys()].map((slot) => [...SIDES.keys()].filter((side) => SIDES[side].includes(slot)));
  // Where four faces met in a point they may now meet in an edge, which runs one way or the other.
  const candidates = [
    arbFromPlanes(solid, faces),
    bySides(own),
    bySides([...own.slice(0, 4), [2, 3, 4], [2, 3, 4], [2, 3, 5], [2, 3, 5]]),
    bySides([...own.slice(0, 4), [2, 4, 5], [3, 4, 5], [3, 4, 5], [2, 4, 5]]),
  ];
  const whole = distinctPoints(polygons.flat()).length;
  return candidates.find((each) =>
    each?.points.every((point) => isBehindAll(planes, point)) && arbCorners(each).length === whole
  ) ?? { type: "arbn", planes: planes.filter((_, at) => polygons[at].length > 0) };
}

function arbWhereMeeting(facesOfSlots: (readonly ArbFace[])[]): Arb8Object | undefined {
  const points = facesOfSlots.map((faces) => {
    const point = faces.length >= 3 ? meet(faces[0].plane, faces[1].plane, faces[2].plane) : undefined;
    return point && faces.every(({ plane }) => Math.abs(heightAbove(plane, point)) < TOLERANCE) ? point : undefined;
  });
  return points.every((point) => point !== undefined) ? { type: "arb8", points } : undefined;
}
