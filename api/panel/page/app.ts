/// <reference lib="dom" />
import type { PanelLogEntry } from "../panel_board.ts";
import type { BoardState, FrameHeader, ServerMessage, TabState } from "../protocol.ts";
import { CONSOLE_ENTRIES, ConsoleView } from "./console_view.ts";
import { confirmAction, showDialog } from "./dialogs.ts";
import { commitTyping, el, field, iconButton, textButton, toast } from "./dom.ts";
import { chooseFile } from "./file_chooser.ts";
import { icon } from "./icons.ts";
import { Link, type LinkListener } from "./link.ts";
import { PanelView } from "./panel_view.ts";
import { TabStrip } from "./tab_strip.ts";
import { Tips } from "./tips.ts";

/** The token from the address, which is then kept out of the address bar but survives a reload. */
export function takeToken(): string {
  if (location.hash) sessionStorage.setItem("token", location.hash.slice(1));
  history.replaceState(null, "", "/");
  return sessionStorage.getItem("token") ?? "";
}

/** The bar above the console, which is dragged, or moved with the arrow keys, to resize it. */
export function consoleGrip(pane: HTMLElement): HTMLElement {
  const grip = el("div", { className: "grip", role: "separator", tabIndex: 0, ariaLabel: "Console height" });
  const resize = (height: number): void => {
    const percent = Math.round(Math.max(10, Math.min(85, 100 * height / innerHeight)));
    pane.style.height = `${percent}vh`;
    grip.ariaValueNow = `${percent}`;
  };
  grip.onpointerdown = ({ pointerId }) => grip.setPointerCapture(pointerId);
  grip.onpointermove = ({ pointerId, clientY }) => grip.hasPointerCapture(pointerId) && resize(innerHeight - clientY);
  grip.onkeydown = ({ key }) => resize(pane.offsetHeight + ({ ArrowUp: 40, ArrowDown: -40 }[key] ?? 0));
  resize(0.28 * innerHeight);
  return grip;
}

