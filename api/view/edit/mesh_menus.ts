/** The menus of the solids that are nets of points: arses and triangle meshes. */
import { vertexOf } from "../../geometry/edit/bot_faces.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { add, mean, subtract } from "../../geometry/math/vector.ts";
import type { ArsObject, BotObject, Vec3 } from "../../geometry/objects/mod.ts";
import { type Draft, type Menu, type MenuItem, nearest, oneOf, selection, wholeNumbers } from "./menu.ts";

function arsPoint({ solid, picked: [curve = 0, column = 0] }: Draft<ArsObject>): Vec3 {
  return solid.curves[curve][column];
}

function arsAction(
  label: string,
  run: (curves: Vec3[][], curve: number, column: number) => unknown,
): MenuItem<ArsObject> {
  return {
    kind: "action",
    label,
    run(draft) {
      const [[curve, column], { curves }] = [selection(draft, 2, "Pick Vertex"), draft.solid];
      run(curves, curve, column);
      draft.picked = [Math.min(curve, curves.length - 1), Math.min(column, curves[0].length - 1)];
    },
  };
}

function arsStep(label: string, byCurves: number, byColumns: number): MenuItem<ArsObject> {
  return {
    kind: "action",
    label,
    run(draft) {
      const [[curve, column], { curves }] = [selection(draft, 2, "Pick Vertex"), draft.solid];
      const around = (index: number, count: number): number => (index + count) % count;
      draft.picked = [around(curve + byCurves, curves.length), around(column + byColumns, curves[0].length)];
    },
  };
}

/** Moves the selected point, and as far those on its curve or in its column. */
function arsMove(label: string, along?: "curve" | "column"): MenuItem<ArsObject> {
  return {
    kind: "point",
    label,
    get: arsPoint,
    set(draft, target) {
      const [curve, column] = selection(draft, 2, "Pick Vertex");
      const offset = subtract(target, arsPoint(draft));
      draft.solid.curves = draft.solid.curves.map((points, row) =>
        points.map((point, at) =>
          (row === curve || along === "column") && (at === column || along === "curve") ? add(point, offset) : point
        )
      );
    },
  };
}

export const arsMenu: Menu<ArsObject> = {
  title: "ARS MENU",
  items: [
    {
      kind: "point",
      label: "Pick Vertex",
      get: arsPoint,
      set(draft, target) {
        const { curves } = draft.solid;
        const index = nearest(curves.flat(), target);
        draft.picked = [Math.floor(index / curves[0].length), index % curves[0].length];
      },
    },
    arsStep("Next Vertex", 0, 1),
    arsStep("Prev Vertex", 0, -1),
    arsStep("Next Curve", 1, 0),
    arsStep("Prev Curve", -1, 0),
    arsMove("Move Point"),
    arsAction("Delete Curve", (curves, curve) => curves.splice(curve, 1)),
    arsAction("Delete Column", (curves, _, column) => curves.forEach((points) => points.splice(column, 1))),
    arsAction("Dup Curve", (curves, curve) => curves.splice(curve, 0, [...curves[curve]])),
    arsAction(
      "Dup Column",
      (curves, _, column) => curves.forEach((points) => points.splice(column, 0, points[column])),
    ),
    arsMove("Move Curve", "curve"),
    arsMove("Move Column", "column"),
  ],
  check: ({ curves }) =>
    checkGeometry(curves.length >= 3 && curves[0].length >= 3, "an ars needs three curves of three points"),
};

const BOT_PARTS = ["Vertex", "Edge", "Triangle"];

function triangles({ faces }: BotObject): number[][] {
  return Array.from({ length: faces.length / 3 }, (_, face) => [...faces.slice(3 * face, 3 * face + 3)]);
}

/** The vertices, edges or triangles, each as `count` vertex indices. */
function partsOf(solid: BotObject, count: number): number[][] {
  if (count === 1) return Array.from({ length: solid.vertices.length / 3 }, (_, index) => [index]);
  return count === 3 ? triangles(solid) : triangles(solid).flatMap(([a, b, c]) => [[a, b], [b, c], [c, a]]);
}

