/** Tcl3D's windows of its own, as tabs of the panel page. */
import type { Session, SessionCommand } from "../../host/session.ts";
import { Panel } from "../../panel/panel.ts";
import { TclPanels } from "../../panel/tcl/tcl_panels.ts";
import { makeWidget } from "../../panel/widget.ts";
import { command } from "../../tcl/declare.ts";
import { formatList, parseList } from "../../tcl/list.ts";
import { addScrolledWidget } from "../widgets.ts";

const [ABOUT, ABOUT_TCL] = [".tcl3dLogoPoSoft", ".tcl3dLogoTcl"];
const SPLASH_MS = 1000;

/** Gives each of some packages with its version, which loads it. */
const VERSIONS = `names {lmap name $names {
  if {[catch {package require $name} version]} {list $name "not available"} else {list $name $version}
}}`;

/** Closes the tab that has only the widget `name`. */
function closeTab(session: Session, name: string): void {
  const panels = session.state(TclPanels), former = panels.find(name);
  if (former?.widgets.length === 1 && !former.gladeFile) panels.board.remove(former);
}

/** Shows a tab in place of any that has the widget `name`. */
function showTab(session: Session, panel: Panel, name: string): Promise<void> {
  closeTab(session, name);
  session.state(TclPanels).board.add(panel);
  return session.state(TclPanels).reveal();
}

function tablePanel(tab: string, name: string, title: string, headings: string[], rows: string[][]): Panel {
  const panel = new Panel(tab);
  addScrolledWidget(panel, "table", name, { title });
  panel.update(name, { headings, rows, select: "none" });
  return panel;
}

export const tabCommands: SessionCommand[] = [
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
      const rows = parseList(await context.evaluate("tcl3dGetPackageInfo")).map((row) => parseList(row))
        .map((row) => row.with(1, row[1] === "1" ? "yes" : "no"));
      const [name, headings] = [".tcl3dPackageInfo", ["Package", "Available", "Version", "Library"]];
      await showTab(session, tablePanel("Packages", name, "Tcl3D packages", headings, rows), name);
    },
  }),
  command("tcl3dLogoShowPoSoft version copyright withdrawWin", {
    summary: "Shows two lines as a tab called About. With a window's name, it closes after a second.",
    differences: "There is no logo, and no window is withdrawn. That brief kind is printed if no page is being served.",
    async run([version, copyright, window], context, session): Promise<void> {
      const [panels, panel, value] = [session.state(TclPanels), new Panel("About"), `${version}\n${copyright}`];
      if (window !== "" && !panels.served) return context.warn(value);
      panel.add(makeWidget(ABOUT, { kind: "label", value, bold: false, align: 0.5 }));
      await showTab(session, panel, ABOUT);
      if (window !== "") Deno.unrefTimer(setTimeout(() => panels.board.remove(panel), SPLASH_MS));
    },
  }),
  command("tcl3dLogoDestroyPoSoft", { summary: "Closes that tab.", run: (_, __, session) => closeTab(session, ABOUT) }),
  command("tcl3dLogoShowTcl [package…]", {
    summary: "Shows the versions of Tcl and of some packages as a tab.",
    differences: "There is no logo.",
    async run(names, context, session): Promise<void> {
      const listed = await context.evaluate(formatList(["::apply", VERSIONS, ["Tcl", ...names]]));
      const rows = parseList(listed).map((row) => parseList(row));
      await showTab(session, tablePanel("About Tcl", ABOUT_TCL, "", ["Package", "Version"], rows), ABOUT_TCL);
    },
  }),
  command("tcl3dLogoDestroyTcl [w] [img]", {
    summary: "Closes that tab.",
    run: (_, __, session) => closeTab(session, ABOUT_TCL),
  }),
];
