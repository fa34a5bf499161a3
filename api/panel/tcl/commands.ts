/** GemTcl's commands. */
import { NamedDisplays } from "../../display/named_displays.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { command } from "../../tcl/declare.ts";
import { parseList } from "../../tcl/list.ts";
import type { Widget } from "../widget.ts";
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
    command("gemtcl_load file", {
      summary: "Opens a .gtf file, or a bare Glade file, as a tab. None of its scripts is run.",
      async run([file], _, session): Promise<void> {
        const panels = session.state(TclPanels);
        await panels.board.load(file);
        await panels.reveal();
      },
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
