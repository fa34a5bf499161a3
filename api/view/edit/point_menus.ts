/** The menus of the solids that are a row of points: pipes and metaballs. */
import { checkGeometry } from "../../geometry/edit/errors.ts";
import type { MetaballObject, PipeObject, PipePoint, Vec3 } from "../../geometry/objects/mod.ts";
import { type Draft, type Menu, type MenuItem, nearest, oneOf, scalar, selection, type SizeItem } from "./menu.ts";

type Row<Point> = { points: Point[] };
type Placed = { position: Vec3 };

function selected<Point>(draft: Draft<Row<Point>>): Point {
  return draft.solid.points[selection(draft, 1, "Select Point")[0]];
}

function place({ solid, picked }: Draft<Row<Placed>>): Vec3 {
  return solid.points[picked[0] ?? 0]?.position ?? [0, 0, 0];
}

function stepBy(label: string, by: number): MenuItem<Row<Placed>> {
  return {
    kind: "action",
    label,
    run(draft) {
      const index = selection(draft, 1, "Select Point")[0] + by;
      checkGeometry(draft.solid.points[index], `the selected point is the ${by > 0 ? "last" : "first"}`);
      draft.picked = [index];
    },
  };
}

const selectAndMove: MenuItem<Row<Placed>>[] = [
  {
    kind: "point",
    label: "Select Point",
    get: place,
    set: (draft, point) => void (draft.picked = [nearest(draft.solid.points.map(({ position }) => position), point)]),
  },
  stepBy("Next Point", 1),
  stepBy("Previous Point", -1),
  { kind: "point", label: "Move Point", get: place, set: (draft, point) => void (selected(draft).position = point) },
];

function deletePoint(least: number): MenuItem<Row<Placed>> {
  return {
    kind: "action",
    label: "Delete Point",
    run(draft) {
      const [[index], { points }] = [selection(draft, 1, "Select Point"), draft.solid];
      checkGeometry(points.length > least, `the solid needs at least ${least} point${least > 1 ? "s" : ""}`);
      points.splice(index, 1);
      draft.picked = [Math.min(index, points.length - 1)];
    },
  };
}

/** Adds a point like the selected one, after or before it. With none selected, it goes at that end. */
function addPoint(label: string, after: boolean, first?: Omit<Placed, "position">): MenuItem<Row<Placed>> {
  return {
    kind: "point",
    label,
    get: place,
    set(draft, position) {
      const { points } = draft.solid;
      const beside = draft.picked[0] ?? (after ? points.length - 1 : 0);
      draft.picked = [beside + Number(after)];
      points.splice(draft.picked[0], 0, { ...points[beside] ?? first, position });
    },
  };
}

function pipeSizes(scope: "Point" | "Pipe"): SizeItem<PipeObject>[] {
  const fields: Record<string, Exclude<keyof PipePoint, "position">> = {
    OD: "outerDiameter",
    ID: "innerDiameter",
    Bend: "bendRadius",
  };
  return Object.entries(fields).map(([name, field]) => {
    const targets = (draft: Draft<PipeObject>): PipePoint[] =>
      scope === "Point" ? [selected(draft)] : draft.solid.points;
    const get = (draft: Draft<PipeObject>): number => targets(draft).find((point) => point[field])?.[field] ?? 0;
    return {
      kind: "length",
      label: `Set ${scope} ${name}`,
      zeroAllowed: name === "ID",
      get,
      // The other points keep their proportion to the first.
      set(draft, value) {
        const former = get(draft);
        for (const point of targets(draft)) point[field] = former > 0 ? (point[field] ?? 0) * value / former : value;
      },
    };
  });
}

export const pipeMenu: Menu<PipeObject> = {
  title: "PIPE MENU",
  items: [
    ...selectAndMove,
    deletePoint(2),
    addPoint("Append Point", true),
    addPoint("Prepend Point", false),
    ...pipeSizes("Point"),
    ...pipeSizes("Pipe"),
  ],
  check({ points }) {
    for (const { innerDiameter = 0, outerDiameter, bendRadius } of points) {
      checkGeometry(innerDiameter < outerDiameter, "the inner diameter must be less than the outer");
      checkGeometry(bendRadius >= outerDiameter / 2, "the bend radius cannot be less than half the outer diameter");
    }
  },
};

function scalePoint(label: string, field: "strength" | "blobbiness"): SizeItem<MetaballObject> {
  return {
    kind: "ratio",
    label,
    get: () => 1,
    set: (draft, factor) => void (selected(draft)[field] *= factor),
  };
}

export const metaballMenu: Menu<MetaballObject> = {
  title: "METABALL MENU",
  items: [
    scalar("Set Threshold", "threshold", "ratio"),
    {
      kind: "words",
      label: "Set Render Method",
      set: ({ solid }, words) => void (solid.method = oneOf(words, ["metaball", "isopotential", "blob"], 0)),
    },
    ...selectAndMove,
    scalePoint("Scale Point fldstr", "strength"),
    scalePoint('Scale Point "goo" value', "blobbiness"),
    deletePoint(1),
    addPoint("Add Point", true, { strength: 1, blobbiness: 1 }),
  ],
};
