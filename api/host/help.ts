import { BilletError } from "../../ffi/billet_error.ts";
import { type TclCommand, usageLines } from "../tcl/command.ts";
import { command } from "../tcl/declare.ts";
import { CommandTable } from "./command_table.ts";
import type { Area, Session, SessionCommand } from "./session.ts";

/** A command's declaration without its handler. */
export type CommandFacts = Pick<TclCommand, "name" | "aliases" | "usage" | "summary" | "differences">;

/** The commands under one heading. */
export interface Chapter {
  title: string;
  commands: readonly CommandFacts[];
}

const WIDTH = 100;

/** Every group's commands in alphabetical order. This loads all groups. */
export function loadChapters(areas: readonly Area[]): Promise<Chapter[]> {
  return Promise.all(
    areas.flatMap((area) => area.groups).map(async ({ title, load }) => ({
      title,
      commands: (await load()).commands.toSorted((a, b) => a.name.localeCompare(b.name, "en")),
    })),
  );
}

/** A command's name, then its aliases. */
export function namesOf({ name, aliases = [] }: CommandFacts): string[] {
  return [name, ...aliases];
}

/** Fills lines with words, each line indented by two spaces. */
export function wrap(words: readonly string[]): string {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(`  ${word}`);
  }
  return lines.join("\n");
}

async function chaptersOf(session: Session): Promise<Chapter[]> {
  const table = session.state(CommandTable), added = [...table.added.values()];
  return [
    ...await loadChapters(table.areas),
    ...added.length > 0 ? [{ title: "Added commands", commands: added }] : [],
  ];
}

async function commandsOf(session: Session): Promise<CommandFacts[]> {
  return (await chaptersOf(session)).flatMap(({ commands }) => commands);
}

function brief(command: CommandFacts): string {
  return [...usageLines(command), `    ${command.summary ?? ""}`].join("\n");
}

function detailed(command: CommandFacts): string {
  const { aliases = [], differences } = command;
  const others = aliases.length > 0 ? `\n    Also called: ${aliases.join(", ")}` : "";
  return `Usage: ${brief(command)}${others}${differences ? `\n    Differences: ${differences}` : ""}`;
}

export const helpCommands: SessionCommand[] = [
  command("help [command…]", {
    aliases: ["helpdevel", "helplib", "man"],
    summary: "Gives the usage and purpose of some commands, or of all.",
    async run(names, _context, session) {
      if (names.length === 0) {
        const chapters = await chaptersOf(session);
        return chapters.map(({ title, commands }) => [`${title}:`, ...commands.map(brief)].join("\n")).join("\n\n");
      }
      const commands = await commandsOf(session);
      const texts = await Array.fromAsync(names, async (name) => {
        const command = commands.findLast((each) => namesOf(each).includes(name));
        if (command) return detailed(command);
        const refusal = await session.state(CommandTable).refusalOf(name);
        throw new BilletError("not-found", refusal ?? `there is no help for ${name}; ? lists the commands`);
      });
      return texts.join("\n");
    },
  }),
  command("?", {
    aliases: ["?devel", "?lib"],
    summary: "Lists the names of all commands.",
    run: async (_args, _context, session) =>
      (await chaptersOf(session)).map(({ title, commands }) => `${title}:\n${wrap(commands.flatMap(namesOf))}`).join(
        "\n",
      ),
  }),
  command("apropos word", {
    aliases: ["aproposdevel", "aproposlib"],
    summary: "Lists the commands whose name or purpose holds a word.",
    run: async ([word], _context, session) =>
      (await commandsOf(session))
        .filter((command) => `${namesOf(command)} ${command.summary}`.toLowerCase().includes(word.toLowerCase()))
        .map(({ name }) => name),
  }),
];
