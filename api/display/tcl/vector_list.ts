/** BRL-CAD's vector lists, written as Tcl lists of `{command x y z}`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { DrawableData } from "../../../webgpu/drawable.ts";
import { parseList } from "../../tcl/list.ts";
import { parseNumbers } from "../../tcl/numbers.ts";

/** By BRL-CAD's number. Its commands for triangles, 7 to 11, do what those for polygons do. */
const POLYGON = ["start", "first", "next", "end", "normal"] as const;
const COMMANDS = ["move", "draw", ...POLYGON, ...POLYGON, "point"] as const;

/** The faces, lines and points of a vector list. */
export function parseVectorList(list: string): DrawableData[] {
  const [lines, points, faces, normals]: number[][] = [[], [], [], []];
  let polygon: { point: number[]; normal?: number[] }[] = [];
  let pen: number[] | undefined, normal: number[] | undefined;
  for (const entry of parseList(list)) {
    const [number, ...point] = parseNumbers(entry, "an entry of a vector list, {command x y z},", 4);
    switch (COMMANDS[number]) {
      case "move":
        pen = point;
        break;
      case "draw":
        if (pen) lines.push(...pen, ...point);
        pen = point;
        break;
      case "start":
      case "normal":
        normal = point.some(Boolean) ? point : undefined;
        break;
      case "first":
        polygon = [{ point, normal }];
        break;
      case "next":
        polygon.push({ point, normal });
        break;
      case "end":
        for (let last = 2; last < polygon.length; last++) {
          for (const corner of [polygon[0], polygon[last - 1], polygon[last]]) {
            faces.push(...corner.point);
            normals.push(...corner.normal ?? []);
          }
        }
        [polygon, normal] = [[], undefined];
        break;
      case "point":
        points.push(...point);
        break;
      default:
        throw new BilletError("invalid-argument", `a vector list's commands are 0 to 12, not ${number}`);
    }
  }
  return [
    { kind: "triangles", positions: faces, normals: normals.length === faces.length ? normals : undefined },
    { kind: "lines", positions: lines },
    { kind: "points", positions: points },
  ];
}
