import { BilletError } from "../../../ffi/billet_error.ts";
import type { Session } from "../../host/session.ts";
import type { TclHost } from "../../tcl/command.ts";
import type { Panel } from "../panel.ts";
import type { PanelBoard } from "../panel_board.ts";
import { type PanelServer, servePanels } from "../services.ts";
import { saveCopies } from "../unsaved_work.ts";
import type { ScriptQueue } from "./script_queue.ts";
import { TclRunner } from "./tcl_runner.ts";

/** The panels of one shell, and their page: `session.state(TclPanels)`. */
export class TclPanels implements AsyncDisposable {
  readonly queue: ScriptQueue;
  readonly board: PanelBoard;
  /** By the path of a file, what to run whenever the user opens it again. */
  readonly onReopen: Map<string | undefined, string> = new Map();
  readonly #tcl: TclHost;
  readonly #runner: TclRunner;
  readonly #keepsWork: boolean;
  #page: PanelServer | undefined;

  constructor(session: Session) {
    [this.#tcl, this.#keepsWork] = [session.tcl, session.keepsUnsavedWork];
    this.#runner = new TclRunner(session);
    [this.queue, this.board] = [this.#runner.queue, this.#runner.board];
    this.board.on("load", (panel) => {
      const script = this.onReopen.get(panel.path ?? panel.gladeFile);
      if (script) this.board.press(script, panel, { quiet: true });
    });
  }

  /** Whether there is a page. */
  get served(): boolean {
    return this.#page !== undefined;
  }

  /** The panel that has a widget: that of the running script, or else the one in front, or else any. */
  find(name: string): Panel | undefined {
    const { panels, current } = this.board;
    return [this.queue.panel, current, ...panels].find((panel) => panel?.has(name) && panels.includes(panel));
  }

  /** As `find`, but throws if there is none. */
  owner(name: string): Panel {
    const panel = this.find(name);
    if (panel) return panel;
    const advice = this.board.panels.length === 0 ? "; load a panel with gemtcl_load" : "";
    throw new BilletError("not-found", `no panel has a widget "${name}"${advice}`);
  }

  /** The page's server, which starts now unless it has. */
  async page(port?: number): Promise<PanelServer> {
    if (!this.#page) {
      this.#page = await servePanels(this.board, { port });
      this.#runner.connect();
    }
    if (port && port !== this.#page.port) {
      throw new BilletError("state", `the page is already on port ${this.#page.port}`);
    }
    return this.#page;
  }

  /** A script has made something to look at. If there is no page yet, starts one and says where. */
  async reveal(): Promise<void> {
    if (this.#page) return;
    const page = await this.page();
    this.#tcl.warn(`Panels are at ${page.url}`);
    if (Deno.stderr.isTerminal()) page.openBrowser();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#runner[Symbol.dispose]();
    for (const line of this.#keepsWork ? await saveCopies(this.board.panels) : []) this.#tcl.warn(line);
    await this.#page?.close();
  }
}
