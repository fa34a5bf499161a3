/** Comparing and merging databases. It is apart from `../mod.ts`, which every subcommand loads. */
export { type Change, diffDatabases, type DiffOptions, type FieldDifference, type ObjectDifference } from "./diff.ts";
export { formatDifferences } from "./diff_text.ts";
export { type Merged, mergeDatabases } from "./merge.ts";
