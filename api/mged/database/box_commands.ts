/** The commands for the box around objects. */
import type { Database } from "../../geometry/database.ts";
import { create } from "../../geometry/edit/names.ts";
import type { OrientedBox } from "../../geometry/edit/oriented_box.ts";
import { prism } from "../../geometry/edit/shapes.ts";
import { add, length, subtract } from "../../geometry/math/vector.ts";
import type { Arb8Object, Vec3 } from "../../geometry/objects/mod.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import type { SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import { general } from "../../tcl/numbers.ts";
import { extentOf } from "./extent.ts";
import { lines } from "./names.ts";

/** What `bb` says of a box: its solid, its corners, and each side by name. */
interface Report {
  solid: Arb8Object;
  corners: string[];
  sides: [label: string, mm: number][];
}

const fixed = (point: Vec3, between: string): string => point.map((part) => part.toFixed(6)).join(between);

/** A box with its corners in the order that `bb -c` gives them. */
function boxSolid({ min, max }: Bounds): Arb8Object {
  const face: Vec3[] = [min, [min[0], min[1], max[2]], [min[0], max[1], max[2]], [min[0], max[1], min[2]]];
  return prism(face, [max[0] - min[0], 0, 0]);
}

function alignedReport(db: Database, paths: string[], air: boolean, context: CommandContext): Report {
  const { min, max } = extentOf(db, paths, air, context);
  return {
    get solid() {
      return boxSolid({ min, max });
    },
    corners: [`min {${fixed(min, " ")}} max {${fixed(max, " ")}}`],
    sides: subtract(max, min).map((side, axis) => [`${"XYZ"[axis]} Length`, side]),
  };
}

function tiltedReport({ corner, edges }: OrientedBox): Report {
  const [a, b, c] = edges, face = [corner, add(corner, a), add(add(corner, a), b), add(corner, b)];
  const points = [...face, ...face.map((point) => add(point, c))];
  return {
    solid: { type: "arb8", points },
    corners: points.map((point, at) => `Point ${at + 1}: ${fixed(point, ", ")}`),
    sides: ["Length", "Width", "Height"].map((label, at) => [label, length(edges[at])]),
  };
}

export const boxCommands: SessionCommand[] = [
  command("bb [-q] [-e] [-d] [-v] [-u] [-o] [-c name] object|path:object…", {
    summary:
      "Gives the box around objects: -e its corners in millimetres, -d its sides, -v its volume. -q leaves out " +
      "the heading, -u leaves out air, -o tilts the box to make it small, and -c makes it a solid.",
    differences: "The box of a pipe is tighter than MGED's. -o takes any objects and not only a mesh, gives the " +
      "longest side first, and with -e all eight corners. An object with no finite volume, such as a half or a " +
      "sketch, is an error, where MGED gives a box of zeros or NaN.",
    async run([flags, ...paths], context, { db, unit }) {
      const air = !flags.u, all = !(flags.e || flags.d || flags.v);
      const box = flags.o
        ? tiltedReport((await import("../../geometry/edit/oriented_box.ts")).orientedBox(db, paths, { air }))
        : alignedReport(db, paths, air, context);
      if (flags.c !== undefined) create(db, flags.c, box.solid);
      const volume = box.sides.reduce((product, [, side]) => product * unit.fromMm(side), 1);
      return lines([
        ...flags.q ? [] : [`Bounding Box Dimensions, Object(s) ${paths.join(",  ")}:`],
        ...flags.e ? box.corners : [],
        ...all || flags.d
          ? box.sides.map(([label, side]) => `${label}: ${general(unit.fromMm(side))} ${unit.name}`)
          : [],
        ...all || flags.v ? [`Bounding Box Volume: ${general(volume)} ${unit.name}^3`] : [],
      ]);
    },
  }),
  command("make_bb name object|path:object…", {
    summary: "Makes the box around objects a solid, as `bb -c` does.",
    differences: "MGED 7.38 has it only as `db make_bb`.",
    run: ([name, ...paths], context, { db }) => create(db, name, boxSolid(extentOf(db, paths, true, context))),
  }),
];
