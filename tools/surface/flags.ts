import type { Command } from "npm:commander@14.0.2";

/** The promises of a subcommand's arguments and flags. */
export function* commandPromises(command: Command): Generator<string> {
  const path = `billet ${command.name()}`;
  const parameters = command.registeredArguments;
  const needed = parameters.filter(({ required }) => required).length;
  for (let count = needed; count <= parameters.length; count++) yield `${path} takes ${count} arguments`;
  if (parameters.at(-1)?.variadic) yield `${path} takes more arguments`;
  for (const choice of parameters.flatMap(({ argChoices = [] }) => argChoices)) yield `${path} takes ${choice}`;
  yield `${path} requires [${command.options.filter(({ mandatory }) => mandatory).map((option) => option.name())}]`;
  for (const { short, long, required, optional, argChoices = [], defaultValue } of command.options) {
    for (const flag of [short, long].filter(Boolean)) {
      if (!required) yield `${path} ${flag}`;
      if (required || optional) yield `${path} ${flag} VALUE`;
    }
    for (const choice of argChoices) yield `${path} ${long ?? short} takes ${choice}`;
    if (defaultValue !== undefined) yield `${path} ${long ?? short} defaults to ${JSON.stringify(defaultValue)}`;
  }
}
