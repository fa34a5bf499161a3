/** The menus of the solids that a few vectors and lengths describe. */
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { transformVector } from "../../geometry/math/matrix.ts";
import { add, along, cross, dot, length, perpendicular, scale, subtract, unit } from "../../geometry/math/vector.ts";
import type {
  ClineObject,
  EhyObject,
  EllObject,
  EpaObject,
  EtoObject,
  ExtrudeObject,
  HypObject,
  PartObject,
  RhcObject,
  RpcObject,
  TgcObject,
  TorObject,
  Vec3,
} from "../../geometry/objects/mod.ts";
import { type Field, type Menu, type PointItem, scalar, type SizeItem, type TurnItem, vectorLength } from "./menu.ts";

type Upright = { base: Vec3; height: Vec3 };

function turnVectors<Solid>(label: string, ...fields: Field<Solid, Vec3>[]): TurnItem<Solid> {
  return {
    kind: "turn",
    label,
    turn: ({ solid }, by) =>
      fields.forEach((field) => (solid[field] as Vec3) = transformVector(by, solid[field] as Vec3)),
  };
}

function moveEnd<Solid extends Upright>(label: string, then?: (solid: Solid) => void): PointItem<Solid> {
  return {
    kind: "point",
    label,
    get: ({ solid }) => add(solid.base, solid.height),
    set({ solid }, end) {
      solid.height = subtract(end, solid.base);
      checkGeometry(length(solid.height) > 0, "H cannot be zero");
      then?.(solid);
    },
  };
}

/** Sets a cone's height by moving one end, which keeps its size or, with `keepSlope`, follows the sides. */
function coneHeight(label: string, moves: "base" | "top", keepSlope: boolean): SizeItem<TgcObject> {
  return {
    kind: "length",
    label,
    get: ({ solid }) => length(solid.height),
    set({ solid }, value) {
      const factor = value / length(solid.height);
      if (moves === "base") solid.base = along(solid.base, solid.height, 1 - factor);
      solid.height = scale(solid.height, factor);
      for (const pair of keepSlope ? [["a", "c"], ["b", "d"]] as const : []) {
        const [fixed, moved] = moves === "top" ? pair : pair.toReversed();
        solid[moved] = along(solid[fixed], subtract(solid[moved], solid[fixed]), factor);
        checkGeometry(dot(solid[moved], solid[fixed]) > 0, "at that height the sides of the cone would have crossed");
      }
    },
  };
}

function squareEnds(solid: TgcObject): void {
  const second = perpendicular(solid.height);
  const first = unit(cross(second, solid.height));
  for (const field of ["a", "c"] as const) solid[field] = scale(first, length(solid[field]));
  for (const field of ["b", "d"] as const) solid[field] = scale(second, length(solid[field]));
}

export const tgcMenu: Menu<TgcObject> = {
  title: "TGC MENU",
  items: [
    coneHeight("Set H", "top", false),
    coneHeight("Set H (move V)", "base", false),
    coneHeight("Set H (adj C,D)", "top", true),
    coneHeight("Set H (move V, adj A,B)", "base", true),
    ...["A", "B", "C", "D", "A,B", "C,D", "A,B,C,D"].map((names) =>
      vectorLength<TgcObject>(`Set ${names}`, ...names.toLowerCase().split(",") as ("a" | "b" | "c" | "d")[])
    ),
    turnVectors("Rotate H", "height"),
    turnVectors("Rotate AxB", "a", "b", "c", "d"),
    moveEnd("Move End H(rt)", squareEnds),
    moveEnd("Move End H"),
  ],
  check({ a, b, height }) {
    checkGeometry(
      Math.abs(dot(unit(cross(a, b)), unit(height))) > 1e-6 || length(a) * length(b) === 0,
      "H would lie in the base",
    );
  },
};

export const ellMenu: Menu<Pick<EllObject, "a" | "b" | "c">> = {
  title: "ELLIPSOID MENU",
  items: [
    vectorLength("Set A", "a"),
    vectorLength("Set B", "b"),
    vectorLength("Set C", "c"),
    vectorLength("Set A,B,C", "a", "b", "c"),
  ],
};

export const torMenu: Menu<TorObject> = {
  title: "TORUS MENU",
  items: [scalar("Set Radius 1", "majorRadius"), scalar("Set Radius 2", "minorRadius")],
  check: (solid) => checkGeometry(solid.minorRadius <= solid.majorRadius, "radius 2 cannot be more than radius 1"),
};

export const etoMenu: Menu<EtoObject> = {
  title: "ELL-TORUS MENU",
  items: [
    scalar("Set r", "radius"),
    scalar("Set D", "minorRadius"),
    vectorLength("Set C", "majorAxis"),
    turnVectors("Rotate C", "majorAxis"),
  ],
  check({ majorAxis, minorRadius, normal, radius }) {
    checkGeometry(minorRadius <= length(majorAxis), "D cannot be longer than C");
    const axis = unit(normal);
    const reach = Math.max(length(cross(majorAxis, axis)), minorRadius * Math.abs(dot(unit(majorAxis), axis)));
    checkGeometry(reach <= radius, "the cross-section would reach past the axis");
  },
};

export const partMenu: Menu<PartObject> = {
  title: "Particle MENU",
  items: [vectorLength("Set H", "height"), scalar("Set v", "baseRadius"), scalar("Set h", "topRadius")],
};

export const rpcMenu: Menu<Omit<RpcObject, "type">> = {
  title: "RPC MENU",
  items: [vectorLength("Set B", "breadth"), vectorLength("Set H", "height"), scalar("Set r", "halfWidth")],
};

export const rhcMenu: Menu<RhcObject> = {
  title: "RHC MENU",
  items: [...rpcMenu.items, scalar<RhcObject>("Set c", "apexToAsymptotes")],
};

export const epaMenu: Menu<Omit<EpaObject, "type">> = {
  title: "EPA MENU",
  items: [vectorLength("Set H", "height"), scalar("Set A", "majorRadius"), scalar("Set B", "minorRadius")],
  check: (solid) => checkGeometry(solid.minorRadius <= solid.majorRadius, "B cannot be longer than A"),
};

export const ehyMenu: Menu<EhyObject> = {
  title: "EHY MENU",
  items: [...epaMenu.items, scalar<EhyObject>("Set c", "apexToAsymptotes")],
  check: epaMenu.check,
};

export const hypMenu: Menu<HypObject> = {
  title: "HYP MENU",
  items: [
    vectorLength("Set H", "height"),
    vectorLength("Set A", "majorAxis"),
    scalar("Set B", "minorRadius"),
    scalar("Set c", "neckRatio", "ratio"),
    turnVectors("Rotate H", "height", "majorAxis"),
  ],
  check: (solid) =>
    checkGeometry(solid.neckRatio <= 1, "c, the width of the neck over that of the base, cannot be above 1"),
};

export const clineMenu: Menu<ClineObject> = {
  title: "CLINE MENU",
  items: [
    vectorLength("Set H", "height"),
    moveEnd("Move End H"),
    scalar("Set R", "radius"),
    { ...scalar<ClineObject>("Set plate thickness", "thickness"), zeroAllowed: true },
  ],
};

export const extrudeMenu: Menu<ExtrudeObject> = {
  title: "EXTRUSION MENU",
  items: [vectorLength("Set H", "height"), moveEnd("Move End H"), turnVectors("Rotate H", "height"), {
    kind: "words",
    label: "Referenced Sketch",
    set: ({ solid }, words) => void (solid.sketch = words.join(" ")),
  }],
};
