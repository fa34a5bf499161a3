import { BilletError } from "../../../ffi/billet_error.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { CommandContext, CommandResult } from "../../tcl/command.ts";
import { command, method, type Methods, subcommands } from "../../tcl/declare.ts";
import type { Arguments } from "../../tcl/grammar.ts";
import { formatList } from "../../tcl/list.ts";
import { menusOf } from "./buttons.ts";
import type { Pane } from "./pane.ts";
import { PlotFilters } from "./plot_filters.ts";
import type { ViewCommand } from "./view_command.ts";
import type { ViewSession } from "./view_session.ts";
import type { Windows } from "./windows.ts";

/** The devices that the manual names. Each is now a window. */
const OLD_DEVICES = ["vg", "mg", "tek", "tek4109", "rat", "ir", "sgi"];

/** Opens a display with `dm_open`, so that it has all of a display manager's methods, and attaches it. */
async function open(
  name: string,
  type: string,
  words: string[],
  context: CommandContext,
  viewing: ViewSession,
): Promise<Pane> {
  await context.evaluate(formatList(["dm_open", name, OLD_DEVICES.includes(type) ? "window" : type, ...words]));
  return viewing.attach(name, viewing.session.state(NamedDisplays).get(name)).pane;
}

function unusedName(prefix: string, taken: Iterable<string>): string {
  const names = new Set(taken);
  for (let number = 0;; number++) if (!names.has(prefix + number)) return prefix + number;
}

const ATTACH = "[-n name] [-d|-i|-t|-S|-s|-W|-N value] [type] [file…]";

async function attach(
  [{ n: named, ...flags }, typed, ...path]: Arguments<typeof ATTACH>,
  context: CommandContext,
  viewing: ViewSession,
): Promise<string | void> {
  const displays = viewing.session.state(NamedDisplays);
  const [type] = typed !== undefined ? [typed] : await context.ask("attach (nu|X|ogl|offscreen|plot|null): ", "nu");
  if (type === "nu") return await release(viewing.pane, viewing);
  const given = displays.find(type);
  if (given && viewing.windows.panes.some(({ name }) => name === type)) {
    throw new BilletError("exists", `${type} is already attached`);
  }
  if (given) return viewing.attach(type, given).pane.name;
  const file = path.length === 0 && type === "plot" ? await context.ask("Plot file, or | and a filter: ") : path;
  const words = Object.entries(flags).flatMap(([letter, value]) => [`-${letter}`, value]);
  const name = named ?? unusedName(`.dm_${type}`, displays.names);
  if (type === "plot" && (file.length > 1 || file[0].startsWith("|"))) {
    const filter = file.join(" ").replace(/^\|\s*/, "");
    if (filter === "") throw context.usageError("a filter must follow the |");
    viewing.session.state(PlotFilters).feed((await open(name, "null", words, context, viewing)).display!, filter);
    return name;
  }
  if (type === "plot" && /^(tplot|pl(ot3?)?-\w+)$/.test(file[0])) {
    context.warn(`the plot goes to a file named ${file[0]}; for that program, use \`attach plot | ${file[0]}\``);
  }
  return (await open(name, type, [...words, ...file], context, viewing)).name;
}

async function release({ display }: Pane, { session }: ViewSession): Promise<void> {
  if (display) await session.state(PlotFilters).close(display);
}

const WAIT = "what:variable|visibility|window name";

async function wait(
  [what, name]: Arguments<typeof WAIT>,
  context: CommandContext,
  { session }: ViewSession,
): Promise<void> {
  if (what === "variable") return void await context.evaluate(formatList(["::vwait", name]));
  const display = session.state(NamedDisplays).get(name);
  if (what === "visibility") return await display.sync();
  await context.wait(new Promise((closed) => display.on("close", closed)));
}

const GUI = "[-id name] [-dt type] [-d display] [-j]";

async function gui([flags]: Arguments<typeof GUI>, context: CommandContext, viewing: ViewSession): Promise<string> {
  const { windows } = viewing;

  const id = flags.id ?? unusedName("id_", windows.commandWindows.keys());
  if (windows.commandWindows.has(id)) throw new BilletError("exists", `there is already a command window ${id}`);
  const options = flags.d ? ["-d", flags.d] : [];
  const pane = await open(`.${id}.ur`, flags.dt ?? "window", options, context, viewing).catch((error) => {
    if (flags.dt || error.errorCode !== "BILLET device") throw error;
    context.warn(`${error.message}\ngui: ${id} has a null display instead`);
    return open(`.${id}.ur`, "null", [], context, viewing);
  });
  windows.commandWindows.set(id, { tie: pane, gui: pane });
  windows.selectCommandWindow(id);
  if (flags.j) windows.joinCollaboration(id);
  return id;
}

