/** The tables of MGED's `analyze`. */
import { arbCorners, arbFaces, isConvex } from "../../geometry/edit/arb.ts";
import type { Measures } from "../../geometry/edit/measure.ts";
import { measurePolygons, polygonsOf } from "../../geometry/edit/polyhedron.ts";
import { anglesOf, distance, type Plane } from "../../geometry/math/vector.ts";
import type { Arb8Object, SolidObject, Vec3 } from "../../geometry/objects/mod.ts";
import type { Unit } from "../../host/unit.ts";
import { tidy } from "../../tcl/numbers.ts";
import { columnWidths } from "../../text/mod.ts";
import { lines } from "./names.ts";

const MM3_PER_GALLON = 3_785_411.784;

/** The edges in MGED's order, for each number of corners. */
const EDGES: Record<number, string> = {
  4: "12 23 31 14 43 24",
  5: "12 23 34 14 15 25 35 45",
  6: "12 23 34 14 15 25 36 46 56",
  7: "12 23 34 14 15 45 26 37 56 67 57",
  8: "12 23 34 14 15 56 26 67 78 58 48 37",
};

/** The names of faces in MGED's tables, by their corners in rising order. */
const FACE_NAMES: Record<number, string> = { 6: "2365 1564 512 634", 7: "2376 1265 4375", 8: "1584 2376 1265 4378" };

function fixed(value: number): string {
  return (Math.abs(value) < 5e-9 ? 0 : value).toFixed(8);
}

/** Rows in a frame, with a rule below the heading if there is one. Cells are set to the right. */
function framed(rows: string[][], indent: number, heading?: string[]): string {
  const widths = columnWidths(heading ? [...rows, heading] : rows);
  const line = (row: string[]): string => `| ${row.map((cell, at) => cell.padStart(widths[at])).join(" | ")} |`;
  const rule = `+${widths.map((width) => "-".repeat(width + 2)).join("+")}+`;
  return `\n${
    lines([rule, ...heading ? [line(heading), rule] : [], ...rows.map(line), rule].map((each) =>
      " ".repeat(indent) + each
    ))
  }`;
}

/** Each row as one text, with its columns lined up. */
function aligned(rows: string[][]): string[] {
  const widths = columnWidths(rows);
  return rows.map((row) => row.map((cell, at) => cell.padStart(widths[at])).join(" "));
}

function faceTable(names: string[], planes: Plane[], unit: Unit): string {
  const areas = polygonsOf(planes).map((polygon) => unit.fromMm(measurePolygons([polygon]).area, 2));
  const angles = aligned([["ROT", "FB"], ...planes.map(({ normal }) => Object.values(anglesOf(normal)).map(fixed))]);
  const equations = aligned(planes.map((plane) => [...plane.normal, unit.fromMm(plane.distance)].map(fixed)));
  const rows = names.map((name, at) => [name, angles[at + 1], equations[at], fixed(areas[at])]);
  return framed(rows, 0, ["FACE", angles[0], "PLANE EQUATION", "SURFACE AREA"]);
}

function arbTables(solid: Arb8Object, unit: Unit): string {
  const faces = arbFaces(solid),
    corners = arbCorners(solid),
    sorted = (text: string): string => [...text].sort().join("");
  const names = faces.map((face) => sorted(face.corners.join("")))
    .map((name) => FACE_NAMES[corners.length]?.split(" ").find((each) => sorted(each) === name) ?? name);
  const order = EDGES[corners.length].split(" ");
  const found = faces.flatMap((face) => face.corners.map((from, at) => sorted(`${from}${face.corners.at(at - 1)}`)));
  const edges = [
    ...new Set([
      ...order.filter((edge) => found.includes(sorted(edge))),
      ...found.filter((edge) => !order.map(sorted).includes(edge)),
    ]),
  ];
  const end = (edge: string, at: number): Vec3 => corners[Number(edge[at]) - 1];
  const [heading, ...cells] = aligned([
    ["EDGE", "LENGTH"],
    ...edges.map((edge) => [edge.padEnd(4), fixed(unit.fromMm(distance(end(edge, 0), end(edge, 1))))]),
  ]);
  const rows = Array.from(
    { length: Math.ceil(cells.length / 4) },
    (_, row) => [0, 1, 2, 3].map((at) => cells[4 * row + at] ?? ""),
  );
  return faceTable(names, faces.map((face) => face.plane), unit) + framed(rows, 2, Array(4).fill(heading));
}

/** What `analyze` adds to the listing of a solid. An invalid one has no `measures`. */
export function analysis(solid: SolidObject, measures: Measures | null, unit: Unit): string {
  const { volume, area, centroid } = measures ?? {};
  const shown = (value: number | undefined, size: number): string =>
    value === undefined ? "COULD NOT DETERMINE" : fixed(value / size);
  const totals = aligned([
    ["Volume       =", shown(volume, unit.mm ** 3)],
    ["Surface Area =", shown(area, unit.mm ** 2)],
    ["Gallons      =", shown(volume, MM3_PER_GALLON)],
  ]);
  const table = framed(totals.map((row) => [row]), 4);
  if (!measures) return table;
  if (solid.type === "arb8" && isConvex(solid)) return arbTables(solid, unit) + table;
  if (solid.type === "arbn") return faceTable(solid.planes.map((_, at) => String(at)), solid.planes, unit) + table;
  return centroid ? `\n    Centroid: (${centroid.map((part) => tidy(unit.fromMm(part))).join(", ")})\n${table}` : table;
}
