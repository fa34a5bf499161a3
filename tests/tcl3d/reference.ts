/** Rewrites the reference table of docs/tcl3d.md from the commands' declarations. */
import type { Tcl3dCommand } from "../../api/tcl3d/commands/declare.ts";
import { TOPICS } from "../../api/tcl3d/commands/group.ts";
import { widgetGroup } from "../../api/tcl3d/widgets/commands.ts";
import { usageLines } from "../../api/tcl/command.ts";

export const PAGE = new URL("../../docs/tcl3d.md", import.meta.url);

const { "Not offered": absent, ...offered } = TOPICS;
const widgets = widgetGroup.commands.filter(({ name }) => name.startsWith("tcl3d"));
const SECTIONS = { ...offered, "Widgets on panels": widgets, "Not offered": absent };

export const COMMANDS: readonly Tcl3dCommand[] = Object.values(SECTIONS).flat();

function row(command: Tcl3dCommand): string {
  const { aliases = [], summary, differences, typed } = command;
  const forms = [...usageLines(command), ...aliases].map((form) => `\`${form}\``).join("<br>");
  const cells = [forms, [summary, differences].filter(Boolean).join(" "), typed ? `\`${typed}\`` : ""];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

if (import.meta.main) {
  const rows = Object.entries(SECTIONS).flatMap(([title, commands]) => [`| **${title}** | | |`, ...commands.map(row)]);
  const table = ["| Command | What it does here | In `tcl3d` |", "| --- | --- | --- |", ...rows].join("\n");
  const page = await Deno.readTextFile(PAGE);
  await Deno.writeTextFile(
    PAGE,
    page.replace(/(?<=ignore-start -->\n).*(?=<!-- deno-fmt-ignore-end)/s, () => `\n${table}\n\n`),
  );
}
