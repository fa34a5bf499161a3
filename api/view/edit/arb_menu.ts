import { arbCorners } from "../../geometry/edit/arb.ts";
import { transformVector } from "../../geometry/math/matrix.ts";
import { planeAt } from "../../geometry/math/vector.ts";
import type { Arb8Object, Vec3 } from "../../geometry/objects/mod.ts";
import { faceNamed, moveCorners, moveEdge, placeFace } from "./arb_edits.ts";
import type { Draft, Menu, MenuItem } from "./menu.ts";

/** MGED's names, by the number of corners. One digit is a point, and two are an edge. */
const PARTS: Record<number, { edges: string; moved: string; turned?: string }> = {
  4: { edges: "1 2 3 4", moved: "123 124 234 134" },
  5: { edges: "12 23 34 14 15 25 35 45 5", moved: "1234 125 235 345 145" },
  6: { edges: "12 23 34 14 15 25 36 46 5 6", moved: "1234 2365 1564 125 346" },
  7: { edges: "12 23 34 14 15 26 56 67 37 57 45 5", moved: "1234 2376", turned: "1234 567 145 2376 1265 4375" },
  8: { edges: "12 23 34 14 15 26 56 67 78 58 37 48", moved: "1234 5678 1584 2376 1265 4378" },
};

/** Points a face along a normal, about the selected corner, or else about its first. */
export function aimFace(draft: Draft<Arb8Object>, name: string, normal: Vec3): void {
  const fixed = arbCorners(draft.solid)[draft.picked[0] ?? Number(name[0]) - 1];
  draft.solid = placeFace(draft.solid, faceNamed(draft.solid, name), planeAt(fixed, normal));
}

function firstCorner(name: string): (draft: Draft<Arb8Object>) => Vec3 {
  return ({ solid }) => arbCorners(solid)[Number(name[0]) - 1];
}

function moveEdgeOrPoint(name: string): MenuItem<Arb8Object> {
  const [first, second] = [...name].map(Number);
  const edge: [number, number] | undefined = second ? [first, second] : undefined;
  return {
    kind: "point",
    label: `Move ${edge ? "Edge" : "Point"} ${name}`,
    edge,
    get: firstCorner(name),
    set(draft, point) {
      draft.solid = edge ? moveEdge(draft.solid, edge, point) : moveCorners(draft.solid, new Map([[first, point]]));
    },
  };
}

function moveFace(name: string): MenuItem<Arb8Object> {
  return {
    kind: "point",
    label: `Move Face ${name}`,
    get: firstCorner(name),
    set(draft, point) {
      const face = faceNamed(draft.solid, name);
      draft.solid = placeFace(draft.solid, face, planeAt(point, face.plane.normal));
    },
  };
}

function turnFace(name: string): MenuItem<Arb8Object> {
  return {
    kind: "turn",
    label: `Rotate Face ${name}`,
    face: name,
    turn: (draft, by) => aimFace(draft, name, transformVector(by, faceNamed(draft.solid, name).plane.normal)),
  };
}

export function arbMenu(solid: Arb8Object): Menu<Arb8Object> {
  const count = arbCorners(solid).length;
  const top: Menu<Arb8Object> = { title: "ARB MENU", items: [] };
  if (!PARTS[count]) return top;
  const { edges, moved, turned = moved } = PARTS[count];
  const submenu = (label: string, of: string, items: MenuItem<Arb8Object>[]): MenuItem<Arb8Object> => ({
    kind: "menu",
    label,
    menu: { title: `ARB${count} ${of}`, items: [...items, { kind: "menu", label: "RETURN", menu: top }] },
  });
  top.items.push(
    submenu("Move Edges", count === 4 ? "POINTS" : "EDGES", edges.split(" ").map(moveEdgeOrPoint)),
    submenu("Move Faces", "FACES", moved.split(" ").map(moveFace)),
    submenu("Rotate Faces", "FACES", turned.split(" ").map(turnFace)),
  );
  return top;
}
