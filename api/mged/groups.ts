import type { MgedGroup } from "./session.ts";

/** A group of commands, and how to load it. */
export interface GroupEntry {
  /** Its heading in `help` and on the reference page. */
  title: string;
  /** The Tcl packages that it provides, with their versions. `package require` of one loads the group. */
  packages?: Readonly<Record<string, string>>;
  load(): Promise<MgedGroup>;
}

/** Every group of commands, in the order of the reference page. */
export const GROUPS: readonly GroupEntry[] = [
  { title: "The shell", load: async () => (await import("./shell/shell_commands.ts")).shellGroup },
  { title: "Making solids", load: async () => (await import("./database/solid_commands.ts")).solidGroup },
  { title: "Combinations", load: async () => (await import("./database/combination_commands.ts")).combinationGroup },
  {
    title: "Copying, renaming and deleting",
    load: async () => (await import("./database/object_commands.ts")).objectGroup,
  },
  {
    title: "Moving and repeating",
    load: async () => (await import("./database/placement_commands.ts")).placementGroup,
  },
  { title: "Triangle meshes", load: async () => (await import("./database/bot_commands.ts")).botGroup },
  {
    title: "Objects as Tcl lists, and search",
    load: async () => (await import("./database/form_commands.ts")).formGroup,
  },
  { title: "Listing names", load: async () => (await import("./database/list_commands.ts")).listGroup },
  { title: "Describing and measuring", load: async () => (await import("./database/report_commands.ts")).reportGroup },
  { title: "Region codes and colours", load: async () => (await import("./database/region_commands.ts")).regionGroup },
  {
    title: "Materials and attributes",
    load: async () => (await import("./database/material_commands.ts")).materialGroup,
  },
  { title: "Files, title and units", load: async () => (await import("./database/file_commands.ts")).fileGroup },
  { title: "Drawing and viewing", load: async () => (await import("./view/groups.ts")).drawingGroup },
  { title: "Editing", load: async () => (await import("./view/groups.ts")).editingGroup },
  { title: "Displays and command windows", load: async () => (await import("./view/groups.ts")).windowGroup },
  { title: "Plots, rays and animation", load: async () => (await import("./view/groups.ts")).outputGroup },
  { title: "Vectors and matrices", load: async () => (await import("./shell/vector_commands.ts")).vectorGroup },
  { title: "Display managers", load: async () => (await import("../display/tcl/commands.ts")).displayGroup },
  { title: "CMT audio", load: async () => (await import("../media/tcl/group.ts")).mediaGroup },
  {
    title: "Tcl3D",
    packages: { tcl3d: "1.0.0", tcl3dgl2ps: "1.0.0", tcl3dogl: "1.0.0" },
    load: async () => (await import("../tcl3d/commands/group.ts")).tcl3dGroup,
  },
  { title: "Panels (GemTcl)", load: async () => (await import("../panel/tcl/commands.ts")).panelGroup },
  { title: "Tcl3D widgets", load: async () => (await import("../tcl3d/widgets/commands.ts")).widgetGroup },
];
