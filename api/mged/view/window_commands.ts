import { BilletError } from "../../../ffi/billet_error.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { CommandContext, CommandResult } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import { parseInteger } from "../numbers.ts";
import { readOptions } from "../options.ts";
import { menusOf } from "./buttons.ts";
import type { Pane } from "./pane.ts";
import type { Studio } from "./studio.ts";
import type { ViewCommand } from "./view_command.ts";

/** The devices that the manual names. Each is now a window. */
const OLD_DEVICES = ["vg", "mg", "tek", "tek4109", "rat", "ir", "sgi"];

/** Opens a display with `dm_open`, so that it has all of a display manager's methods, and attaches it. */
async function open(
  name: string,
  type: string,
  words: string[],
  context: CommandContext,
  studio: Studio,
): Promise<Pane> {
  await context.evaluate(formatList(["dm_open", name, OLD_DEVICES.includes(type) ? "window" : type, ...words]));
  return studio.attach(name, studio.session.state(NamedDisplays).get(name)).pane;
}

function unusedName(prefix: string, taken: Iterable<string>): string {
  const names = new Set(taken);
  for (let number = 0;; number++) if (!names.has(prefix + number)) return prefix + number;
}

async function attach(args: string[], context: CommandContext, studio: Studio): Promise<string | void> {
  const { flags, operands } = readOptions(args, context, "n:d:i:t:S:s:W:N:", { most: 2 });
  const displays = studio.session.state(NamedDisplays);
  const [type] = operands.length > 0 ? operands : await context.ask("attach (nu|X|ogl|offscreen|plot|null): ", "nu");
  if (type === "nu") return studio.pane.display?.close();
  const given = displays.find(type);
  if (given && studio.windows.panes.some(({ name }) => name === type)) {
    throw new BilletError("exists", `${type} is already attached`);
  }
  if (given) return studio.attach(type, given).pane.name;
  const file = type === "plot" && operands.length < 2 ? await context.ask("Plot file: ") : operands.slice(1);
  const words = [...flags].filter(([letter]) => letter !== "n").flatMap(([letter, value]) => [`-${letter}`, value]);
  const name = flags.get("n") ?? unusedName(`.dm_${type}`, displays.names);
  return (await open(name, type, [...words, ...file], context, studio)).name;
}

async function gui(args: string[], context: CommandContext, studio: Studio): Promise<string> {
  const { windows } = studio;
  // Tk's options have one dash and several letters.
  const words = args.map((word) => /^-(id|dt|gd|config)$/.test(word) ? `-${word}` : word);
  const long = { id: "n", dt: "t", gd: "d", config: "k" };
  const { flags } = readOptions(words, context, "n:t:d:k:jcsh", { most: 0, long });
  const id = flags.get("n") ?? unusedName("id_", windows.commandWindows.keys());
  if (windows.commandWindows.has(id)) throw new BilletError("exists", `there is already a command window ${id}`);
  const options = flags.has("d") ? ["-d", flags.get("d")!] : [];
  const pane = await open(`.${id}.ur`, flags.get("t") ?? "window", options, context, studio).catch((error) => {
    if (flags.has("t") || error.errorCode !== "BILLET device") throw error;
    context.warn(`${error.message}\ngui: ${id} has a null display instead`);
    return open(`.${id}.ur`, "null", [], context, studio);
  });
  windows.commandWindows.set(id, { tie: pane, gui: pane });
  windows.selectCommandWindow(id);
  if (flags.has("j")) windows.joinCollaboration(id);
  return id;
}

function cmdWin([action, id]: string[], context: CommandContext, { windows }: Studio): string | void {
  if ((action === "get") !== (id === undefined)) throw context.usageError();
  if (action === "get") return windows.commandId;
  if (action === "open") windows.commandWindows.set(id, windows.commandWindows.get(id) ?? {});
  else if (action === "set") windows.selectCommandWindow(id);
  else if (action !== "close") throw context.usageError();
  else if (windows.commandWindow(id).gui) windows.guiPane(id).display!.close();
  else windows.closeCommandWindow(id);
}

