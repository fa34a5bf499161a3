/** The `billet` program. */
import { Command, CommanderError } from "npm:commander@14.0.2";
import { defineSubcommand, SUBCOMMANDS } from "./subcommands.ts";
import { report } from "./support/exit.ts";

const program = new Command("billet")
  .description("Open, search, edit, ray-trace and voxelize BRL-CAD solid models.")
  .version("0.1.0")
  .enablePositionalOptions()
  .exitOverride();

try {
  // Only the subcommand that runs is loaded.
  const wanted = Deno.args[0] === "help" ? Deno.args[1] : Deno.args[0];
  for (const { name, summary } of SUBCOMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) await defineSubcommand(command);
  }
  await program.parseAsync(Deno.args, { from: "user" });
} catch (error) {
  Deno.exit(error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : report(error));
}
