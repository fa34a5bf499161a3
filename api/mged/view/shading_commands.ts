import { command } from "../../tcl/declare.ts";
import type { ViewCommand } from "./view_command.ts";

export const shadingCommands: ViewCommand[] = [
  command("shaded_mode [mode:0..2]", {
    summary: "Sets or gives the mode of a `draw` that has no `-m`: 0 wireframe, 1 meshes shaded, 2 all shaded.",
    run([mode], _context, { shading }) {
      if (mode === undefined) return shading.mode;
      shading.mode = mode;
    },
  }),
  command("lod [action:on|off|enabled|scale] [scale:points|curves] [factor:number]", {
    usage: "[on|off|enabled]\nscale points|curves [factor]",
    summary:
      "Simplifies large drawings to the size of a pixel, divided by the larger factor, so that they draw faster.",
    differences: "It merges close points of the usual lines and surfaces, and never adds any.",
    run([action, scale, factor], context, { shading: { detail } }) {
      if ((action === "scale") !== (scale !== undefined)) throw context.usageError();
      if (action === "enabled") return Number(detail.enabled);
      if (!action) {
        const state = detail.enabled ? "enabled" : "disabled";
        return `LoD drawing: ${state}\nPoint scale: ${detail.points}\nCurve scale: ${detail.curves}`;
      }
      if (!scale) detail.enabled = action === "on";
      else if (factor === undefined) return detail[scale].toFixed(6);
      else if (factor > 0) detail[scale] = factor;
      else throw context.usageError("the factor must be above zero");
    },
  }),
];
