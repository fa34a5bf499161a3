import type { Area } from "../host/session.ts";

/** CMT's commands. */
export const mediaArea: Area = {
  groups: [{ title: "CMT audio", load: async () => (await import("./tcl/group.ts")).mediaGroup }],
};
