import type { Area } from "../host/session.ts";

/** GemTcl's commands. */
export const panelArea: Area = {
  groups: [{ title: "Panels (GemTcl)", load: async () => (await import("./tcl/commands.ts")).panelGroup }],
};
