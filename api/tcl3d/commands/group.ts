import type { CommandGroup } from "../../host/session.ts";
import { absentCommands } from "./absent_commands.ts";
import { colorCommands, geodesyCommands, nameCommands } from "./conversions.ts";
import type { Tcl3dCommand } from "./declare.ts";
import { eventCommands } from "./event_commands.ts";
import { fileCommands } from "./file_commands.ts";
import { fontCommands } from "./font_commands.ts";
import { GL_ENUMS } from "./gl_enums.ts";
import { graphicsCommands, packageCommands } from "./info_commands.ts";
import { modeCommands } from "./mode_commands.ts";
import { photoCommands } from "./photo_commands.ts";
import { shaderCommands } from "./shader_commands.ts";
import { trackballCommands } from "./trackball_commands.ts";
import { vectorCommands } from "./vector_commands.ts";
import { captureCommands, windowCommands } from "./window_commands.ts";

/** The commands by topic, in the order of the reference table. */
export const TOPICS: Readonly<Record<string, readonly Tcl3dCommand[]>> = {
  "Angles and WGS84": geodesyCommands,
  "Colours": colorCommands,
  "Characters, keys and event names": nameCommands,
  "Vectors": vectorCommands,
  "Images": photoCommands,
  "Files": fileCommands,
  "Fonts": fontCommands,
  "Packages": packageCommands,
  "Events": eventCommands,
  "Trackball": trackballCommands,
  "Windows": windowCommands,
  "Capture and export": captureCommands,
  "Shaders": shaderCommands,
  "Versions, state and errors": graphicsCommands,
  "Modes": modeCommands,
  "Not offered": absentCommands,
};

export const tcl3dGroup: CommandGroup = {
  commands: Object.values(TOPICS).flat(),
  script: Object.entries(GL_ENUMS).map(([name, value]) => `set ::${name} ${value}`).join("\n"),
};
