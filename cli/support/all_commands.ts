import { Command } from "npm:commander@14.0.2";
import { defineSubcommand, SUBCOMMANDS } from "../subcommands.ts";

/** Every subcommand with its arguments and flags declared, to be looked at and not run. */
export function allCommands(): Promise<Command[]> {
  return Promise.all(SUBCOMMANDS.map(({ name, summary }) => defineSubcommand(new Command(name).description(summary))));
}
