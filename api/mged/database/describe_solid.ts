/** Solids in the words and layout of MGED's `l`, which scripts take apart. */
import type { DatabaseObject } from "../../geometry/database/objects.ts";
import { arbCorners, cornerNumbers } from "../../geometry/edit/arb.ts";
import { IDENTITY } from "../../geometry/math/matrix.ts";
import { add, anglesOf, cross, DEGREE, length, perpendicular, scale, unit } from "../../geometry/math/vector.ts";
import type { Arb8Object, PartObject, Vec3 } from "../../geometry/objects/mod.ts";
import { tidy } from "../numbers.ts";
import { describeRecord } from "./describe_record.ts";
import { type Description, type Detail, Figures, PLAIN } from "./figures.ts";

/** The lines that describe any object but a combination. */
export function describeSolid(solid: DatabaseObject, mmPerUnit: number, detail: Detail): string {
  const figures = new Figures(mmPerUnit);
  const [title, brief, rest = []] = describeShape(solid, figures) ?? describeRecord(solid, figures, detail);
  return `${title}\n${[...brief, ...detail > 0 ? rest : []].map((line) => `\t${line}\n`).join("")}`;
}

function direction(label: string, vector: Vec3): string[] {
  // Straight down has any rotation; these are the angles that MGED lists for it.
  const { rotation, fallback } = unit(vector)[2] === -1 ? { rotation: 90, fallback: 270 } : anglesOf(vector),
    whole = (angle: number): string => String(Math.round(angle) + 0);
  const cosines = unit(vector).map((part) => whole(Math.acos(part) / DEGREE));
  return [
    `${label} direction cosines=(${cosines.join(", ")})`,
    `${label} rotation angle=${whole(rotation)}, fallback angle=${whole(fallback)}`,
  ];
}

/** The centre and axes of an ellipsoid and its kin. */
function axes(f: Figures, center: Vec3, named: Record<string, Vec3>, ...more: string[]): [string[], string[]] {
  const each = Object.entries(named);
  return [
    [`V ${f.vector(center)}`, ...each.map(([label, axis]) => f.sized(label, axis)), ...more],
    each.flatMap(([label, axis]) => direction(label, axis)),
  ];
}

/** Repeated points are left out only where the numbers of the rest are the usual ones. */
function describeArb(solid: Arb8Object, f: Figures): Description {
  const corners = arbCorners(solid),
    usual = /^(123[13]4444|12345555|12345566|12345675)$/.test(cornerNumbers(solid).join(""));
  const points = usual ? corners : solid.points;
  return [`ARB${points.length}`, points.map((point, at) => `${at + 1} ${f.vector(point)}`)];
}

function describeParticle({ base, height, baseRadius, topRadius }: PartObject, f: Figures): Description {
  const [v, h] = [`V ${f.vector(base)}`, `H ${f.vector(height)}`], most = Math.max(baseRadius, topRadius);
  if (length(height) < most / 1000) return ["spherical particle", [], [v, `radius = ${f.length(most)}`]];
  if (Math.abs(baseRadius - topRadius) < most / 1000) {
    return ["cylindrical particle (lozenge)", [], [v, h, `radius = ${f.length(most)}`]];
  }
  return ["conical particle", [], [
    v,
    h,
    `v end radius = ${f.length(baseRadius)}`,
    `h end radius = ${f.length(topRadius)}`,
  ]];
}

