import type { MgedGroup } from "../session.ts";
import { arbCommands } from "./arb_commands.ts";
import { cameraCommands } from "./camera_commands.ts";
import { conversionCommands } from "./conversion_commands.ts";
import { cursorCommands } from "./cursor_commands.ts";
import { drawCommands } from "./draw_commands.ts";
import { motionCommands } from "./motion_commands.ts";
import { pickCommands } from "./pick_commands.ts";
import { plotCommand } from "./plot_command.ts";
import { rayCommands } from "./ray_commands.ts";
import { resourceCommands } from "./resource_commands.ts";
import { textCommands } from "./text_commands.ts";
import { viewGroup } from "./view_command.ts";
import { windowCommands } from "./window_commands.ts";

export const drawingGroup: MgedGroup = viewGroup(drawCommands, cameraCommands, conversionCommands, cursorCommands);
export const editingGroup: MgedGroup = viewGroup(pickCommands, motionCommands, arbCommands, textCommands);
export const windowGroup: MgedGroup = viewGroup(windowCommands, resourceCommands);
export const outputGroup: MgedGroup = viewGroup([plotCommand], rayCommands);
