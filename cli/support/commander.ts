/** The subcommands in Commander's terms, for help, messages about wrong usage, and completion. */
import * as commander from "npm:commander@14.0.2";
import { loadSubcommand, SUBCOMMANDS } from "../subcommands.ts";
import { type Command, type Flag, InvalidValue, keepsLast } from "./command.ts";
import { warn, write } from "./output.ts";

/** Runs any command line. Of the subcommands, only `loaded` has its flags declared. Returns the exit status. */
export async function runWithCommander(words: string[], loaded?: Command): Promise<number> {
  const program = new commander.Command("billet")
    .description("Open, search, edit, ray-trace and voxelize BRL-CAD solid models.")
    .version("0.1.0")
    .configureOutput({ writeOut: write })
    .enablePositionalOptions()
    .exitOverride();
  for (const { name, summary } of SUBCOMMANDS) {
    const target = program.command(name).description(summary);
    if (name === loaded?.name) declare(loaded, target);
  }
  try {
    await program.parseAsync(words, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof commander.CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
}

/** Every subcommand with its arguments and flags declared, to be looked at and not run. */
export function allCommands(): Promise<commander.Command[]> {
  return Promise.all(SUBCOMMANDS.map(async ({ name }) => declare((await loadSubcommand(name))!)));
}

/** Declares a subcommand's arguments, flags and action on `target`. */
export function declare(command: Command, target = new commander.Command(command.name)): commander.Command {
  for (const { usage, description, choices } of command.arguments) {
    const argument = new commander.Argument(usage, description);
    target.addArgument(choices ? argument.choices(choices) : argument);
  }
  for (const flag of command.flags) {
    const option = optionFor(flag);
    target.addOption(option);
    if (keepsLast(flag)) warnOfRepeats(target, option);
  }
  if (command.epilogue) target.addHelpText("after", command.epilogue);
  return target
    .description(command.summary)
    .passThroughOptions(command.flagsComeFirst)
    .action(async (...values) => void await command.run(...values.slice(0, -1) as never[]));
}

function warnOfRepeats(target: commander.Command, option: commander.Option): void {
  let earlier: string | undefined;
  target.on(`option:${option.name()}`, (text: string) => {
    if (earlier !== undefined && earlier !== text) {
      warn(`${option.long ?? option.short} takes one value, so ${text} replaces ${earlier}`);
    }
    earlier = text;
  });
}

function optionFor({ usage, description, parse, fallback, choices, conflicts, implies }: Flag): commander.Option {
  const option = new commander.Option(usage, description).hideHelp(description === "").default(fallback);
  if (choices) option.choices(choices);
  if (conflicts) option.conflicts(conflicts);
  if (implies) option.implies(implies);
  if (!parse) return option;
  return option.argParser((text, earlier) => {
    try {
      return parse(text, earlier as never);
    } catch (error) {
      throw error instanceof InvalidValue ? new commander.InvalidArgumentError(error.message) : error;
    }
  });
}
