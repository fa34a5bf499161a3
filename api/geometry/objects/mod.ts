export type * from "./analytic.ts";
export type * from "./faceted.ts";
export type * from "./nurbs.ts";
export type * from "./records.ts";
export type * from "./sampled.ts";
export type * from "./solid_object.ts";
export type * from "./swept.ts";
export type * from "./vectors.ts";
