/** The tab that shows MGED's view beside the tree of the database. Its controls run MGED's own commands. */
import { NamedDisplays } from "../../display/named_displays.ts";
import type { Session } from "../../host/session.ts";
import { ShownPaths } from "../../host/shown_paths.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { formatList } from "../../tcl/list.ts";
import { Panel } from "../panel.ts";
import { makeWidget, type Widget, type WidgetPlace } from "../widget.ts";
import { MOST_ROWS, type TreeRow, treeRows } from "./model_tree.ts";
import { TclPanels } from "./tcl_panels.ts";

const [DISPLAY, TREE, SEARCH, NOTE] = [".model_view", ".model_tree", ".model_search", ".model_note"];
const FRAME_MS = 30;

const BUTTONS: Record<string, string> = {
  Fit: "autoview",
  Oblique: "ae 35 25",
  Front: "ae 0 0",
  Left: "ae 90 0",
  Top: "ae 270 90",
  Shaded: "shaded_mode 2; foreach path [who] {draw -R -- $path}",
  Wire: "shaded_mode 0; foreach path [who] {draw -R -- $path}",
  Clear: "Z",
};

/** Runs a script with this tab's display as the current one, and leaves that as it was. */
const IN_VIEW = `script {set before [winset]; winset ${DISPLAY}; try $script finally {winset $before}}`;

class ModelTab implements Disposable {
  readonly panel = new Panel("View");
  readonly #session: Session;
  readonly #open = new Set<string>();
  #rows: TreeRow[] = [];
  /** All that the rows follow from, when they were last listed. */
  #listed = "";
  #timer: ReturnType<typeof setTimeout> | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(session: Session) {
    this.#session = session;
    const { panel } = this, { board } = session.state(TclPanels);
    panel.add(layout());
    panel.on("action", (name) => {
      const script = BUTTONS[name.replace(".model_", "")];
      if (script) board.press(formatList(["::apply", IN_VIEW, script]), panel, { quiet: true });
    });
    panel.on("widget", (name) => name === SEARCH && this.listSoon());
    panel.on("row", ({ row, part }) => {
      const { path, open, checked } = this.#rows[row];
      const script = formatList([checked === true ? "erase" : "draw", "--", path]);
      if (part === "checked") return void board.press(script, panel).then(() => this.list(true));
      this.#open[open ? "delete" : "add"](path);
      this.list(true);
    });
    session.onDatabaseSwitch(() => this.#follow());
    this.#follow();
  }

  listSoon(): void {
    this.#timer ??= setTimeout(() => (this.#timer = undefined, this.list(false)), FRAME_MS);
  }

  list(always: boolean): void {
    const [{ database }, search] = [this.#session, this.panel.get(SEARCH)];
    const drawn = database ? this.#session.state(ShownPaths).get() : [];
    const listed = JSON.stringify([database?.revision, drawn, search]);
    if (listed === this.#listed && !always) return;
    this.#listed = listed;
    const { selected } = this.panel.widget(TREE) as Widget & { kind: "table" };
    const chosen = selected.map((row) => this.#rows[row].path);
    const found = database ? treeRows(database, this.#open, drawn, search) : [];
    const rows = this.#rows = found.slice(0, MOST_ROWS);
    this.panel.update(TREE, {
      rows: rows.map(({ label }) => [label]),
      outline: rows.map(({ depth, open, checked }) => ({ depth, open, checked })),
      selected: [...rows.keys()].filter((row) => chosen.includes(rows[row].path)),
    });
    const note = !database
      ? "No database is open: use opendb FILE."
      : found.length > MOST_ROWS
      ? `Only ${MOST_ROWS} rows are listed: search for the rest.`
      : drawn.length === 0 && "Tick an object to draw it.";
    this.panel.update(NOTE, { value: note || "", visible: Boolean(note) });
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
    this.#stopWatching?.();
  }

  #follow(): void {
    this[Symbol.dispose]();
    [this.#timer, this.#listed] = [undefined, ""];
    this.#open.clear();
    this.#stopWatching = this.#session.database?.onChange(() => this.listSoon());
    this.listSoon();
  }
}

function layout(): Widget {
  const placed = (widget: Widget, place: WidgetPlace): Widget => ({ ...widget, place });
  const box = (name: string, vertical: boolean, children: Widget[]): Widget =>
    makeWidget(`.model_${name}`, { kind: "box", vertical, spacing: vertical ? 0 : 8, even: false }, children);
  const buttons = Object.keys(BUTTONS).map((value) => makeWidget(`.model_${value}`, { kind: "button", value }));
  const side = box("side", true, [
    makeWidget(SEARCH, { kind: "entry", value: "", editable: true, secret: false, hint: "Search" }),
    makeWidget(NOTE, { kind: "label", value: "", bold: false, align: 0 }),
    makeWidget(TREE, { kind: "table", headings: [], rows: [], selected: [], select: "one" }),
  ]);
  const view = box("main", true, [
    box("buttons", false, buttons),
    makeWidget(DISPLAY, { kind: "display", value: DISPLAY }),
  ]);
  return box("tab", false, [placed(side, { expand: [false, true], width: 260 }), view]);
}

/** Brings the tab to the front. Its display is attached the first time, and stays so when the tab is closed. */
export async function showModelTab(context: CommandContext, session: Session): Promise<void> {
  const [panels, displays] = [session.state(TclPanels), session.state(NamedDisplays)];
  const fresh = !displays.find(DISPLAY);
  if (fresh) await context.evaluate(`attach -n ${DISPLAY} offscreen`, { global: true });
  const tab = session.state(ModelTab), display = displays.get(DISPLAY);
  if (fresh) display.on("frame", () => tab.listSoon());
  tab.panel.showDisplay(DISPLAY, display);
  panels.board.add(tab.panel);
  await panels.reveal();
}
