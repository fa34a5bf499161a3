/** Tcl3D's widget helpers. There is no Tk: the widgets are on the panel page. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { CommandGroup, Session, SessionCommand } from "../../host/session.ts";
import { Panel } from "../../panel/panel.ts";
import { TclPanels } from "../../panel/tcl/tcl_panels.ts";
import { makeWidget } from "../../panel/widget.ts";
import { command } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";
import { addScrolledWidget, type ScrolledKind, setScrolledTitle } from "../widgets.ts";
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
  const widget = new Command(panel, name);
  widget.configure(options);
  session.tcl.register({ name, ...widget.form });
  await panels.reveal();
  return name;
}

/** Shows a tab in place of any that has the widget `name`. */
function showTab(session: Session, panel: Panel, name: string): Promise<void> {
  const panels = session.state(TclPanels);
  const former = panels.find(name);
  if (former?.widgets.length === 1 && !former.gladeFile) panels.board.remove(former);
  panels.board.add(panel);
  return panels.reveal();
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
    command("tcl3dToolhelpInit widget [background [foreground]]", {
      summary: "Sets the colours of all tool tips on the panel page.",
      run([, background = "yellow", foreground = "black"], _, session): void {
        const { board } = session.state(TclPanels);
        board.tips = { ...board.tips, background: cssColor(background), foreground: cssColor(foreground) };
      },
    }),
    command("tcl3dToolhelpAddBinding widget text", {
      summary: "Gives a widget of a panel a tool tip.",
      run: ([name, tooltip], _, session) => session.state(TclPanels).owner(name).update(name, { tooltip }),
    }),
    command("tcl3dToolhelpShow x:integer y:integer text", {
      summary: "Shows a tool tip at a place on the panel page.",
      run([x, y, text], _, session): void {
        const { board } = session.state(TclPanels);
        board.tips = { ...board.tips, shown: { x, y, text } };
      },
    }),
    command("tcl3dToolhelpHide", {
      summary: "Hides the tool tip of tcl3dToolhelpShow.",
      run(_args, _context, session): void {
        const { board } = session.state(TclPanels);
        board.tips = { ...board.tips, shown: undefined };
      },
    }),
    command("tcl3dConsoleCreate name prompt title", {
      summary: "Opens a Tcl console as a tab of the panel page.",
      run([name, prompt, title], _, session): Promise<void> {
        const panel = new Panel(title);
        panel.add(makeWidget(name, { kind: "console", prompt }));
        return showTab(session, panel, name);
      },
    }),
    command("tcl3dShowPackageInfo", {
      summary: "Shows what tcl3dGetPackageInfo gives as a tab of the panel page.",
      async run(_, context, session): Promise<void> {
        const rows = parseList(await context.evaluate("tcl3dGetPackageInfo")).map((row) => parseList(row));
        const [panel, name] = [new Panel("Packages"), ".tcl3dPackageInfo"];
        addScrolledWidget(panel, "table", name, { title: "Tcl3D packages" });
        panel.update(name, {
          headings: ["Package", "Available", "Version", "Library"],
          rows: rows.map((row) => row.with(1, row[1] === "1" ? "yes" : "no")),
          select: "none",
        });
        await showTab(session, panel, name);
      },
    }),
  ],
};