/** The whole page. */
export class App implements LinkListener {
  readonly #link = new Link(takeToken(), this);
  readonly #tips = new Tips();
  readonly #panels = new Map<number, PanelView>();
  readonly #console = new ConsoleView(this.#link, "%");
  readonly #tabs = new TabStrip("Panels", (index) => this.#link.tell("select", this.#state.tabs[index].id));
  readonly #stop = el(
    "button",
    { className: "stop", disabled: true, onclick: () => this.#link.tell("stop") },
    icon("stop"),
    "Stop",
  );
  readonly #hint = el("span", { className: "hint" });
  readonly #empty = el(
    "div",
    { className: "empty", hidden: true },
    icon("billet"),
    el("p", {}, "No panel is open."),
    el(
      "div",
      { className: "row" },
      textButton("New panel", () => this.#create(), "primary"),
      textButton("Open…", () => this.#open()),
      textButton("View the model", () => this.#link.tell("enter", "gemtcl_view")),
    ),
  );
  readonly #main = el("main", {}, this.#empty);
  readonly #notice = el(
    "div",
    { className: "notice row", role: "status", hidden: true },
    el("span"),
    textButton("Find it…", () => this.#findGlade()),
  );
  readonly #tabActions = [
    iconButton("save", "Save (Ctrl+S)", () => this.#save(false)),
    iconButton("copy", "Save as", () => this.#save(true)),
    iconButton("preferences", "Name and Glade file", () => this.#configure()),
    iconButton("close", "Close this panel", () => this.#link.tell("close", this.#current!.id)),
  ];
  #state: BoardState = { tabs: [], busy: false, tips: {} };
  #log: PanelLogEntry[] = [];

  start(): void {
    const brand = el("h1", {}, icon("billet"), "Billet");
    const actions = [
      iconButton("add", "New panel", () => this.#create()),
      iconButton("open", "Open (Ctrl+O)", () => this.#open()),
    ];
    const header = el(
      "header",
      {},
      brand,
      this.#tabs.element,
      el("span", { className: "spacer" }),
      ...actions,
      ...this.#tabActions,
    );
    const bar = el(
      "div",
      { className: "bar" },
      el("h2", {}, "Tcl console"),
      this.#hint,
      el("span", { className: "spacer" }),
      this.#stop,
    );
    const pane = el("aside", {}, bar, this.#console.element);
    document.body.append(header, this.#notice, this.#main, consoleGrip(pane), pane);
    document.onkeydown = (event) => this.#shortcut(event);
  }

  receive(message: ServerMessage): void {
    if (message.type === "board") this.#showBoard(message.state);
    if (message.type === "layout") this.#panel(message.panel).layOut(message.buttons, message.widgets);
    if (message.type === "widget") this.#panel(message.panel).update(message.widget);
    if (message.type === "question") {
      confirmAction(message.question).then((agreed) => this.#link.tell("answer", message.id, agreed));
    }
    if (message.type !== "log" && message.type !== "clear") return;
    this.#log = message.type === "log" ? [...this.#log, ...message.entries].slice(-CONSOLE_ENTRIES) : [];
    const consoles = [this.#console, ...[...this.#panels.values()].flatMap((panel) => panel.consoles)];
    for (const view of consoles) message.type === "log" ? view.append(message.entries) : view.clear();
  }

  frame({ panel, name }: FrameHeader, image: ImageData): void {
    this.#panels.get(panel)?.views.get(name)?.paint?.(image);
  }

  lost(wasOpen: boolean): void {
    const message = wasOpen
      ? "The connection has ended. Reload the page if Billet is still running."
      : "Billet did not let this page in. Open the address that it printed, with its token.";
    document.body.prepend(el("div", { className: "banner", role: "alert" }, message));
    this.#main.inert = this.#stop.disabled = true;
    // Pasting that address changes only the fragment, which loads nothing.
    addEventListener("hashchange", () => location.reload());
  }

  get #current(): TabState | undefined {
    return this.#state.tabs.find(({ id }) => id === this.#state.current);
  }

  #panel(id: number): PanelView {
    if (!this.#panels.has(id)) {
      const view = new PanelView(this.#link, id, (prompt) => {
        const extra = new ConsoleView(this.#link, prompt);
        extra.append(this.#log);
        return extra;
      });
      this.#panels.set(id, view);
      this.#main.append(view.element);
    }
    return this.#panels.get(id)!;
  }

  #showBoard(state: BoardState): void {
    const { tabs, current, busy, tips } = this.#state = state;
    for (const [id, { element }] of this.#panels) {
      const tab = tabs.find((each) => each.id === id);
      Object.assign(element, { hidden: id !== current, ariaLabel: tab?.name });
      if (!tab && this.#panels.delete(id)) element.remove();
    }
    this.#tabs.show(
      tabs.map(({ name, unsaved }) => unsaved ? `${name} •` : name),
      tabs.findIndex(({ id }) => id === current),
    );
    this.#empty.hidden = tabs.length > 0;
    this.#notice.hidden = !this.#current?.lacksGlade;
    this.#notice.firstChild!.textContent =
      `The Glade file ${this.#current?.gladeFile} cannot be read. The scripts and inputs are kept.`;
    this.#stop.disabled = !busy;
    for (const action of this.#tabActions) action.disabled = current === undefined;
    this.#hint.textContent = current === undefined ? "" : "Right-click a control, or press F2, to edit its script";
    this.#tips.show(tips);
    document.title = this.#current ? `${this.#current.name} – Billet` : "Billet";
  }

  #shortcut(event: KeyboardEvent): void {
    const actions: Record<string, () => unknown> = {
      s: () => this.#save(false),
      o: () => this.#open(),
      ".": () => this.#link.tell("stop"),
      "`": () => this.#console.input.focus(),
    };
    if (!(event.ctrlKey || event.metaKey) || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    if (event.key === "." || !document.querySelector("dialog[open]")) actions[event.key]();
  }

  #create(): void {
    this.#link.tell("create");
  }

  async #open(): Promise<void> {
    commitTyping();
    await chooseFile(this.#link, {
      title: "Open a panel",
      start: this.#current?.path ?? "",
      mode: "open",
      pattern: /\.(gtf|glade|ui)$/i,
      use: (path) => this.#link.tell("open", path),
    });
  }

  async #save(asNew: boolean): Promise<void> {
    const tab = this.#current;
    if (!tab) return;
    commitTyping();
    const use = async (path: string): Promise<boolean> =>
      await this.#link.tell("save", tab.id, path) && (toast(`Saved ${path}`, "note"), true);
    if (tab.path && !asNew) return void await use(tab.path);
    const beside = tab.gladeFile?.replace(/[^\\/]*$/, "") ?? "";
    const start = tab.path ?? `${beside}${tab.name.toLowerCase().replace(/[^\p{L}\d]+/gu, "-")}.gtf`;
    await chooseFile(this.#link, { title: "Save the panel", start, mode: "save", pattern: /\.gtf$/i, use });
  }

  #chooseGlade(start: string, use?: (path: string) => Promise<boolean>): Promise<string | undefined> {
    return chooseFile(this.#link, {
      title: "Choose a Glade file",
      start,
      mode: "open",
      pattern: /\.(glade|ui|xml)$/i,
      use,
    });
  }

  async #findGlade(): Promise<void> {
    const { id, name, path = "" } = this.#current!;
    await this.#chooseGlade(path, (glade) => this.#link.tell("configure", id, name, glade));
  }

  async #configure(): Promise<void> {
    const tab = this.#current!;
    const name = el("input", { value: tab.name, required: true });
    const glade = el("input", { value: tab.gladeFile ?? "", placeholder: "None: a box of buttons", spellcheck: false });
    const browse = textButton("Browse…", async () => {
      glade.value = await this.#chooseGlade(glade.value || (tab.path ?? "")) ?? glade.value;
    });
    await showDialog({
      title: "Panel",
      body: [
        field("Name", name),
        field("Glade file", glade, browse),
        el("p", { className: "hint" }, "Apply reads the Glade file again."),
      ],
      accept: "Apply",
      guarded: [name, glade],
      onAccept: () => this.#link.tell("configure", tab.id, name.value, glade.value),
    });
  }
}
