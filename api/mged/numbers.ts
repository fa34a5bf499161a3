export * from "../tcl/numbers.ts";