const COMMAND_WINDOW: Methods<Windows> = {
  open: method("id", ({ commandWindows }, [id]) => void commandWindows.set(id, commandWindows.get(id) ?? {})),
  close: method(
    "id",
    (windows, [id]) =>
      windows.commandWindow(id).gui ? windows.guiPane(id).display!.close() : windows.closeCommandWindow(id),
  ),
  set: method("id", (windows, [id]) => windows.selectCommandWindow(id)),
  get: method("", (windows) => windows.commandId),
};

const COLLABORATE: Methods<Windows> = {
  join: method("id", (windows, [id]) => windows.joinCollaboration(id)),
  quit: method("id", (windows, [id]) => windows.quitCollaboration(id)),
  show: method("", (windows) => windows.collaborators),
};

const TIE = "[-u] [window] [display]";

function tie(
  [flags, id, name]: Arguments<typeof TIE>,
  context: CommandContext,
  { windows }: ViewSession,
): CommandResult {
  if (flags.u) {
    if (id === undefined) throw context.usageError();
    return windows.tie(id, undefined);
  }
  if (id === undefined) return [...windows.commandWindows].map(([id, { tie }]) => [id, tie?.name ?? ""]);
  return name === undefined ? windows.commandWindow(id).tie?.name : windows.tie(id, windows.paneNamed(name));
}

export const windowCommands: ViewCommand[] = [
  command(`attach ${ATTACH}`, {
    usage:
      "[-n name] [-d display] [-S size] [-W width] [-N height] X|ogl|offscreen|null|nu\nplot file\nplot | filter…\npathName",
    summary: "Shows the view in a new display, or in one that `dm_open` made, and makes it current. `nu` releases.",
    differences:
      "As in today's MGED, displays that are attached stay so. The manual's devices all open a window. One word " +
      "after `plot` is a file; a filter starts with `|`, or has several words. The result is the display's name.",
    run: attach,
  }),
  command("release [name]", {
    summary: "Closes the current display, or a named one. The view outlasts the last.",
    run: ([name], _context, viewing) =>
      release(name === undefined ? viewing.pane : viewing.windows.paneNamed(name), viewing),
  }),
  command(`mged_wait ${WAIT}`, {
    summary: "Handles events until a global variable is set, or a display has been drawn, or has closed.",
    run: wait,
  }),
  command("fix", {
    summary: "Makes the current display's window anew, and draws it.",
    async run(_args, _context, viewing) {
      const { display } = viewing.pane;
      if (display?.visible) {
        display.hide();
        await display.show();
      }
      viewing.refresh();
    },
  }),
  command("get_dm_list", {
    summary: "Lists the attached displays.",
    differences: "`nu` is not listed.",
    run: (_args, _context, { windows }) => windows.panes.filter(({ display }) => display).map(({ name }) => name),
  }),
  command("winset [pathName]", {
    summary: "Gives or sets the current display, which is `nu` when none is attached.",
    run: ([name], _context, { windows }) =>
      name === undefined ? windows.pane.name : windows.selectPane(windows.paneNamed(name)),
  }),
  command(`gui ${GUI}`, {
    spellings: { "-n": "id", "--id": "id", "-t": "dt", "--dt": "dt", "-gd": "d", "--gd": "d" },
    ignores: "[-k|-config|--config file] [-c|-s|-h]",
    summary: "Makes a command window that is tied to a new display, `.NAME.ur`, and gives its id. `-j` collaborates.",
    differences:
      "There is no Tk: a GUI is one display with MGED's menus drawn in it, and commands come from the shell. " +
      "With no screen it gets a null display.",
    run: gui,
  }),
  command("gui_destroy id", {
    summary: "Closes a GUI's display and its command window.",
    run: ([id], _context, { windows }) => windows.guiPane(id).display!.close(),
  }),
  {
    name: "cmd_win",
    summary: "Makes, closes or chooses a command window. Choosing one makes the display that it is tied to current.",
    ...subcommands(({ windows }: ViewSession) => windows, COMMAND_WINDOW),
  },
  command(`tie ${TIE}`, {
    usage: "[command_window [display]]\n-u command_window",
    summary: "Lists, gives, makes or undoes the ties between command windows and displays.",
    run: tie,
  }),
  {
    name: "collaborate",
    summary: "Lets GUIs share one view and view ring.",
    ...subcommands(({ windows }: ViewSession) => windows, COLLABORATE),
  },
  command("mmenu_get [0|1|2:0..2]", {
    summary: "Gives the labels of the solid's menu (0), the edit menu (1), the button menu (2), or all three.",
    differences: "A folded menu is listed whole. The button menu has no sliders.",
    run: ([index], _context, viewing) => index === undefined ? menusOf(viewing) : menusOf(viewing)[index],
  }),
  command("mmenu_set id 0|1|2:0..2", {
    summary: "Unfolds a menu in a GUI's display.",
    run: ([id, index], _context, { windows }) => void (windows.guiPane(id).resources.menus[index] = true),
  }),
];
