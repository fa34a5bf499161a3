import type { CommandGroup } from "../../host/session.ts";
import { bufferCommand } from "./buffer_command.ts";
import { cmappCommands } from "./cmapp_commands.ts";
import { objectCommands } from "./object_commands.ts";

/** CMT's commands. */
export const mediaGroup: CommandGroup = { commands: [bufferCommand, ...objectCommands, ...cmappCommands] };
