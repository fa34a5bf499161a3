/** Writes the command reference, the index from which the shell loads commands, and the solids' types: `deno task reference`. */
import { type Chapter, type CommandFacts, loadChapters, namesOf, wrap } from "../api/host/help.ts";
import { NOT_OFFERED } from "../api/mged/not_offered.ts";
import { AREAS } from "../api/shell/areas.ts";
import { usageLines } from "../api/tcl/command.ts";
import { solidFiles } from "./solid_types.ts";

const INTRODUCTION = `<!-- deno-fmt-ignore-file -->
<!-- \`deno task reference\` writes this page from the commands' declarations. -->

# Command reference

Every Tcl command that \`billet mged\`, \`billet run\` and \`Shell\` add to Tcl, with its differences from MGED or from the
other original. \`help NAME\` prints the same text. See also [the shell](shell.md) and [the view and edit states](view-commands.md).`;

const LACKING = "Commands of MGED that are not offered";

/** Makes text safe in a cell of a table, leaving its code spans as they are. */
function cell(text: string): string {
  const escaped = text.replace(/`[^`]*`|[*_<]/g, (match) => match.length > 1 ? match : `\\${match}`);
  return escaped.replaceAll("|", "\\|").replaceAll("\n", " ");
}

function row(command: CommandFacts): string {
  const { aliases = [], summary = "", differences = "" } = command;
  const forms = usageLines(command).map((form) => cell(`\`${form}\``)).join("<br>");
  const others = aliases.length > 0 ? ` Also ${aliases.map((alias) => `\`${alias}\``).join(", ")}.` : "";
  return `| ${forms} | ${cell(summary + others)} | ${cell(differences)} |`;
}

function lacking(): string {
  const rows = NOT_OFFERED.map(([names, instead = ""]) =>
    `| ${names.replace(/\S+/g, "`$&`").replace(/\s+/g, " ")} | ${cell(instead)} |`
  );
  return [`## ${LACKING}\n`, "Each fails with an error that says so.\n", "| Commands | Use |", "|---|---|", ...rows]
    .join("\n");
}

function page(chapters: Chapter[]): string {
  const anchor = (title: string): string => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  const contents = [...chapters.map(({ title }) => title), LACKING].map((title) => `- [${title}](#${anchor(title)})`)
    .join("\n");
  const sections = chapters.map(({ title, commands }) =>
    [`## ${title}\n`, "| Command | Does | Differences |", "|---|---|---|", ...commands.map(row)].join("\n")
  );
  return `${[INTRODUCTION, contents, ...sections, lacking()].join("\n\n")}\n`;
}

function index(chapters: Chapter[]): string {
  const entries = chapters.map(({ title, commands }) =>
    `  ${JSON.stringify(title)}: \`\n${wrap(commands.flatMap(namesOf)).replace(/^/gm, "  ")}\`,\n`
  );
  return "// deno-fmt-ignore-file\n/** The names of each group's commands. `deno task reference` writes this file. */\n" +
    `export const COMMAND_INDEX: Readonly<Record<string, string>> = {\n${entries.join("")}};\n`;
}

/** Each generated file, with what it should hold. */
export async function generatedFiles(): Promise<[URL, string][]> {
  const chapters = await loadChapters(AREAS);
  return [
    [new URL("../docs/commands.md", import.meta.url), page(chapters)],
    [new URL("../api/shell/command_index.ts", import.meta.url), index(chapters)],
    ...solidFiles(),
  ];
}

if (import.meta.main) { for (const [url, text] of await generatedFiles()) await Deno.writeTextFile(url, text); }
