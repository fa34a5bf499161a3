/** Triangle meshes in the text formats of other programs. */
import { length, scale } from "../math/vector.ts";
import type { BotObject, Vec3 } from "../objects/mod.ts";
import { areaVectors, inThrees } from "./bot_faces.ts";

/** A mesh that is wound counter-clockwise, with a name that is one word. */
interface Part {
  name: string;
  points: Vec3[];
  faces: Vec3[];
  /** Of each face. */
  normals: Vec3[];
  /** The mesh's own normals, and those of each face's corners. */
  smooth?: [Vec3[], Vec3[]];
}

function partOf([name, mesh]: readonly [string, BotObject]): Part {
  const wound = (corners: ArrayLike<number>): Vec3[] =>
    inThrees(corners).map(([a, b, c]) => mesh.orientation === "clockwise" ? [a, c, b] : [a, b, c]);
  const [faces, own] = [wound(mesh.faces), mesh.normals];
  return {
    name: name.replace(/[\s\p{Cc}#\\<>":;?*|=`]/gu, "_"),
    points: inThrees(mesh.vertices),
    faces,
    normals: areaVectors({ ...mesh, faces: faces.flat() }).map((area) => scale(area, 1 / (length(area) || 1))),
    smooth: own?.faces.length === mesh.faces.length ? [inThrees(own.values), wound(own.faces)] : undefined,
  };
}

function* stl(parts: Part[]): Generator<string> {
  for (const { name, points, faces, normals } of parts) {
    yield `solid ${name}`;
    for (const [at, face] of faces.entries()) {
      const corners = face.map((corner) => `      vertex ${points[corner].join(" ")}`);
      yield [`  facet normal ${normals[at].join(" ")}`, "    outer loop", ...corners, "    endloop", "  endfacet"].join(
        "\n",
      );
    }
    yield `endsolid ${name}`;
  }
}

function* obj(parts: Part[], withNormals: boolean): Generator<string> {
  let [firstPoint, firstNormal] = [1, 1];
  for (const { name, points, faces, normals: flat, smooth } of parts) {
    const [normals, uses] = withNormals ? smooth ?? [flat, faces.map((_, at) => [at, at, at])] : [[], undefined];
    yield `g ${name}`;
    for (const point of points) yield `v ${point.join(" ")}`;
    for (const normal of normals) yield `vn ${normal.join(" ")}`;
    for (const [at, face] of faces.entries()) {
      const corner = (vertex: number, place: number): string =>
        `${firstPoint + vertex}${uses ? `//${firstNormal + uses[at][place]}` : ""}`;
      yield `f ${face.map(corner).join(" ")}`;
    }
    [firstPoint, firstNormal] = [firstPoint + points.length, firstNormal + normals.length];
  }
}

/** DXF's numbers for units, by their millimetres. */
const DXF_UNITS = new Map([[25.4, 1], [304.8, 2], [1, 4], [10, 5], [1e3, 6], [1e6, 7], [914.4, 10], [1e-3, 13]]);

function* dxf(parts: Part[], unit: number): Generator<string> {
  yield [0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, DXF_UNITS.get(unit) ?? 0, 0, "ENDSEC"].join("\n");
  yield "0\nSECTION\n2\nENTITIES";
  for (const { name, points, faces } of parts) {
    for (const [a, b, c] of faces) {
      const pairs = [a, b, c, c].flatMap((corner, at) =>
        points[corner].flatMap((it, axis) => [10 + 10 * axis + at, it])
      );
      yield [0, "3DFACE", 8, name, ...pairs].join("\n");
    }
  }
  yield "0\nENDSEC\n0\nEOF";
}

/** The text of a file of named meshes, whose coordinates are in a unit of `unit` millimetres. */
export function meshText(
  type: "stl" | "obj" | "dxf",
  meshes: readonly (readonly [string, BotObject])[],
  { normals, unit }: { normals: boolean; unit: number },
): string {
  const parts = meshes.map(partOf);
  return `${[...type === "stl" ? stl(parts) : type === "obj" ? obj(parts, normals) : dxf(parts, unit)].join("\n")}\n`;
}
