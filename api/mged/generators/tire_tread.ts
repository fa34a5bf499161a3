/** A tyre's tread: a layer of rubber over the casing, less copies of one cell of grooves. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { requirePositive } from "../../geometry/edit/shapes.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/mod.ts";
import type { Parts } from "./parts.ts";
import { type Crown, crownRing, drum, evenTurns, ring, shoulderOf, widthThrough } from "./tire_section.ts";

const MOST_CELLS = 10_000;

export interface Tread {
  /** 1 is rounded at the edges, and 2 square. */
  shape: number;
  /** 1 is for all weathers, and 2 for rough ground. */
  pattern: number;
  /** How many cells go round. */
  count: number;
  /** In millimetres. */
  depth: number;
}

const band = (from: number, to: number): number[] => [-60, from, -60, to, 60, to, 60, from];

/** The corners of each groove: round the tyre in hundredths of a cell, and across it in hundredths of the tread. */
const GROOVES = [
  [
    [40, 0, 10, 30, 44, 70, -5, 100, 8, 100, 57, 70, 23, 30, 53, 0],
    [-20, 0, -50, 30, -16, 70, -65, 100, -45, 100, -3, 70, -37, 30, -7, 0],
    ...[[10, 12], [20, 23], [37, 40], [49, 51], [60, 63], [77, 80], [88, 90]].map(([from, to]) => band(from, to)),
  ],
  [
    [-50, 0, -50, 10, 16, 34, -16, 66, 50, 90, 50, 100, 90, 100, 83, 90, 16, 66, 50, 34, -17, 10, -10, 0],
    [-30, 13, -110, 20, -100, 27, -10, 20],
    [0, 45, -100, 40, -110, 50, 0, 55],
    [10, 73, -80, 80, -60, 87, 30, 80],
  ],
];

function addRounded(parts: Parts, crown: Crown, halfWidth: number): string {
  const base = crown.top - crown.depth, shoulder = shoulderOf(crown, halfWidth, base);
  const inside = `- ${parts.add("InnerTreadCut.s", drum(-halfWidth, halfWidth, base))}`;
  return parts.combine("tire-tread-prem.c", [
    parts.add("Ellipse1tread.s", crownRing(crown)),
    ...([["L", -1], ["R", 1]] as const).map(([side, sign]) =>
      `- ${parts.add(`TopTreadClip${side}.s`, drum(sign * 1.01 * crown.across, sign * crown.halfTread, crown.edge))}`
    ),
    inside,
    ...[parts.add("Ellipse2tread.s", shoulder(1)), inside, parts.add("Ellipse4tread.s", shoulder(-1)), inside],
  ]);
}

function addSquared(parts: Parts, { top, edge, depth, halfTread }: Crown, halfWidth: number): string {
  const bounds = parts.combine("tread-constrain.c", [
    parts.add("Ellipse-constrain.s", drum(-halfTread, halfTread, top)),
    parts.add("Ellipse-trim1.s", drum(-halfTread, -halfWidth, top, top - depth)),
    parts.add("Ellipse-trim2.s", drum(halfTread, halfWidth, top, top - depth)),
  ]);
  return parts.combine("tire-tread-outer.c", [
    parts.add("Ellipse-tread-outer.s", ring(0, top - depth, widthThrough(halfWidth, 1 - (top - edge) / depth), depth)),
    `+ ${bounds}`,
    `- ${parts.add("Ellipse-tread-inner-cut.s", drum(-halfWidth, halfWidth, depth))}`,
  ]);
}

/** Each groove is swept outward three ways, so that it widens as the tyre does. */
function addCell(parts: Parts, { pattern, count }: Tread, { top, depth }: Crown, halfWidth: number): string {
  const [radius, sine] = [top - depth, Math.sin(Math.PI / count)], base: Vec3 = [0, -halfWidth, 0.9 * radius];
  const plane = { u: [1, 0, 0] as Vec3, v: [0, 1, 0] as Vec3 };
  const sweeps = GROOVES[pattern - 1].flatMap((corners, index) => {
    const vertices = Array.from(
      { length: corners.length / 2 },
      (_, at): Vec2 => [corners[2 * at] * radius * sine / 50, corners[2 * at + 1] * halfWidth / 50],
    );
    const segments = vertices.map((_, start) => ({ kind: "line" as const, start, end: (start + 1) % vertices.length }));
    const sketch = parts.add(`sketch-${index + 1}`, { type: "sketch", origin: base, ...plane, vertices, segments });
    return [1, -1, 0].map((lean, way) => {
      const height: Vec3 = [lean * depth * sine, 0, top - 0.89 * radius];
      return parts.add(`extrude${way + 1}-${index + 1}`, { type: "extrude", base, height, ...plane, sketch });
    });
  });
  return parts.combine("tread_master.c", sweeps);
}

/** Adds the tread outside the part `casing`, whose sidewall it leaves `halfWidth` from the middle. */
export function addTread(parts: Parts, tread: Tread, crown: Crown, halfWidth: number, casing: string): string {
  requirePositive({ "tread's depth": tread.depth });
  if (tread.count > MOST_CELLS) throw new BilletError("limit", `a tread may have ${MOST_CELLS} patterns`);
  const layer = (tread.shape === 1 ? addRounded : addSquared)(parts, crown, halfWidth);
  const [shape, cell] = [
    parts.combine("tire-tread-shape.c", [layer, `- ${casing}`]),
    addCell(parts, tread, crown, halfWidth),
  ];
  return parts.combine("tread.c", [
    shape,
    ...evenTurns(tread.count).map((turn): [string, typeof turn] => [`- ${cell}`, turn]),
  ]);
}
