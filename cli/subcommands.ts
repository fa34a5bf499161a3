import type { Command } from "npm:commander@14.0.2";

/** One subcommand of `billet`. Its module declares the arguments, flags and action. */
export interface Subcommand {
  name: string;
  summary: string;
  load: () => Promise<{ define(command: Command): void }>;
}

/** Every subcommand, in the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  { name: "voxelize", summary: "Turn a model into a grid of voxels", load: () => import("./voxelize.ts") },
  { name: "shoot", summary: "Trace the rays on standard input", load: () => import("./shoot.ts") },
  { name: "mged", summary: "Run MGED's commands on a database", load: () => import("./mged.ts") },
  { name: "run", summary: "Run a Tcl script with every Billet command", load: () => import("./run.ts") },
  { name: "play", summary: "Play a sound file", load: () => import("./play.ts") },
  { name: "record", summary: "Record sound to a file", load: () => import("./record.ts") },
  { name: "view", summary: "Show a model or a voxel grid in a window", load: () => import("./view.ts") },
  { name: "panel", summary: "Serve control panels and a Tcl console to the browser", load: () => import("./panel.ts") },
  { name: "doctor", summary: "Check the libraries, graphics, audio and Tcl", load: () => import("./doctor.ts") },
  { name: "completions", summary: "Print a completion script for a shell", load: () => import("./completions.ts") },
];
