import type { Area } from "../host/session.ts";

/** The commands of display managers. */
export const displayArea: Area = {
  groups: [{ title: "Display managers", load: async () => (await import("./tcl/commands.ts")).displayGroup }],
};
