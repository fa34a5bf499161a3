/** Databases, their objects, and what can be done with the models in them. */
export { Database } from "./database.ts";
export type * from "./database/objects.ts";
export type * from "./database/options.ts";
export type * from "./objects/mod.ts";
