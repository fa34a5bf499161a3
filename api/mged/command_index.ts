/** The names of each group's commands. `deno task reference` writes this file. */
export const COMMAND_INDEX: Readonly<Record<string, string>> = {};
