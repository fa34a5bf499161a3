import type { CommandContext } from "../../tcl/command.ts";
import { command } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import type { Resources } from "./pane.ts";
import { changeSetting, type DEFAULT_SETTINGS, formatSetting, settingNamed, type Settings } from "./settings.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";

/** The kinds of resource, by the letters that their names start with. */
const SETTINGS: [prefix: string, kind: keyof typeof DEFAULT_SETTINGS, title: string][] = [
  ["ax", "axes", "Axes"],
  ["c", "colors", "Color Schemes"],
  ["g", "grid", "Grid"],
  ["r", "rubberBand", "Rubber Band"],
  ["va", "variables", "mged variables"],
];
const OTHERS: [prefix: string, kind: keyof Resources | undefined][] = [
  ["ad", "cursor"],
  ["m", "menus"],
  ["vi", "views"],
  ["d", undefined],
];

function findKind<Row extends [string, ...unknown[]]>(rows: Row[], word: string, context: CommandContext): Row {
  const row = rows.find(([prefix]) => word.toLowerCase().startsWith(prefix));
  if (!row) throw context.usageError(`there is no resource "${word}"`);
  return row;
}

function rset([type, name, ...words]: string[], context: CommandContext, viewing: ViewSession): string | void {
  const { resources } = viewing.pane;
  const list = ([, kind, title]: typeof SETTINGS[number]): string =>
    [title, ...Object.entries(resources[kind]).map(([key, value]) => `\t${key}=${formatSetting(value, ",")}`)].join(
      "\n",
    );
  if (type === undefined) return SETTINGS.map(list).join("\n\n");
  const row = findKind(SETTINGS, type, context);
  const settings: Settings = resources[row[1]];
  if (name === undefined) return list(row);
  if (words.length === 0) return formatSetting(settingNamed(settings, name), " ");
  changeSetting(settings, name, words.join(" "));
}

const SHARE = "[-u] resource display…";

function share(
  [flags, type, ...names]: Arguments<typeof SHARE>,
  context: CommandContext,
  { windows }: ViewSession,
): void {
  if (names.length !== (flags.u ? 1 : 2)) throw context.usageError();
  const [, kind] = findKind([...SETTINGS, ...OTHERS], type, context);
  const [first, second] = names.map((name) => windows.paneNamed(name));
  if (kind && second) second.share(kind, first);
  else if (kind) first.unshare(kind);
}

export const resourceCommands: ViewCommand[] = [
  {
    name: "rset",
    usage: "[ax|c|g|r|var [name [value…]]]",
    summary: "Gives or sets the current display's axes, colours, grid, rubber band or variables.",
    differences: "There is one set of colours, and only the colours and variables that have an effect here.",
    run: rset,
  },
  {
    name: "vars",
    usage: "[name[=value]]",
    summary: "Gives or sets the variables of `rset var`.",
    run: (words, context, viewing) =>
      rset(["var", ...words.join(" ").split(/[=\s]+/).filter(Boolean)], context, viewing),
  },
  command(`share ${SHARE}`, {
    usage: "ad|ax|c|d|g|m|r|var|vi display1 display2\n-u resource display",
    summary: "Makes the second display use a resource of the first, or with `-u` gives a display a private copy.",
    differences: "Display lists (`d`) are always shared.",
    run: share,
  }),
];
