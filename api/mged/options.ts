export * from "../tcl/options.ts";
