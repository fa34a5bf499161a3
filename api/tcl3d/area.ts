import type { Area } from "../host/session.ts";

/** Tcl3D's commands. */
export const tcl3dArea: Area = {
  groups: [{
    title: "Tcl3D",
    packages: { tcl3d: "1.0.0", tcl3dgl2ps: "1.0.0", tcl3dogl: "1.0.0" },
    load: async () => (await import("./commands/group.ts")).tcl3dGroup,
  }, { title: "Tcl3D widgets", load: async () => (await import("./widgets/commands.ts")).widgetGroup }],
};
