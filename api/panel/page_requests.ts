import { BilletError } from "../../ffi/billet_error.ts";
import type { DisplayManager } from "../../webgpu/display_manager.ts";
import { formatList } from "../tcl/list.ts";
import { interpretPath, listFolder } from "./choosing.ts";
import { type Confirm, editButton, editScript, mayDiscard, openPanel, savePanel } from "./guarded_edits.ts";
import { Panel } from "./panel.ts";
import type { PanelBoard } from "./panel_board.ts";
import type { Requests } from "./protocol.ts";
import { editedByUser } from "./unsaved_work.ts";
import { walk } from "./widget.ts";

/** A handler for each request of the page. */
export type RequestHandlers = {
  [Name in keyof Requests]: (
    ...args: Parameters<Requests[Name]>
  ) => ReturnType<Requests[Name]> | Promise<ReturnType<Requests[Name]>>;
};

/** What handlers need to know of the one page that they serve. */
export interface PageView {
  panel(id: number): Panel | undefined;
  /** Changes a widget. If `change` gives true, the page already shows the outcome and need not be told. */
  unechoed(panel: Panel, name: string, change: () => boolean): void;
  confirm: Confirm;
  answer(question: number, agreed: boolean): void;
  resize(display: DisplayManager, width: number, height: number): void;
  frameShown(): void;
  caughtUp(): void;
}

/** Makes the handlers. Those that start a script answer at once, and the console gets its outcome. */
export function pageRequests(board: PanelBoard, page: PageView): RequestHandlers {
  const panelOf = (id: number): Panel => {
    const panel = page.panel(id);
    if (!panel) throw new BilletError("closed", "that panel has been closed");
    return panel;
  };
  const toEdit = (id: number): Panel => (editedByUser.add(panelOf(id)), panelOf(id));
  const activate = (panel: Panel, name: string, repeat: boolean): void => {
    // A press may cross the message that disables its button.
    const barred = [...walk(panel.widgets)].filter((widget) => !widget.sensitive);
    if (![...walk(barred)].some((widget) => widget.name === name)) board.activate(panel, name, { repeat });
  };
  return {
    async enter(command) {
      const exits = /^\s*(exit|q|quit)(\s+\d+)?\s*$/.test(command);
      if (exits && !await mayDiscard(board.panels.filter(({ modified }) => modified), "Exit", page.confirm)) return;
      if (exits) board.panels.forEach((panel) => editedByUser.delete(panel));
      board.enter(String(command));
    },
    history: () => board.history,
    clear: () => board.clear(),
    stop: () => board.stop(),
    answer: page.answer,
    list: listFolder,
    interpret: interpretPath,
    create: () => void board.add(new Panel()),
    open: (path) => openPanel(board, path, page.confirm),
    select: (id) => void (board.current = panelOf(id)),
    async close(id) {
      const panel = panelOf(id);
      if (await mayDiscard([panel], "Close", page.confirm)) board.remove(panel);
    },
    save: (id, path) => savePanel(panelOf(id), path, page.confirm),
    async configure(id, name, gladeFile) {
      const panel = toEdit(id);
      panel.name = name;
      if (gladeFile || panel.gladeFile) await panel.loadGlade(gladeFile || undefined);
      board.report(panel);
    },
    editButton: (id, edit) => editButton(toEdit(id), edit, page.confirm),
    run: (id, script, repeat) => void board.press(String(script), panelOf(id), { repeat }),
    getScript: (id, name) => panelOf(id).scripts.get(name) ?? "",
    setScript: (id, name, script, former) => editScript(toEdit(id), name, [former, script], page.confirm),
    setValue(id, name, value, typing) {
      const panel = panelOf(id), widget = panel.widget(name);
      page.unechoed(panel, name, () => {
        // If the value is refused, the page goes back to the one that stands.
        panel.update(name, {});
        panel.input(name, value);
        return "value" in widget && String(widget.value) === value;
      });
      if (typing) panel.signal(name, "typing");
      else activate(panel, name, false);
    },
    selectRows(id, name, rows) {
      const table = panelOf(id).widget(name);
      if (table.kind !== "table") return;
      panelOf(id).update(name, { selected: rows.filter((row) => row in table.rows) });
      activate(panelOf(id), name, false);
    },
    toggleRow: (id, name, row, part) => panelOf(id).toggleRow(name, row, part),
    openRow: (id, name) => panelOf(id).signal(name, "opening"),
    activate: (id, name, repeat) => activate(panelOf(id), name, repeat),
    fillDisplay(id, name) {
      const panel = panelOf(id);
      const script = panel.scripts.get(name) ?? `${formatList(["gemtcl_set", name])} [attach offscreen]`;
      board.press(script, panel, { quiet: true, repeat: true });
    },
    displayInput(id, name, input) {
      const display = panelOf(id).displays.get(name);
      if (display && !display.closed) display.inject(input);
    },
    displaySize(id, name, width, height) {
      const display = panelOf(id).displays.get(name);
      if (display) page.resize(display, width, height);
    },
    frameShown: page.frameShown,
    caughtUp: page.caughtUp,
  };
}
