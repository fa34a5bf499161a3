import type { CommandGroup } from "../../host/session.ts";
import { absentCommands } from "./absent_commands.ts";
import { arrayCommands } from "./array_commands.ts";
import { colorCommands, geodesyCommands, nameCommands } from "./conversions.ts";
import { eventCommands } from "./event_commands.ts";
import { fileCommands } from "./file_commands.ts";
import { fontCommands } from "./font_commands.ts";
import { GL_ENUMS } from "./gl_enums.ts";
import { graphicsCommands, packageCommands } from "./info_commands.ts";
import { modeCommands } from "./mode_commands.ts";
import { osgCommands } from "./osg_commands.ts";
import { photoCommands } from "./photo_commands.ts";
import { registryCommands } from "./registry_commands.ts";
import { shaderCommands } from "./shader_commands.ts";
import { trackballCommands } from "./trackball_commands.ts";
import { vectorCommands } from "./vector_commands.ts";
import { captureCommands, windowCommands } from "./window_commands.ts";

export const tcl3dGroup: CommandGroup = {
  commands: [
    geodesyCommands,
    colorCommands,
    nameCommands,
    vectorCommands,
    photoCommands,
    fileCommands,
    fontCommands,
    packageCommands,
    eventCommands,
    trackballCommands,
    windowCommands,
    captureCommands,
    shaderCommands,
    arrayCommands,
    graphicsCommands,
    registryCommands,
    modeCommands,
    osgCommands,
    absentCommands,
  ].flat(),
  script: Object.entries(GL_ENUMS).map(([name, value]) => `set ::${name} ${value}`).join("\n"),
};
