/** GemTcl's commands. */
import { NamedDisplays } from "../../display/named_displays.ts";
import type { CommandGroup, SessionCommand } from "../../host/session.ts";
import { parseList } from "../../tcl/list.ts";
import { parseInteger } from "../../tcl/numbers.ts";
import type { Widget } from "../widget.ts";
import { TclPanels } from "./tcl_panels.ts";
import { readWordOptions } from "./word_options.ts";
import { xmlRpcCommands } from "./xmlrpc_commands.ts";
import { xnmCommand } from "./xnm_command.ts";

function widgetCommand(verb: string, summary: string, fields: Partial<Widget>): SessionCommand {
  return {
    name: `gemtcl_widget_${verb}`,
    usage: "name…",
    summary,
    arity: [1],
    run: (names, _, session) => names.forEach((name) => session.state(TclPanels).owner(name).update(name, fields)),
  };
}

export const panelGroup: CommandGroup = {
  commands: [
    {
      name: "gemtcl_load",
      usage: "file",
      summary: "Opens a .gtf file, or a bare Glade file, as a tab. None of its scripts is run.",
      arity: [1, 1],
      async run([file], _, session): Promise<void> {
        const panels = session.state(TclPanels);
        await panels.board.load(file);
        await panels.reveal();
      },
    },
    {
      name: "gemtcl_get",
      usage: "name",
      summary: "Gives a widget's value.",
      differences: "A name that no panel has is an error.",
      arity: [1, 1],
      run: ([name], _, session) => session.state(TclPanels).owner(name).get(name),
    },
    {
      name: "gemtcl_set",
      usage: "name value",
      summary: "Sets a widget's value. That of a drawing area is the name of a display manager.",
      differences: "A name that no panel has, or a value that the widget cannot take, is an error.",
      arity: [2, 2],
      run([name, value], _, session): void {
        const panel = session.state(TclPanels).owner(name);
        if (panel.widget(name).kind === "display") panel.showDisplay(name, session.state(NamedDisplays).get(value));
        panel.set(name, value);
      },
    },
    widgetCommand("hide", "Hides widgets.", { visible: false }),
    widgetCommand("show", "Shows widgets that were hidden.", { visible: true }),
    widgetCommand("sensitive", "Lets widgets take input.", { sensitive: true }),
    widgetCommand("insensitive", "Greys widgets out.", { sensitive: false }),
    {
      name: "gemtcl_script",
      usage: "name [script]",
      summary: "Gives or sets the script that a widget runs when it is pressed or changed.",
      differences: "GemTcl lacks it.",
      arity: [1, 2],
      run([name, script], _, session): string {
        const panel = session.state(TclPanels).owner(name);
        if (script !== undefined) panel.setScript(name, script);
        return panel.scripts.get(name) ?? "";
      },
    },
    {
      name: "gemtcl_serve",
      summary: "Runs the scripts of the buttons that have been pressed since the calling loop began or last called it.",
      arity: [0, 0],
      run: (_, context, session) => session.state(TclPanels).queue.serve(context),
    },
    {
      name: "gemtcl_enter",
      usage: "script",
      summary: "Queues a script as if it were typed at the page's console, and returns at once.",
      differences: "GemTcl lacks it.",
      arity: [1, 1],
      run: ([script], _, session) => void session.state(TclPanels).board.enter(script),
    },
    {
      name: "gemtcl_page",
      usage: "[-port port] [-open]",
      summary: "Serves the panel page, if it is not yet served, and gives its address. -open opens the browser.",
      differences: "GemTcl lacks it.",
      async run(args, context, session): Promise<string> {
        const options = readWordOptions(args, context, ["open"], ["port"]);
        const port = options.port === undefined ? undefined : parseInteger(options.port, "-port", 0, 65535);
        const page = await session.state(TclPanels).page(port);
        if ("open" in options && !page.openBrowser()) {
          context.warn("No browser was found; set BROWSER, or open the address.");
        }
        return page.url;
      },
    },
    ...xmlRpcCommands,
    xnmCommand,
    {
      name: "shift",
      usage: "variable",
      summary: "Removes the first element of the list in a variable, and gives it.",
      arity: [1, 1],
      async run([variable], context): Promise<string> {
        const list = await context.getVariable(variable);
        if (list === undefined) throw context.usageError(`can't read "${variable}": no such variable`);
        const [first = "", ...rest] = parseList(list);
        await context.setVariable(variable, rest);
        return first;
      },
    },
    {
      name: "head",
      usage: "list",
      summary: "Gives the first element of a list.",
      arity: [1, 1],
      run: ([list]) => parseList(list)[0],
    },
  ],
};