function tie(args: string[], context: CommandContext, { windows }: Studio): CommandResult {
  const { flags, operands: [id, name] } = readOptions(args, context, "u", { most: 2 });
  if (flags.has("u")) {
    if (id === undefined) throw context.usageError();
    return windows.tie(id, undefined);
  }
  if (id === undefined) return [...windows.commandWindows].map(([id, { tie }]) => [id, tie?.name ?? ""]);
  return name === undefined ? windows.commandWindow(id).tie?.name : windows.tie(id, windows.paneNamed(name));
}

function collaborate([action, id]: string[], context: CommandContext, { windows }: Studio): CommandResult {
  if (action === "show" && id === undefined) return windows.collaborators;
  if (id === undefined || action !== "join" && action !== "quit") throw context.usageError();
  return action === "join" ? windows.joinCollaboration(id) : windows.quitCollaboration(id);
}

export const windowCommands: ViewCommand[] = [{
  name: "attach",
  usage: "[-n name] [-d display] [-S size] [-W width] [-N height] X|ogl|offscreen|null|nu\nplot file\npathName",
  summary: "Shows the view in a new display, or in one that `dm_open` made, and makes it current. `nu` releases.",
  differences: "As in today's MGED, displays that are attached stay so. The manual's devices all open a window, and " +
    "`plot` writes a file, not to a filter. The result is the display's name.",
  run: attach,
}, {
  name: "release",
  usage: "[name]",
  summary: "Closes the current display, or a named one. The view outlasts the last.",
  arity: [0, 1],
  run: ([name], _context, { windows }) =>
    (name === undefined ? windows.pane : windows.paneNamed(name)).display?.close(),
}, {
  name: "fix",
  summary: "Makes the current display's window anew, and draws it.",
  arity: [0, 0],
  async run(_args, _context, studio) {
    const { display } = studio.pane;
    if (display?.visible) {
      display.hide();
      await display.show();
    }
    studio.refresh();
  },
}, {
  name: "get_dm_list",
  summary: "Lists the attached displays.",
  differences: "`nu` is not listed.",
  arity: [0, 0],
  run: (_args, _context, { windows }) => windows.panes.filter(({ display }) => display).map(({ name }) => name),
}, {
  name: "winset",
  usage: "[pathName]",
  summary: "Gives or sets the current display, which is `nu` when none is attached.",
  arity: [0, 1],
  run: ([name], _context, { windows }) =>
    name === undefined ? windows.pane.name : windows.selectPane(windows.paneNamed(name)),
}, {
  name: "gui",
  usage: "[-id name] [-dt type] [-d display] [-j]",
  summary: "Makes a command window that is tied to a new display, `.NAME.ur`, and gives its id. `-j` collaborates.",
  differences:
    "There is no Tk: a GUI is one display with MGED's menus drawn in it, and commands come from the shell. " +
    "With no screen it gets a null display.",
  run: gui,
}, {
  name: "gui_destroy",
  usage: "id",
  summary: "Closes a GUI's display and its command window.",
  arity: [1, 1],
  run: ([id], _context, { windows }) => windows.guiPane(id).display!.close(),
}, {
  name: "cmd_win",
  usage: "open|close|set id\nget",
  summary: "Makes, closes or chooses a command window. Choosing one makes the display that it is tied to current.",
  arity: [1, 2],
  run: cmdWin,
}, {
  name: "tie",
  usage: "[command_window [display]]\n-u command_window",
  summary: "Lists, gives, makes or undoes the ties between command windows and displays.",
  run: tie,
}, {
  name: "collaborate",
  usage: "join|quit id\nshow",
  summary: "Lets GUIs share one view and view ring.",
  arity: [1, 2],
  run: collaborate,
}, {
  name: "mmenu_get",
  usage: "[0|1|2]",
  summary: "Gives the labels of the solid's menu (0), the edit menu (1), the button menu (2), or all three.",
  differences: "A folded menu is listed whole. The button menu has no sliders.",
  arity: [0, 1],
  run: ([index], _context, studio) =>
    index === undefined ? menusOf(studio) : menusOf(studio)[parseInteger(index, "a menu", 0, 2)],
}, {
  name: "mmenu_set",
  usage: "id 0|1|2",
  summary: "Unfolds a menu in a GUI's display.",
  arity: [2, 2],
  run: ([id, index], _context, { windows }) =>
    void (windows.guiPane(id).resources.menus[parseInteger(index, "a menu", 0, 2)] = true),
}];
