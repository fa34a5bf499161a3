import { Plot3Writer } from "../../../webgpu/plot3.ts";
import { writeOutput } from "../../files/mod.ts";
import { multiply, transformPoint } from "../../geometry/math/matrix.ts";
import { pointAt, scale } from "../../geometry/math/vector.ts";
import type { Vec3 } from "../../geometry/objects/vectors.ts";
import { runSystemCommand } from "../../host/system.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { Grammar, lastGiven } from "../../tcl/grammar.ts";
import { clipToCube } from "../../view/lines.ts";
import { DISPLAY_UNITS } from "./paint.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** `2` and `3` are clipped views in 2-D and 3-D integers, and `f` is the whole model in real millimetres. */
type Form = "2" | "3" | "f";

function plotOf({ layers, view, pane }: ViewSession, form: Form, zclip: boolean): Uint8Array<ArrayBuffer> {
  const [plot, { colors }] = [new Plot3Writer(), pane.resources];
  const [axes, reach] = [form === "2" ? 2 : 3, DISPLAY_UNITS - 1];
  if (form === "f") {
    plot.reals(
      "W",
      [-1, 1].flatMap((side) => view.center.map((middle) => middle + side * view.size / 2)),
    );
  } else plot.integers(axes === 2 ? "s" : "S", [-DISPLAY_UNITS, reach].flatMap((edge) => Array(axes).fill(edge)));
  plot.integers("e", []);
  for (const { drawable: { data, vertexCount }, matrix, paint } of layers) {
    const toPlot = form === "f" ? matrix : multiply(view.modelToView, matrix);
    for (let line = 0; line < vertexCount / 2; line++) {
      const [from, to] = [0, 1].map((end) => transformPoint(toPlot, pointAt(data.positions, 2 * line + end)));
      const ends = form === "f" ? [from, to] : clipToCube(from, to, zclip ? 3 : 2);
      if (!ends) continue;
      const color: Vec3 = paint === "own"
        ? pointAt(data.colors!, line)
        : paint === "default"
        ? colors.geo_def
        : colors.geo_hl;
      plot.style(color, data.dashed![line] !== 0);
      if (form === "f") plot.reals("V", ends.flat());
      else plot.integers(axes === 2 ? "l" : "L", ends.flatMap((end) => scale(end, reach).slice(0, axes)));
    }
  }
  return plot.finish();
}

const PLOT = "[-zclip] [-2d|-3d|-float] [file]";
const SYNTAX = { anywhere: true, spellings: { "-2": "2d", "-3": "3d" } };

async function plot(args: string[], context: CommandContext, viewing: ViewSession): Promise<void> {
  const pipe = [...args, "|"].findIndex((word) => word.startsWith("|"));
  const filter = args.slice(pipe).join(" ").slice(1).trim();
  // As in MGED, only the first letter of a flag counts.
  const words = args.slice(0, pipe).map((word) =>
    word.replace(/^-[23fz].*/is, (flag) => flag.slice(0, 2).toLowerCase())
  );
  const [flags, file] = new Grammar(PLOT, SYNTAX).read(words, (problem) => context.usageError(problem));
  if (file === undefined && filter === "") throw context.usageError();
  const bytes = plotOf(viewing, (lastGiven(flags, "2d", "3d", "float") ?? "3")[0] as Form, flags.zclip ?? false);
  if (file !== undefined) writeOutput(file, bytes);
  if (filter !== "") await runSystemCommand(filter, bytes);
}

export const plotCommand: ViewCommand = {
  name: "plot",
  aliases: ["pl"],
  usage: `${PLOT} [| filter…]`,
  summary: "Writes the view as a plot3 file, or pipes it to a program. `-float` writes the whole model in millimetres.",
  run: plot,
};
