import { messageOf } from "../../ffi/billet_error.ts";
import type { DisplaySizes } from "./display_sizes.ts";
import { FrameSender } from "./frame_sender.ts";
import type { Panel } from "./panel.ts";
import { KEPT_ENTRIES, type PanelBoard, type PanelLogEntry } from "./panel_board.ts";
import { MAX_REQUEST_BYTES } from "./access.ts";
import { pageRequests, type RequestHandlers } from "./page_requests.ts";
import type { BoardState, PageMessage, Question, ServerMessage } from "./protocol.ts";

/** Changes are gathered for this long, and until the page has drawn the last ones, so that a loop cannot flood it. */
const FLUSH_MS = 15;

/** The page counts on seeing what these have done by the time that they are answered. */
const AWAITED: PageMessage["method"][] = ["editButton", "save", "configure"];

/** A panel, and what the page has not yet been told of it. */
interface Watch {
  id: number;
  layout: boolean;
  widgets: Set<string>;
  stop: () => void;
}

/** Keeps one open page in step with a board, and does what the page asks. */
export class PageConnection {
  readonly #board: PanelBoard;
  readonly #socket: WebSocket;
  readonly #watches = new Map<Panel, Watch>();
  readonly #frames: FrameSender;
  readonly #handlers: RequestHandlers;
  readonly #stops: (() => void)[];
  readonly #entries: PanelLogEntry[];
  readonly #questions = new Map<number, (agreed: boolean) => void>();
  #changed = false;
  #pageBehind = false;
  #sentState = "";
  #lastId = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #closed = false;

  /** `socket` must be open. */
  constructor(board: PanelBoard, socket: WebSocket, sizes: DisplaySizes) {
    this.#board = board;
    this.#socket = socket;
    this.#frames = new FrameSender((bytes) => this.#send(bytes));
    this.#handlers = pageRequests(board, {
      panel: (id) => [...this.#watches].find(([, watch]) => watch.id === id)?.[0],
      unechoed: (panel, name, change) => {
        const { widgets } = this.#watches.get(panel)!, owed = widgets.has(name);
        if (change() && !owed) widgets.delete(name);
      },
      confirm: (question) => this.#ask(question),
      answer: (id, agreed) => {
        this.#questions.get(id)?.(agreed);
        this.#questions.delete(id);
      },
      resize: (display, width, height) => sizes.wish(this, display, width, height),
      frameShown: () => this.#frames.shown(),
      caughtUp: () => {
        this.#pageBehind = false;
        if (this.#changed) this.#schedule();
      },
    });
    this.#entries = [...board.log];
    this.#stops = [
      board.on("change", () => this.#schedule()),
      board.on("log", (entry) => this.#log(entry)),
      board.on("clear", () => (this.#entries.length = 0, this.#post({ type: "clear" }))),
      () => sizes.forget(this),
      () => this.#questions.forEach((answer) => answer(false)),
    ];
    socket.onmessage = ({ data }) => this.#receive(data);
    this.#flush();
  }

  /** Sends what is waiting, and hangs up. */
  close(): void {
    if (this.#closed) return;
    this.#flush();
    this.#closed = true;
    clearTimeout(this.#timer);
    for (const stop of [...this.#stops, ...[...this.#watches.values()].map((watch) => watch.stop)]) stop();
    this.#frames.follow([]);
    this.#socket.close();
  }

  async #receive(data: unknown): Promise<void> {
    const message = typeof data === "string" && data.length <= MAX_REQUEST_BYTES ? parseMessage(data) : undefined;
    if (!message || !Object.hasOwn(this.#handlers, message.method)) return this.close();
    const { id, method, args } = message;
    try {
      const value: unknown = await Reflect.apply(this.#handlers[method], undefined, args);
      if (AWAITED.includes(method)) this.#flush();
      this.#post({ type: "reply", id, value });
    } catch (error) {
      this.#post({ type: "reply", id, error: messageOf(error) });
    }
  }

  #ask(question: Question): Promise<boolean> {
    const id = ++this.#lastId;
    this.#post({ type: "question", id, question });
    return new Promise((resolve) => this.#closed ? resolve(false) : this.#questions.set(id, resolve));
  }

  #log(entry: PanelLogEntry): void {
    if (this.#entries.push(entry) > 2 * KEPT_ENTRIES) this.#entries.splice(0, KEPT_ENTRIES);
    this.#schedule();
  }

  #schedule(): void {
    this.#changed = true;
    if (this.#closed || this.#pageBehind) return;
    this.#timer ??= setTimeout(() => {
      [this.#timer, this.#changed, this.#pageBehind] = [undefined, false, true];
      this.#flush();
      this.#post({ type: "sync" });
    }, FLUSH_MS);
  }

  #flush(): void {
    if (this.#closed) return;
    const panels = this.#board.panels;
    for (const [panel, watch] of this.#watches) {
      if (!panels.includes(panel) && this.#watches.delete(panel)) watch.stop();
    }
    for (const panel of panels) this.#flushPanel(panel, this.#watches.get(panel) ?? this.#watch(panel));
    const state = JSON.stringify({ type: "board", state: this.#state() } satisfies ServerMessage);
    if (state !== this.#sentState) this.#send(this.#sentState = state);
    if (this.#entries.length > 0) this.#post({ type: "log", entries: this.#entries.splice(0).slice(-KEPT_ENTRIES) });
    const { current } = this.#board;
    const id = current && this.#watches.get(current)!.id;
    this.#frames.follow([...current?.displays ?? []].map(([name, display]) => ({ panel: id!, name, display })));
  }

  #flushPanel(panel: Panel, watch: Watch): void {
    if (watch.layout) {
      this.#post({ type: "layout", panel: watch.id, buttons: panel.buttons, widgets: panel.widgets });
      this.#frames.follow([]);
    } else {
      for (const name of watch.widgets) {
        this.#post({ type: "widget", panel: watch.id, widget: { ...panel.widget(name), children: [] } });
      }
    }
    watch.layout = false;
    watch.widgets.clear();
  }

  #watch(panel: Panel): Watch {
    const stops = [
      panel.on("details", () => this.#schedule()),
      panel.on("layout", () => (watch.layout = true, this.#schedule())),
      panel.on("widget", (name) => (watch.widgets.add(name), this.#schedule())),
    ];
    const watch: Watch = {
      id: ++this.#lastId,
      layout: true,
      widgets: new Set(),
      stop: () => stops.forEach((stop) => stop()),
    };
    this.#watches.set(panel, watch);
    return watch;
  }

  #state(): BoardState {
    const { panels, current, busy, tips } = this.#board;
    const tabs = panels.map((panel) => {
      const { name, unsaved, path, gladeFile } = panel;
      const lacksGlade = gladeFile !== undefined && panel.widgets.length === 0 && panel.warnings.length > 0;
      return { id: this.#watches.get(panel)!.id, name, unsaved, path, gladeFile, lacksGlade };
    });
    return { tabs, current: current && this.#watches.get(current)?.id, busy, tips };
  }

  #post(message: ServerMessage): void {
    this.#send(JSON.stringify(message));
  }

  #send(data: string | Uint8Array): void {
    if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(data);
  }
}

function parseMessage(text: string): PageMessage | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
