export type * from "./segments.ts";
export type * from "./solids.ts";
export type * from "./vectors.ts";
