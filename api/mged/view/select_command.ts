import { BilletError } from "../../../ffi/billet_error.ts";
import { pathMatrix, splitPath } from "../../geometry/edit/paths.ts";
import { solidNamed } from "../../geometry/edit/transform.ts";
import { multiply } from "../../geometry/math/matrix.ts";
import { pointAt } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import { command } from "../../tcl/declare.ts";
import { transformAll } from "../../view/lines.ts";
import type { ViewCommand } from "./view_command.ts";

function seen(coordinates: ArrayLike<number>, toView: Matrix): Vec3[] {
  const moved = transformAll(toView, Float64Array.from(coordinates));
  return Array.from({ length: moved.length / 3 }, (_, index) => pointAt(moved, index));
}

export const selectCommand: ViewCommand = command(
  "select [-b bot:object] [-p] [-z least_z:number] x:number y:number width|radius:number [height:number]",
  {
    usage: "[-b bot] [-p] [-z least_z] x y radius\n[-b bot] [-p] [-z least_z] x y width height",
    summary:
      "Lists the solids on display that are within a circle or a rectangle, in view coordinates; with `-p`, that " +
      "have a vertex in it. With `-b` it lists the numbers of a bot's vertices instead.",
    run([flags, x, y, width, height], _context, { list, view, session: { db } }) {
      const between = (value: number, from: number, reach: number): boolean =>
        Math.min(from, from + reach) <= value && value <= Math.max(from, from + reach);
      const inside = ([across, up]: Vec3): boolean =>
        height === undefined
          ? Math.hypot(across - x, up - y) <= width
          : between(across, x, width) && between(up, y, height);
      if (flags.b === undefined) {
        return list.solids.filter(({ lines }) =>
          lines.length > 0 && seen(lines, view.modelToView)[flags.p ? "some" : "every"](inside)
        ).map(({ path }) => path);
      }
      const toView = multiply(view.modelToView, pathMatrix(db, flags.b));
      const bot = solidNamed(db, splitPath(flags.b).at(-1)!);
      if (bot.type !== "bot") throw new BilletError("invalid-argument", `${flags.b} is not a bot`);
      return seen(bot.vertices, toView).flatMap((at, index) =>
        inside(at) && at[2] >= (flags.z ?? -Infinity) ? index : []
      );
    },
  },
);
