/** The `billet` program. */
import { loadSubcommand } from "./subcommands.ts";
import { report } from "./support/exit.ts";
import { plainCall } from "./support/plain_call.ts";

try {
  const [first, ...rest] = Deno.args;
  const command = await loadSubcommand(first === "help" ? rest[0] : first);
  const values = command?.name === first ? command && plainCall(command, rest) : undefined;
  if (command && values) {
    await command.run(...values as never[]);
  } else {
    // The specifier is computed for the same reason as a subcommand's.
    const { runWithCommander }: typeof import("./support/commander.ts") = await import(
      import.meta.resolve("./support/commander.ts")
    );
    const status = await runWithCommander(Deno.args, command);
    if (status !== 0) Deno.exit(status);
  }
} catch (error) {
  Deno.exit(report(error));
}
