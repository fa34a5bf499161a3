import { Command } from "./support/command.ts";

/** One subcommand of `billet`. The module of the same name declares the arguments, flags and action. */
export interface Subcommand {
  name: string;
  summary: string;
}

/** Every subcommand, in the order of the help. */
export const SUBCOMMANDS: readonly Subcommand[] = [
  { name: "info", summary: "Show a database's title, units, tops, counts and bounds" },
  { name: "search", summary: "Find objects and paths, as MGED's search does" },
  { name: "diff", summary: "Compare two databases, or merge the changes that they made to a third" },
  { name: "convert", summary: "Convert a database to another format" },
  { name: "repair", summary: "Salvage the whole objects of a damaged database" },
  { name: "voxelize", summary: "Turn a model into a grid of voxels" },
  { name: "facetize", summary: "Turn a model into closed triangle meshes" },
  { name: "rt", summary: "Draw a model, as BRL-CAD's rt does" },
  { name: "mass", summary: "Measure volume, mass, centroid and inertia" },
  { name: "overlaps", summary: "Find the regions that overlap" },
  { name: "area", summary: "Measure the area that a model presents" },
  { name: "shoot", summary: "Trace shotlines: a list of rays, or a grid of them" },
  { name: "locate", summary: "Find the region that holds each of some points" },
  { name: "xray", summary: "Take a radiograph, or a sweep of them for CT" },
  { name: "sector", summary: "Measure the shielding and the dose at points" },
  { name: "section", summary: "Draw a cut through a model" },
  { name: "mged", summary: "Run MGED's commands on a database" },
  { name: "run", summary: "Run a Tcl script with every Billet command" },
  { name: "play", summary: "Play a sound file" },
  { name: "record", summary: "Record sound to a file" },
  { name: "view", summary: "Show a model or a voxel grid in a window" },
  { name: "panel", summary: "Serve control panels and a Tcl console to the browser" },
  { name: "doctor", summary: "Check the libraries, graphics, audio and Tcl" },
  { name: "completions", summary: "Print a completion script for a shell" },
];

/** The modules that the program loads by a computed specifier, which a binary must be told to carry. */
export const LOADED_LATER: readonly string[] = [
  ...SUBCOMMANDS.map(({ name }) => `cli/${name}.ts`),
  "cli/support/commander.ts",
  "api/shell/mod.ts",
];

/**
 * The subcommand of this name, if there is one. The specifier is computed because Deno reads, at start-up, every module
 * that a literal one could lead to, which for all subcommands takes longer than most of them run.
 */
export async function loadSubcommand(name: string | undefined): Promise<Command | undefined> {
  const row = SUBCOMMANDS.find((row) => row.name === name);
  if (!row) return undefined;
  const command = new Command(row.name, row.summary);
  const module: { define(command: Command): void } = await import(import.meta.resolve(`./${row.name}.ts`));
  module.define(command);
  return command;
}
