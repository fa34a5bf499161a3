import type { Area, GroupEntry } from "../host/session.ts";

const CONSTANTS = {
  M_E: Math.E,
  M_LN2: Math.LN2,
  M_LN10: Math.LN10,
  M_LOG2E: Math.LOG2E,
  M_LOG10E: Math.LOG10E,
  M_PI: Math.PI,
  M_PI_2: Math.PI / 2,
  M_PI_4: Math.PI / 4,
  M_1_PI: 1 / Math.PI,
  M_2_PI: 2 / Math.PI,
  M_2_SQRTPI: 2 / Math.sqrt(Math.PI),
  M_SQRT2: Math.SQRT2,
  M_SQRT1_2: Math.SQRT1_2,
  DEG2RAD: Math.PI / 180,
  RAD2DEG: 180 / Math.PI,
};

/** MGED's global variables. */
const VARIABLES = `
lassign {${Object.values(CONSTANTS).join(" ")}} ${Object.keys(CONSTANTS).join(" ")}
set glob_compat_mode 1
lassign {1 1 1 -1 v 0} autosize faceplate orig_gui perspective rotate_about use_air
set mged_display(units) mm
trace add variable mged_display(units) read {apply {args {set ::mged_display(units) [::billet::unit_name]}}}
set local2base 1.0
set base2local 1.0
trace add variable local2base read {apply {args {set ::local2base [expr {double([::billet::mm_per_unit])}]}}}
trace add variable base2local read {apply {args {set ::base2local [expr {1.0 / [::billet::mm_per_unit]}]}}}`;

const GROUPS: readonly GroupEntry[] = [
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
  { title: "Reworking trees", load: async () => (await import("./database/tree_commands.ts")).treeGroup },
  {
    title: "Joints, chains and constraints",
    load: async () => (await import("./database/linkage_commands.ts")).linkageGroup,
  },
  { title: "Points, heights and labels", load: async () => (await import("./database/point_commands.ts")).pointGroup },
  { title: "Springs, tyres and patterns", load: async () => (await import("./generators/commands.ts")).generatorGroup },
  { title: "Meshes and boundary solids", load: async () => (await import("./database/bot_commands.ts")).botGroup },
  {
    title: "Objects as Tcl lists, and search",
    load: async () => (await import("./database/form_commands.ts")).formGroup,
  },
  { title: "Listing names", load: async () => (await import("./database/list_commands.ts")).listGroup },
  { title: "Describing and measuring", load: async () => (await import("./database/report_commands.ts")).reportGroup },
  {
    title: "Checking and comparing",
    load: async () => (await import("./database/checking_commands.ts")).checkingGroup,
  },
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
  { title: "Vectors and matrices", load: async () => (await import("./vector_commands.ts")).vectorGroup },
  { title: "Environment and debugging", load: async () => (await import("./process_commands.ts")).processGroup },
];

/** MGED's commands and variables. */
export const mgedArea: Area = {
  groups: GROUPS,
  start(session) {
    session.tcl.register({ name: "::billet::mm_per_unit", run: () => session.unit.mm });
    session.tcl.register({ name: "::billet::unit_name", run: () => session.unit.name });
    return VARIABLES;
  },
  refusalOf: async (name) => (await import("./not_offered.ts")).refusalOf(name),
};
