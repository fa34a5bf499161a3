/** GemTcl's commands. */
import { resolve } from "node:path";
import { invalid } from "../../../ffi/billet_error.ts";
import { NamedDisplays } from "../../display/named_displays.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { parseList, type TclValue } from "../../tcl/list.ts";
import type { Widget } from "../widget.ts";
import { showModelTab } from "./model_tab.ts";
import { TclPanels } from "./tcl_panels.ts";
import { xmlRpcCommands } from "./xmlrpc_commands.ts";
import { xnmCommand } from "./xnm_command.ts";

function widgetCommand(verb: string, summary: string, fields: Partial<Widget>): SessionCommand {
  return command(`gemtcl_widget_${verb} name…`, {
    summary,
    run: (names, _, session) => names.forEach((name) => session.state(TclPanels).owner(name).update(name, fields)),
  });
}

export const panelGroup: CommandGroup = {
  commands: [
    command("gemtcl_load file [script]", {
      summary: "Opens a .gtf file, or a bare Glade file, as a tab. None of its scripts is run.",
      differences: "A script runs once the tab is there, and again whenever the user opens that file.",
      async run([file, script], context, session): Promise<void> {
        const panels = session.state(TclPanels);
        if (script !== undefined) panels.onReopen.delete(resolve(file));
        await panels.board.load(file);
        await panels.reveal();
        if (script === undefined) return;
        panels.onReopen.set(resolve(file), script);
        await context.evaluate(script, { global: true });
      },
    }),
    command("gemtcl_file", {
      summary: "Gives the path of the file of the panel whose script is running, or else of the one in front.",
      differences: "GemTcl lacks it.",
      run(_args, _context, session): string {
        const { queue, board } = session.state(TclPanels), panel = queue.panel ?? board.current;
        return panel?.path ?? panel?.gladeFile ?? "";
      },
    }),
    command("gemtcl_view", {
      summary: "Opens a tab with MGED's view and the tree of the database.",
      differences: "GemTcl lacks it.",
      run: (_args, context, session) => showModelTab(context, session),
    }),
    command("gemtcl_get name", {
      summary: "Gives a widget's value.",
      differences: "A name that no panel has is an error.",
      run: ([name], _, session) => session.state(TclPanels).owner(name).get(name),
    }),
    command("gemtcl_set name value", {
      summary: "Sets a widget's value. That of a drawing area is the name of a display manager.",
      differences: "A name that no panel has, or a value that the widget cannot take, is an error.",
      run([name, value], _, session): void {
        const panel = session.state(TclPanels).owner(name);
        if (panel.widget(name).kind === "display") panel.showDisplay(name, session.state(NamedDisplays).get(value));
        panel.set(name, value);
      },
    }),
    command("gemtcl_rows name [rows]", {
      summary: "Gives or sets the rows of a tree view, each a list of cells, or the choices of a combo box.",
      differences: "GemTcl lacks it.",
      run([name, list], _, session): TclValue {
        const panel = session.state(TclPanels).owner(name), widget = panel.widget(name);
        if (widget.kind !== "table" && widget.kind !== "combo") {
          throw invalid(`the ${widget.kind} "${name}" has no rows`);
        }
        if (list === undefined) return widget.kind === "table" ? widget.rows : widget.items;
        const items = parseList(list);
        if (widget.kind === "table") {
          panel.update(name, { rows: items.map((row) => parseList(row)), selected: [], outline: undefined });
        } else {panel.update(name, {
            items,
            value: widget.editable || items.includes(widget.value) ? widget.value : "",
          });}
        return "";
      },
    }),
    widgetCommand("hide", "Hides widgets.", { visible: false }),
    widgetCommand("show", "Shows widgets that were hidden.", { visible: true }),
    widgetCommand("sensitive", "Lets widgets take input.", { sensitive: true }),
    widgetCommand("insensitive", "Greys widgets out.", { sensitive: false }),
    command("gemtcl_script name [script]", {
      summary: "Gives or sets the script that a widget runs when it is pressed or changed.",
      differences: "GemTcl lacks it.",
      run([name, script], _, session): string {
        const panel = session.state(TclPanels).owner(name);
        if (script !== undefined) panel.setScript(name, script);
        return panel.scripts.get(name) ?? "";
      },
    }),
    command("gemtcl_serve", {
      summary: "Runs the scripts of the buttons that have been pressed since the calling loop began or last called it.",
      run: (_, context, session) => session.state(TclPanels).queue.serve(context),
    }),
    command("gemtcl_enter script", {
      summary: "Queues a script as if it were typed at the page's console, and returns at once.",
      differences: "GemTcl lacks it.",
      run: ([script], _, session) => void session.state(TclPanels).board.enter(script),
    }),
    command("gemtcl_page [-port port:0..65535] [-open]", {
      summary: "Serves the panel page, if it is not yet served, and gives its address. -open opens the browser.",
      differences: "GemTcl lacks it.",
      async run([{ port, open }], context, session): Promise<string> {
        const page = await session.state(TclPanels).page(port);
        if (open && !page.openBrowser()) {
          context.warn("No browser was found; set BROWSER, or open the address.");
        }
        return page.url;
      },
    }),
    ...xmlRpcCommands,
    xnmCommand,
    command("shift variable", {
      summary: "Removes the first element of the list in a variable, and gives it.",
      async run([variable], context): Promise<string> {
        const list = await context.getVariable(variable);
        if (list === undefined) throw context.usageError(`can't read "${variable}": no such variable`);
        const [first = "", ...rest] = parseList(list);
        await context.setVariable(variable, rest);
        return first;
      },
    }),
    command("head list", {
      summary: "Gives the first element of a list.",
      run: ([list]) => parseList(list)[0],
    }),
  ],
};
