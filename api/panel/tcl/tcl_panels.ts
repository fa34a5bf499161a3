import { BilletError } from "../../../ffi/billet_error.ts";
import type { Session } from "../../host/session.ts";
import type { TclHost } from "../../tcl/command.ts";
import type { Panel } from "../panel.ts";
import { PanelBoard } from "../panel_board.ts";
import { type PanelServer, servePanels } from "../services.ts";
import { ScriptQueue } from "./script_queue.ts";

/** The panels of one shell, and their page: `session.state(TclPanels)`. */
export class TclPanels implements AsyncDisposable {
  readonly queue: ScriptQueue;
  readonly board: PanelBoard;
  readonly #tcl: TclHost;
  #page: PanelServer | undefined;

  constructor({ tcl }: Session) {
    this.#tcl = tcl;
    this.queue = new ScriptQueue(tcl);
    this.board = new PanelBoard(this.queue);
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

  /** The page's server, which starts now unless it has. From then on the page's console gets the shell's output. */
  async page(port?: number): Promise<PanelServer> {
    if (!this.#page) {
      this.#page = await servePanels(this.board, { port });
      this.#tcl.watchOutput((text, stream) => this.board.print(text, stream === "stderr" ? "error" : "output"));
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
    this.queue.dropWaiting();
    await this.#page?.close();
  }
}
