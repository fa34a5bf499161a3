import { Console } from "../../host/console.ts";
import type { Session } from "../../host/session.ts";
import { formatList } from "../../tcl/list.ts";
import type { Panel } from "../panel.ts";
import { PanelBoard, type PanelRunner, type PanelRunOptions } from "../panel_board.ts";
import type { WidgetSignal } from "../widget.ts";
import { BackgroundWork } from "./background_work.ts";
import { ScriptQueue } from "./script_queue.ts";

/** A handler must be a procedure, since a name meant for C, such as `exit`, may by chance be that of a command. */
const CALL_HANDLER = `{handler widget} {
  if {[info procs ::$handler] ne [list ::$handler]} {error "$widget has no script, and there is no procedure $handler"}
  if {[info args ::$handler] eq ""} {tailcall ::$handler} else {tailcall ::$handler $widget}
}`;

const GTK_HANDLERS = new Map([["gtk_widget_show", "gemtcl_widget_show"], ["gtk_widget_hide", "gemtcl_widget_hide"]]);

/** A board whose scripts run in a shell's Tcl. */
export class TclRunner implements PanelRunner, Disposable {
  readonly board: PanelBoard = new PanelBoard(this);
  readonly queue: ScriptQueue;
  readonly #session: Session;
  #background: BackgroundWork | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.queue = new ScriptQueue(session.tcl);
  }

  /** There is a page. From now on its console gets the shell's output, and its Stop button follows Tcl. */
  connect(): void {
    const [{ tcl }, { board }] = [this.#session, this];
    tcl.watchOutput((text, stream) => board.print(text, stream === "stderr" ? "error" : "output"));
    this.#background = new BackgroundWork(tcl, (busy) => board.background = busy);
  }

  async run(script: string, panel: Panel | undefined, options: PanelRunOptions = {}): Promise<string> {
    const started = performance.now();
    let succeeded = false;
    try {
      const result = await this.queue.run(script, panel, options);
      succeeded = true;
      return result;
    } finally {
      this.#background?.look();
      const console = this.#session.state(Console);
      if (options.typed) console.remember(script);
      if (options.typed) console.journal?.record(script, succeeded, started);
    }
  }

  stop(): void {
    this.queue.dropWaiting();
    if (!this.#background) return this.#session.tcl.interrupt();
    this.queue.pauseFor(
      this.#background.stop().then((timers) => {
        if (timers > 0) this.board.print(`stopped ${timers} after script${timers > 1 ? "s" : ""}\n`, "error");
      }),
    );
  }

  scriptOf({ handler, subject }: WidgetSignal): string {
    const known = GTK_HANDLERS.get(handler);
    return formatList(known ? [known, subject] : ["::apply", CALL_HANDLER, handler, subject]);
  }

  warn(line: string): void {
    if (!this.#background) this.board.print(`${line}\n`, "error");
    this.#session.tcl.warn(line);
  }

  [Symbol.dispose](): void {
    this.queue.dropWaiting();
    this.#background?.[Symbol.dispose]();
  }
}
