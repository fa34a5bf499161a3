import type { CommandGroup } from "../../host/session.ts";
import { animationCommands } from "./animation_commands.ts";
import { arbCommands } from "./arb_commands.ts";
import { cameraCommands } from "./camera_commands.ts";
import { checkCommand } from "./check_command.ts";
import { conversionCommands } from "./conversion_commands.ts";
import { cursorCommands } from "./cursor_commands.ts";
import { dmCommands } from "./dm_command.ts";
import { drawCommands } from "./draw_commands.ts";
import { motionCommands } from "./motion_commands.ts";
import { nirtCommands } from "./nirt_commands.ts";
import { overlayCommands } from "./overlay_commands.ts";
import { pickCommands } from "./pick_commands.ts";
import { pictureCommands } from "./picture_commands.ts";
import { plotCommand } from "./plot_command.ts";
import { programCommands } from "./program_commands.ts";
import { rayCommands } from "./ray_commands.ts";
import { resourceCommands } from "./resource_commands.ts";
import { rtareaCommand } from "./rtarea_command.ts";
import { selectCommand } from "./select_command.ts";
import { shadingCommands } from "./shading_commands.ts";
import { textCommands } from "./text_commands.ts";
import { traceCommands } from "./trace_commands.ts";
import { tracerCommand } from "./tracer_command.ts";
import { vdrawCommand } from "./vdraw_command.ts";
import { viewGroup } from "./view_command.ts";
import { windowCommands } from "./window_commands.ts";

export const drawingGroup: CommandGroup = viewGroup(
  drawCommands,
  shadingCommands,
  cameraCommands,
  conversionCommands,
  cursorCommands,
);
export const editingGroup: CommandGroup = viewGroup(
  pickCommands,
  [selectCommand],
  motionCommands,
  arbCommands,
  textCommands,
);
export const windowGroup: CommandGroup = viewGroup(windowCommands, resourceCommands, dmCommands);
export const outputGroup: CommandGroup = viewGroup(
  [plotCommand, vdrawCommand],
  overlayCommands,
  pictureCommands,
  programCommands,
  rayCommands,
  nirtCommands,
  [checkCommand, rtareaCommand, tracerCommand],
  traceCommands,
  animationCommands,
);