function pickedFace(draft: Draft<BotObject>): number {
  const corners = selection(draft, 3, "Pick Triangle").join();
  return triangles(draft.solid).findIndex((triangle) => triangle.join() === corners);
}

/** Sets the value of the selected triangle or, with none selected, of all. */
function setPerFace<Value>(draft: Draft<BotObject>, values: Value[] | undefined, value: Value): Value[] {
  checkGeometry(
    values && draft.solid.mode?.startsWith("plate"),
    "only a mesh in a plate mode has thickness and face modes",
  );
  return draft.picked.length === 3 ? values.with(pickedFace(draft), value) : values.map(() => value);
}

function botPoint({ solid, picked }: Draft<BotObject>): Vec3 {
  return vertexOf(solid, picked[0] ?? 0);
}

function deleteTriangle(draft: Draft<BotObject>): void {
  const [face, { solid }] = [pickedFace(draft), draft];
  const without = (indices: ArrayLike<number>): number[] => Array.from(indices).toSpliced(3 * face, 3);
  solid.faces = without(solid.faces);
  for (const values of [solid.normals, solid.uvs]) if (values) values.faces = without(values.faces);
  for (const values of [solid.thickness, solid.appended]) values?.splice(face, 1);
  draft.picked = [];
}

function setMode({ solid }: Draft<BotObject>, words: string[]): void {
  solid.mode = oneOf(words, ["surface", "solid", "plate", "plateNoCosine"], 1);
  const count = solid.mode.startsWith("plate") ? solid.faces.length / 3 : 0;
  solid.thickness = Array.from({ length: count }, (_, face) => solid.thickness?.[face] ?? 0);
  solid.appended = Array.from({ length: count }, (_, face) => solid.appended?.[face] ?? false);
}

export const botMenu: Menu<BotObject> = {
  title: "BOT MENU",
  items: [
    ...BOT_PARTS.map((part, index): MenuItem<BotObject> => ({
      kind: "point",
      label: `Pick ${part}`,
      get: botPoint,
      set(draft, target) {
        const parts = partsOf(draft.solid, index + 1);
        draft.picked = parts[nearest(parts.map((each) => mean(each.map((at) => vertexOf(draft.solid, at)))), target)];
      },
    })),
    ...BOT_PARTS.map((part, index): MenuItem<BotObject> => ({
      kind: "point",
      label: `Move ${part}`,
      get: botPoint,
      set(draft, target) {
        const offset = subtract(target, botPoint(draft));
        for (const vertex of selection(draft, index + 1, `Pick ${part}`)) {
          offset.forEach((step, axis) => draft.solid.vertices[3 * vertex + axis] += step);
        }
      },
    })),
    { kind: "action", label: "Delete Triangle", run: deleteTriangle },
    { kind: "words", label: "Select Mode", set: setMode },
    {
      kind: "words",
      label: "Select Orientation",
      set: ({ solid }, words) =>
        void (solid.orientation = oneOf(words, ["unoriented", "counterClockwise", "clockwise"], 1)),
    },
    {
      kind: "words",
      label: "Set flags",
      set: ({ solid }, words) =>
        void ([solid.useNormals, solid.singlePrecision] = wholeNumbers(words, 2, 0, 1).map(Boolean)),
    },
    {
      kind: "length",
      label: "Set Face Thickness",
      get: (draft) => draft.solid.thickness?.[draft.picked.length === 3 ? pickedFace(draft) : 0] ?? 0,
      set: (draft, value) => void (draft.solid.thickness = setPerFace(draft, draft.solid.thickness, value)),
    },
    {
      kind: "words",
      label: "Set Face Mode",
      set(draft, words) {
        const appended = oneOf(words, ["centered", "appended"], 0) === "appended";
        draft.solid.appended = setPerFace(draft, draft.solid.appended, appended);
      },
    },
  ],
};
