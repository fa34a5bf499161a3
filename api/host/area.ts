import type { Area } from "./session.ts";

/** The shell's own commands. */
export const hostArea: Area = {
  groups: [{ title: "The shell", load: async () => (await import("./shell_commands.ts")).shellGroup }],
};