function describeShape(s: DatabaseObject, f: Figures): Description | undefined {
  switch (s.type) {
    case "arb8":
      return describeArb(s, f);
    case "part":
      return describeParticle(s, f);
    case "ell":
    case "sph":
      return ["ellipsoid (ELL)", ...axes(f, s.center, { A: s.a, B: s.b, C: s.c })];
    case "superell": {
      const powers = `<n, e> ${PLAIN.vector([s.northSouth, s.eastWest])}`;
      return ["superellipsoid (SUPERELL)", ...axes(f, s.center, { A: s.a, B: s.b, C: s.c }, powers)];
    }
    case "hrt":
      return ["Heart (HRT)", ...axes(f, s.center, { Xdir: s.x, Ydir: s.y, Zdir: s.z }, `d=${tidy(s.cuspDistance)}`)];
    case "tgc":
    case "rec":
      return ["truncated general cone (TGC)", [], [
        `V ${f.vector(s.base)}`,
        `Top ${f.vector(add(s.base, s.height))}`,
        f.sized("H", s.height),
        ...direction("H", s.height),
        ...Object.entries({ A: s.a, B: s.b, C: s.c, D: s.d }).map(([label, axis]) => f.sized(label, axis)),
        ...direction("AxB", cross(add(s.a, s.c), add(s.b, s.d))),
      ]];
    case "tor": {
      const normal = unit(s.normal), a = perpendicular(normal);
      const radii = `r1=${f.length(s.majorRadius)} (A), r2=${f.length(s.minorRadius)} (H)`;
      return ["torus (TOR)", [`V ${f.vector(s.center)}, ${radii}`, `N=${f.vector(normal)}`], [
        `A=${f.vector(a)}`,
        `B=${f.vector(cross(normal, a))}`,
        `vector to inner edge = ${f.vector(scale(a, s.majorRadius - s.minorRadius))}`,
        `vector to outer edge = ${f.vector(scale(a, s.majorRadius + s.minorRadius))}`,
      ]];
    }
    case "eto":
      return [
        "Elliptical Torus (ETO)",
        [`V ${f.vector(s.center)}`, `N=${f.vector(s.normal)}`, f.sized("C", s.majorAxis).replace(" ", "=")],
        [`r=${f.length(s.radius)}`, `d=${f.length(s.minorRadius)}`],
      ];
    case "rpc":
    case "rhc": {
      const lines = [
        `V ${f.vector(s.base)}`,
        f.sized("B", s.breadth),
        f.sized("H", s.height),
        `r=${f.length(s.halfWidth)}`,
      ];
      if (s.type === "rpc") return ["Right Parabolic Cylinder (RPC)", [], lines];
      return ["Right Hyperbolic Cylinder (RHC)", [], [...lines, `c=${f.length(s.apexToAsymptotes)}`]];
    }
    case "epa":
    case "ehy": {
      const brief = [`V ${f.vector(s.base)}`, f.sized("H", s.height)];
      const rest = [`A=${f.length(s.majorRadius)}`, `B=${f.length(s.minorRadius)}`];
      if (s.type === "epa") return ["Elliptical Paraboloid (EPA)", brief, rest];
      return ["Elliptical Hyperboloid (EHY)", brief, [...rest, `c=${f.length(s.apexToAsymptotes)}`]];
    }
    case "hyp":
      return ["truncated general hyp (HYP)", [], [
        `V ${f.vector(s.base)}`,
        f.sized("H", s.height),
        `A ${f.vector(s.majorAxis)}`,
        `Mag B=${f.length(s.minorRadius)}`,
        `Neck to Base Ratio=${tidy(s.neckRatio)}`,
      ]];
    case "half":
      return ["halfspace", [], [`N ${PLAIN.vector(s.normal)} d=${f.length(s.distance)}`]];
    case "arbn":
      return [
        `arbn bounded by ${s.planes.length} planes`,
        [],
        s.planes.map((plane, at) => `${at}: ${PLAIN.vector(plane.normal)} ${f.length(plane.distance)}`),
      ];
    case "ars":
      return [
        "arbitrary rectangular solid (ARS)",
        [
          `${s.curves.length} curves, ${s.curves[0]?.length ?? 0} points per curve`,
          `V ${f.vector(s.curves[0]?.[0] ?? [])}`,
        ],
        s.curves.flatMap((curve, at) => [`Curve ${at}:`, ...curve.map((point) => `\t${f.vector(point)}`)]),
      ];
    case "pipe":
      return [
        `pipe with ${s.points.length} points`,
        [],
        s.points.flatMap(({ position, innerDiameter = 0, outerDiameter, bendRadius }, at) => [
          `${at} \tbend radius = ${f.length(bendRadius)}  od=${f.length(outerDiameter)}` +
          (innerDiameter > 0 ? `, id  = ${f.length(innerDiameter)}` : ""),
          `  at=${f.vector(position)}`,
        ]),
      ];
    case "cline":
      return ["cline solid (CLINE)", [], [
        `V ${f.vector(s.base, " ")}`,
        `H ${f.vector(s.height, " ")}`,
        `radius ${f.length(s.radius)}`,
        s.thickness ? `plate mode thickness ${f.length(s.thickness)}` : "Volume mode",
      ]];
    case "extrude": {
      const frame = Object.entries({ V: s.base, H: s.height, u_dir: s.u, v_dir: s.v });
      const brief = frame.map(([label, vector]) => `${label} = ${f.vector(vector, " ")}`);
      return ["2D extrude (EXTRUDE)", brief, [`sketch name: ${s.sketch}`]];
    }
    case "revolve":
      return ["truncated general revolve (REVOLVE)", [], [
        ...Object.entries({ V: s.base, Axis: s.axis, R: s.start }).map(([label, vector]) =>
          `${label} ${f.vector(vector)}`
        ),
        `Angle=${tidy(s.angle / DEGREE)}`,
        `sketch name: ${s.sketch}`,
      ]];
    case "dsp":
    case "ebm":
    case "vol": {
      const data = `${s.source === "object" ? "object name" : "file"}="${s.dataName}" w=${s.width} n=${s.length}`;
      const matrix = `mat=${(s.matrix ?? IDENTITY).map(tidy).join(", ")}`;
      if (s.type === "ebm") return ["extruded bitmap (EBM)", [], [`${data} depth=${f.length(s.height)}`, matrix]];
      if (s.type === "vol") {
        const size = `size=${s.cellSize.map((side) => f.length(side))}`;
        return ["thresholded volumetric solid (VOL)", [
          `${data} d=${s.height}`,
          `lo=${s.low} hi=${s.high}`,
          size,
          matrix,
        ]];
      }
      const cut = { adaptive: "ad", lowerLeft: "lR", upperLeft: "Lr" }[s.cut ?? "lowerLeft"];
      return ["Displacement Map", [`${data} sm=${Number(s.smooth ?? false)} cut=${cut}`, matrix]];
    }
  }
}
