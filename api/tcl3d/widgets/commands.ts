/** Tcl3D's widget helpers. There is no Tk: the widgets are on the panel page. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { Panel } from "../../panel/panel.ts";
import { TclPanels } from "../../panel/tcl/tcl_panels.ts";
import { command } from "../../tcl/declare.ts";
import { formatList } from "../../tcl/list.ts";
import { addScrolledWidget, type ScrolledKind, setScrolledTitle } from "../widgets.ts";
import { tabCommands } from "./tab_commands.ts";
import { tipCommands } from "./tip_commands.ts";
import { TkCanvas } from "./tk_canvas.ts";
import { TkListbox, TkTable, TkTablelist } from "./tk_lists.ts";
import { TkText } from "./tk_text.ts";
import { cssColor, TkFrame, type TkWidget } from "./tk_widget.ts";

/** By Tk's name for the type. */
const TYPES: Record<
  string,
  [kind: ScrolledKind, command: new (panel: Panel, name: string) => Pick<TkWidget, "form" | "configure">]
> = {
  frame: ["frame", TkFrame],
  text: ["text", TkText],
  listbox: ["table", TkListbox],
  tablelist: ["table", TkTablelist],
  table: ["table", TkTable],
  canvas: ["canvas", TkCanvas],
};

/** The tab that stands for Tk's main window. */
const MAIN_TAB = "Tcl3D";

/** How a session's new scrolled widgets start. */
class Defaults {
  barsStay = false;
}

async function createScrolled([typeName, parent, title, ...options]: string[], session: Session): Promise<string> {
  const type = typeName.replace(/^(::)?(ttk|tk|tablelist)::/, "");
  if (!Object.hasOwn(TYPES, type)) {
    throw new BilletError("unsupported", `bad widget type "${typeName}": must be ${Object.keys(TYPES).join(", ")}`);
  }
  const [kind, Command] = TYPES[type];
  const panels = session.state(TclPanels);
  let name = `${parent.replace(/^\.?/, ".").replace(/^\.$/, "")}.${type}`;
  for (let number = 2; panels.find(name); number++) name = name.replace(/\d*$/, String(number));

  // The options are tried where a bad one leaves nothing behind.
  const trial = new Panel();
  addScrolledWidget(trial, kind, name);
  new Command(trial, name).configure(options);

  let holder = parent;
  while (holder && !panels.find(holder)) holder = holder.replace(/\.?[^.]*$/, "");
  const { board } = panels;
  const panel = holder
    ? panels.owner(holder)
    : board.panels.find((each) => each.name === MAIN_TAB && !each.path) ?? board.add(new Panel(MAIN_TAB));
  addScrolledWidget(panel, kind, name, { title, parent: holder || undefined });
  panel.update(name, { barsStay: session.state(Defaults).barsStay });
  const widget = new Command(panel, name);
  widget.configure(options);
  session.tcl.register({ name, ...widget.form });
  await panels.reveal();
  return name;
}

function scrollBars(verb: string, barsStay: boolean, summary: string): SessionCommand {
  return command(`tcl3dAutoscroll::${verb} widget`, {
    summary,
    differences: "It takes the widget, since its scroll bars have no names.",
    run: (names, _, session) =>
      names.forEach((name) => session.state(TclPanels).owner(name).update(name, { barsStay })),
  });
}

function scrollBarsOfNew(verb: string, barsStay: boolean, summary: string): SessionCommand {
  return command(`tcl3dAutoscroll::${verb}`, {
    summary,
    run: (_args, _context, session) => void (session.state(Defaults).barsStay = barsStay),
  });
}

function scrolledCommand(type: string): SessionCommand {
  return command(`tcl3dCreateScrolled${type[0].toUpperCase()}${type.slice(1)} parent title [option value…]`, {
    summary: `Puts a scrolled ${type} on the panel page, and gives its name.`,
    run: (args, _, session) => createScrolled([type, ...args], session),
  });
}

export const widgetGroup: CommandGroup = {
  commands: [
    command("tcl3dCreateScrolledWidget type parent title [option value…]", {
      summary: `Puts a scrolled widget on the panel page, and gives its name. The types are ${
        Object.keys(TYPES).join(", ")
      }.`,
      differences: "The parent is a container of a panel; any other name stands for the tab Tcl3D.",
      run: (args, _, session) => createScrolled(args, session),
    }),
    ...Object.keys(TYPES).map(scrolledCommand),
    command("tcl3dSetScrolledTitle widget title [color]", {
      summary: "Sets the title of a scrolled widget.",
      run: ([name, title, color = ""], _, session) =>
        setScrolledTitle(session.state(TclPanels).owner(name), name, title, cssColor(color)),
    }),
    scrollBars(
      "autoscroll",
      false,
      "Has the scroll bars of a scrolled widget appear only when needed, as they do at first.",
    ),
    scrollBars("unautoscroll", true, "Has them stay."),
    scrollBarsOfNew("wrap", false, "Has the scroll bars of new scrolled widgets appear only when needed, as at first."),
    scrollBarsOfNew("unwrap", true, "Has those of new scrolled widgets stay."),
    command("tcl3dAutoscroll::widgetCommand widget command [arg…]", {
      summary: "Calls a method of a scrolled widget.",
      run([name, ...words], context, session): Promise<string> {
        return context.evaluate(formatList([session.state(TclPanels).owner(name).widget(name).name, ...words]));
      },
    }),
    ...tipCommands,
    ...tabCommands,
  ],
};
