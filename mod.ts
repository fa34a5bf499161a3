/**
 * Billet opens, searches, edits, ray-traces and voxelizes BRL-CAD solid models.
 *
 * Importing this module opens no library, GPU or device.
 *
 * @module
 */
export * from "./api/mod.ts";
export * from "./api/geometry/mod.ts";
export * from "./api/geometry/diff/mod.ts";
export * as edit from "./api/geometry/edit/mod.ts";
export * from "./api/shell/mod.ts";
export * from "./api/display/mod.ts";
export * from "./api/view/mod.ts";
export * from "./api/media/mod.ts";
export * as tcl3d from "./api/tcl3d/mod.ts";
export * from "./api/panel/mod.ts";
export * from "./api/doctor/mod.ts";
