import { BilletError } from "../../ffi/billet_error.ts";
import { listFolder } from "./files.ts";
import { Panel } from "./panel.ts";
import type { PanelBoard } from "./panel_board.ts";
import type { Requests } from "./protocol.ts";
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
  /** The page need not be told of this widget's change, since it made it. */
  alreadyShown(panel: Panel, name: string): void;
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
  return {
    enter: (command) => void board.enter(String(command)),
    history: () => board.history,
    stop: () => board.stop(),
    list: listFolder,
    create: () => void board.add(new Panel()),
    open: async (path) => void await board.load(path),
    select: (id) => void (board.current = panelOf(id)),
    close: (id) => board.remove(panelOf(id)),
    save: (id, path) => panelOf(id).save(path),
    async configure(id, name, gladeFile) {
      const panel = panelOf(id);
      if (gladeFile || panel.gladeFile) await panel.loadGlade(gladeFile || undefined);
      for (const warning of panel.warnings) board.print(`${name}: ${warning}\n`, "error");
      panel.name = name;
    },
    setButtons: (id, buttons) => void (panelOf(id).buttons = buttons),
    run: (id, script) => void board.press(String(script), panelOf(id)),
    getScript: (id, name) => panelOf(id).scripts.get(name) ?? "",
    setScript: (id, name, script) => panelOf(id).setScript(name, script),
    setValue(id, name, value) {
      const panel = panelOf(id);
      try {
        panel.set(name, value);
      } catch (error) {
        // The page goes back to the value that stands.
        panel.update(name, {});
        throw error;
      }
      const widget = panel.widget(name);
      if ("value" in widget && String(widget.value) === value) page.alreadyShown(panel, name);
    },
    selectRows(id, name, rows) {
      const table = panelOf(id).widget(name);
      if (table.kind === "table") panelOf(id).update(name, { selected: rows.filter((row) => row in table.rows) });
    },
    activate(id, name) {
      // A press may cross the message that disables its button.
      const barred = [...walk(panelOf(id).widgets)].filter((widget) => !widget.sensitive);
      if (![...walk(barred)].some((widget) => widget.name === name)) panelOf(id).activate(name);
    },
    displayInput(id, name, input) {
      const display = panelOf(id).displays.get(name);
      if (display && !display.closed) display.inject(input);
    },
    displaySize(id, name, width, height) {
      const display = panelOf(id).displays.get(name);
      if (display && !display.closed && !display.visible) display.resize(width, height);
    },
    frameShown: page.frameShown,
    caughtUp: page.caughtUp,
  };
}
