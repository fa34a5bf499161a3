import type { Command } from "npm:commander@14.0.2";

/** One subcommand of `billet`. Its module declares the arguments, flags and action. */
export interface Subcommand {
  name: string;
  summary: string;
  load: () => Promise<{ define(command: Command): void }>;
}

/** Every subcommand, in the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  { name: "info", summary: "Show a database's title, units, tops, counts and bounds", load: () => import("./info.ts") },
  { name: "search", summary: "Find objects and paths, as MGED's search does", load: () => import("./search.ts") },
  { name: "convert", summary: "Convert a database to another format", load: () => import("./convert.ts") },
  { name: "repair", summary: "Salvage the whole objects of a damaged database", load: () => import("./repair.ts") },
  { name: "voxelize", summary: "Turn a model into a grid of voxels", load: () => import("./voxelize.ts") },
  { name: "rt", summary: "Draw a model, as BRL-CAD's rt does", load: () => import("./rt.ts") },
  { name: "mass", summary: "Measure volume, mass, centroid and inertia", load: () => import("./mass.ts") },
  { name: "overlaps", summary: "Find the regions that overlap", load: () => import("./overlaps.ts") },
  { name: "area", summary: "Measure the area that a model presents", load: () => import("./area.ts") },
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
