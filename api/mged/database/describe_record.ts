/** Meshes, sketches and the objects with no volume, as MGED's `l` lists them. */
import type { DatabaseObject } from "../../geometry/database/objects.ts";
import type { BotObject, SketchSegment, Vec2 } from "../../geometry/objects/mod.ts";
import { tidy } from "../numbers.ts";
import { type Description, type Detail, type Figures, PLAIN } from "./figures.ts";

const MESH_MODES = {
  surface: "This is a surface with no volume",
  solid: "This is a solid object (not just a surface)",
  plate: "This is a FASTGEN plate mode solid",
  plateNoCosine: "This is a plate mode solid with no obliquity angle effect",
};
const ORIENTATIONS = { unoriented: "unoriented", counterClockwise: "counter-clockwise", clockwise: "clockwise" };

export function describeRecord(s: DatabaseObject, f: Figures, detail: Detail): Description {
  const long = (list: () => string[]): string[] => detail > 1 ? list() : ["use -v (verbose) for all data"];
  switch (s.type) {
    case "bot": {
      const counts = `${s.vertices.length / 3} vertices, ${s.faces.length / 3} faces (${
        ORIENTATIONS[s.orientation ?? "unoriented"]
      })`;
      const normals = s.normals ? [`with surface normals (they will be ${s.useNormals ? "used" : "ignored"})`] : [];
      return ["Bag of triangles (BOT)", [
        counts,
        MESH_MODES[s.mode ?? "solid"],
        ...normals,
        ...long(() => faceLines(s, f)),
      ]];
    }
    case "sketch":
      return ["2D sketch (SKETCH)", [
        `V = ${f.vector(s.origin, " ")},  A = ${f.vector(s.u, " ")}, B = ${f.vector(s.v, " ")}`,
        `${s.vertices.length} vertices`,
        ...long(() => curveLines(s.vertices, s.segments)),
      ]];
    case "annot":
      return [
        "2D annotations (annotation)",
        [`V = ${f.vector(s.anchor, " ")}`, `${s.vertices.length} vertices`],
        curveLines(s.vertices, s.segments),
      ];
    case "metaball": {
      const { method = "isopotential", points } = s, style = method[0].toUpperCase() + method.slice(1);
      return [
        `Metaball with ${points.length} points and a threshold of ${tidy(s.threshold)} (${style} rendering)`,
        [],
        points.map(({ strength, position, blobbiness }, at) =>
          `${at + 1}: ${f.length(strength)} field strength at ${f.vector(position)}` +
          (method === "isopotential" ? "" : ` and blobbiness factor of ${tidy(blobbiness)}`)
        ),
      ];
    }
    case "pnts":
      return [
        "Point Cloud (PNTS)",
        long(() => [
          `Total number of points: ${s.points.length}`,
          ...s.points.map(({ position }, at) => `${at + 1}, ${f.vector(position, " ")}`),
        ]),
      ];
    case "datum":
      return [
        "Datum Set (DATUM)",
        long(() =>
          s.entries.flatMap(({ point, direction, scale }) => [
            `${scale ? "Plane" : direction ? "Line" : "Point"} datum`,
            `\tV ${f.vector(point)}`,
            ...direction ? [`\tDIR ${f.vector(direction)}`] : [],
            ...scale ? [`\tW (${tidy(scale)})`] : [],
          ])
        ),
      ];
    case "grip":
      return ["grip", [`N ${PLAIN.vector(s.normal)}`], [`C ${f.vector(s.center, " ")} mag=${f.length(s.length)}`]];
    case "joint":
      return ["joint", [`V ${f.vector(s.location)}`], [
        `V1 ${f.vector(s.direction1, " ")} V2 ${f.vector(s.direction2, " ")} A=${tidy(s.value ?? 0)} ` +
        `RP1=${s.path1 ?? ""} RP2=${s.path2 ?? ""}`,
      ]];
    case "submodel":
      return ["instanced submodel (SUBMODEL)", [], [
        `file='${s.file ?? ""}', treetop='${s.treetop}', meth=${s.method ?? 0}`,
      ]];
    case "constraint":
      return ["constraint (CONSTRNT)", [], [`id=${s.id ?? 0}`, `type=${s.kind ?? 0}`, `expression=${s.expression}`]];
    case "material":
      return [
        "material (MATERIAL)",
        [`name:  ${s.materialName ?? ""}`, `parent:  ${s.parent ?? ""}`, `source:  ${s.source ?? ""}`],
        Object.entries({ physical: s.physical, mechanical: s.mechanical, optical: s.optical, thermal: s.thermal })
          .flatMap((
            [kind, values = {}],
          ) => [`${kind} properties`, ...Object.entries(values).map((pair) => `\t${pair.join(":")}`)]),
      ];
    case "bspline":
      return [
        "Non-Uniform Rational B-Spline (NURBS) solid",
        [`${s.surfaces.length} surfaces`],
        s.surfaces.map((each, at) =>
          `Surface ${at}: order ${each.uOrder} x ${each.vOrder}, mesh ${each.rows} x ${each.columns}`
        ),
      ];
    case "binunif":
      return [`uniform-array binary object (BINUNIF)\n${s.data.length} ${elementName(s.data.constructor.name)}`, []];
    case "nmg":
      return ["n-Manifold Geometry solid (NMG)", []];
    case "brep":
      return ["Boundary Representation (BREP) object", []];
    default:
      return [`${s.type} object`, []];
  }
}

function elementName(array: string): string {
  if (array.startsWith("Float")) return array.includes("32") ? "floats" : "doubles";
  return `${array.includes("Uint") ? "unsigned " : ""}${/\d+/.exec(array)}-bit ints`;
}

function faceLines({ vertices, faces, thickness, appended }: BotObject, f: Figures): string[] {
  return Array.from({ length: faces.length / 3 }, (_, face) => {
    const corners = Array.from(
      faces.slice(3 * face, 3 * face + 3),
      (at) => f.vector([...vertices.slice(3 * at, 3 * at + 3)], " "),
    );
    const how = appended?.[face] ? "appended to hit point" : "centered about hit point";
    return `face ${face}: ${corners.join(" ")}${
      thickness?.length ? `\n\t\tthickness = ${f.length(thickness[face])}, ${how}` : ""
    }`;
  });
}

function curveLines(vertices: Vec2[], segments: SketchSegment[]): string[] {
  const at = (index: number): string => vertices[index] ? PLAIN.vector(vertices[index], " ") : `vertex #${index}`;
  const describe = (s: SketchSegment): string => {
    if (s.kind === "line") return `Line segment ${at(s.start)} <-> ${at(s.end)}`;
    if (s.kind === "text") return `Label text: ${s.text}, at ${at(s.vertex)}, size ${tidy(s.size)}`;
    if (s.kind !== "arc") {
      return `${s.kind === "bezier" ? "Bezier segment" : "NURB Curve"}: ${s.points.map(at).join(" ")}`;
    }
    if (s.radius <= 0) return `Full Circle: center ${at(s.end)}, point on circle ${at(s.start)}`;
    const sense = `${s.clockwise ? "" : "counter-"}clock-wise, center on the ${s.centerIsLeft ? "left" : "right"}`;
    return `Circular Arc: start ${at(s.start)}, end ${at(s.end)}, radius ${tidy(s.radius)}, ${sense}`;
  };
  return [
    "Vertices:",
    vertices.map((_, index) => ` ${index}-${at(index)}`).join(""),
    "Curve:",
    ...segments.map((s) => `\t${describe(s)}`),
  ];
}
