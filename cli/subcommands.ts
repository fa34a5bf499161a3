import type { Command } from "npm:commander@14.0.2";

/** One subcommand of `billet`. Its module declares the arguments, flags and action. */
export interface Subcommand {
  name: string;
  summary: string;
  load: () => Promise<{ define(command: Command): void }>;
}

/** Every subcommand, in the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  { name: "mged", summary: "Run MGED's commands on a database", load: () => import("./mged.ts") },
  { name: "run", summary: "Run a Tcl script with every Billet command", load: () => import("./run.ts") },
];
