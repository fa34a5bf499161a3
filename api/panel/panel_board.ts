import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import { ControlScripts } from "./control_scripts.ts";
import { PanelEmitter } from "./emitter.ts";
import { Panel } from "./panel.ts";
import type { WidgetSignal } from "./widget.ts";

/** How a script came to be run. */
export interface PanelRunOptions {
  /** It was typed at the console. */
  typed?: boolean;
  /** It is the second press of a double click, which must not run inside the first. */
  repeat?: boolean;
  /** Is called when its turn has come. */
  onStart?(): void;
}

/** What runs the scripts of a board. */
export interface PanelRunner {
  /** Runs a script of `panel`, or of the console. It is called again while one runs if the user presses more. */
  run(script: string, panel: Panel | undefined, options?: PanelRunOptions): Promise<string>;
  /** Ends the scripts that are running or waiting. */
  stop?(): void;
  /** The script that calls the handler of a Glade file's signal. Without this, signals run nothing. */
  scriptOf?(signal: WidgetSignal): string;
  /** Tells the user what is amiss in a panel's files, in place of the board's console. */
  warn?(line: string): void;
}

/** A piece of the console's text. */
export interface PanelLogEntry {
  /** `input` is a command, `result` its value, and `output` anything printed. */
  kind: "input" | "result" | "output" | "error";
  /** With its line ends. */
  text: string;
}

/** How tool tips look, and one that a script has put up. */
export interface PanelTips {
  /** A CSS colour. */
  background?: string;
  /** A CSS colour. */
  foreground?: string;
  /** A tip at a place on the page, in pixels. */
  shown?: { x: number; y: number; text: string };
}

/** The events of a board, and what their listeners receive. */
export interface PanelBoardEvents {
  /** The tabs, the current tab, the history, the tips or `busy` have changed. */
  change: void;
  /** Text has been added to the console. */
  log: PanelLogEntry;
  /** The console has been cleared. */
  clear: void;
  /** A panel has been opened from a file. */
  load: Panel;
  /** A script is about to run that the user typed or pressed. */
  command: string;
}

/** How many pieces of its text the console keeps. */
export const KEPT_ENTRIES = 2000;
const KEPT_CHARACTERS = 100_000;
const KEPT_HISTORY = 500;

/** All that a panel page shows: tabs of panels, and a console. */
export class PanelBoard extends PanelEmitter<PanelBoardEvents> {
  readonly #runner: PanelRunner | undefined;
  /** Each with the functions that stop listening to it. */
  readonly #panels = new Map<Panel, { scripts: ControlScripts; stops: (() => void)[] }>();
  /** By the path of a closed tab's file, the tab, if it showed a display. */
  readonly #closed = new Map<string | undefined, Panel>();
  readonly #log: PanelLogEntry[] = [];
  readonly #history: string[] = [];
  #current: Panel | undefined;
  #tips: PanelTips = {};
  #running = 0;
  #background = false;

  /** Makes an empty board. With no `runner`, scripts fail, and programs listen to their panels' `action` instead. */
  constructor(runner?: PanelRunner) {
    super();
    this.#runner = runner;
  }

  /** The tabs, in order. */
  get panels(): Panel[] {
    return [...this.#panels.keys()];
  }

  /** The tab in front. */
  get current(): Panel | undefined {
    return this.#current;
  }
  set current(panel: Panel | undefined) {
    if (panel && !this.#panels.has(panel)) throw new BilletError("not-found", `"${panel.name}" is not on the board`);
    this.#current = panel;
    this.emit("change", undefined);
  }

  /** Whether a script is running or waiting. */
  get busy(): boolean {
    return this.#running > 0 || this.#background;
  }

  /** Whether the runner has work that the board did not give it, such as timers. It keeps the board `busy`. */
  get background(): boolean {
    return this.#background;
  }
  set background(background: boolean) {
    if (background === this.#background) return;
    this.#background = background;
    this.emit("change", undefined);
  }

  /** The latest text of the console. */
  get log(): readonly PanelLogEntry[] {
    return this.#log.slice(-KEPT_ENTRIES);
  }

  /** The latest commands typed, oldest first. */
  get history(): readonly string[] {
    return this.#history;
  }

  /** The tool tips. Assign a new object to change them. */
  get tips(): Readonly<PanelTips> {
    return this.#tips;
  }
  set tips(tips: PanelTips) {
    this.#tips = tips;
    this.emit("change", undefined);
  }

  /** Adds a tab and brings it to the front. */
  add(panel: Panel): Panel {
    if (!this.#panels.has(panel)) this.#listenTo(panel);
    return this.current = panel;
  }

  /** Opens a file as a tab, in place of an unmodified tab of the same file, and with the displays that it had. */
  async load(path: string): Promise<Panel> {
    const panel = await Panel.open(path);
    const former = this.panels.find((other) => panel.path && other.path === panel.path && !other.modified);
    if (former) this.remove(former);
    const file = panel.path ?? panel.gladeFile;
    const twin = this.panels.findLast((other) => (other.path ?? other.gladeFile) === file) ?? this.#closed.get(file);
    for (const [name, display] of twin?.displays ?? []) {
      if (display.closed || !panel.has(name) || panel.widget(name).kind !== "display") continue;
      panel.showDisplay(name, display);
      panel.set(name, twin!.get(name));
    }
    this.report(panel);
    this.add(panel);
    this.emit("load", panel);
    return panel;
  }

  /** Prints a panel's warnings, and what of its Glade file is ignored. */
  report({ name, warnings, ignored }: Panel): void {
    for (const line of ignored.length > 0 ? [...warnings, `ignored: ${ignored.join("; ")}`] : warnings) {
      if (this.#runner?.warn) this.#runner.warn(`${name}: ${line}`);
      else this.print(`${name}: ${line}\n`, "error");
    }
  }

  /** Closes a tab, saved or not. */
  remove(panel: Panel): void {
    const index = this.panels.indexOf(panel);
    this.#panels.get(panel)?.scripts.stop();
    for (const stop of this.#panels.get(panel)?.stops ?? []) stop();
    if (panel.displays.size > 0) this.#closed.set(panel.path ?? panel.gladeFile, panel);
    this.#panels.delete(panel);
    this.current = this.#current === panel ? this.panels[Math.max(0, index - 1)] : this.#current;
  }

  /** Adds text to the console, with no line end of its own. */
  print(text: string, kind: PanelLogEntry["kind"] = "output"): void {
    const extra = text.length - KEPT_CHARACTERS;
    const entry = { kind, text: extra > 0 ? `${text.slice(0, KEPT_CHARACTERS)}… ${extra} more characters\n` : text };
    if (this.#log.push(entry) > 2 * KEPT_ENTRIES) this.#log.splice(0, KEPT_ENTRIES);
    this.emit("log", entry);
  }

  /** Empties the console, on every page. The history stays. */
  clear(): void {
    this.#log.length = 0;
    this.emit("clear", undefined);
  }

  /** Runs a command as if it were typed at the console. It never rejects. */
  async enter(command: string): Promise<void> {
    if (command !== this.#history.at(-1) && this.#history.push(command) > KEPT_HISTORY) this.#history.shift();
    this.print(`${command}\n`, "input");
    await this.press(command, undefined, { typed: true });
  }

  /** Runs a script as a button does: its result or error goes to the console. It never rejects. */
  async press(
    script: string,
    panel?: Panel,
    { quiet, ...options }: PanelRunOptions & { quiet?: boolean } = {},
  ): Promise<void> {
    this.emit("command", script);
    try {
      const result = await this.run(script, panel, options);
      if (result !== "" && !quiet) this.print(`${result.replace(/\n$/, "")}\n`, "result");
    } catch (error) {
      this.print(`${messageOf(error)}\n`, "error");
    }
  }

  /** Runs a script, with the page's Stop button lit, and resolves to its result. */
  async run(script: string, panel?: Panel, options?: PanelRunOptions): Promise<string> {
    if (!this.#runner) throw new BilletError("unsupported", "this page has nothing to run scripts with");
    this.#running++;
    this.emit("change", undefined);
    try {
      return await this.#runner.run(script, panel, options);
    } finally {
      this.#running--;
      this.emit("change", undefined);
    }
  }

  /** As `panel.activate`, with options for the script that it runs. */
  activate(panel: Panel, name: string, options: PanelRunOptions): void {
    const { scripts } = this.#panels.get(panel) ?? {};
    if (scripts) scripts.activate(name, options);
  }

  /** Does what the Stop button does. */
  stop(): void {
    for (const { scripts } of this.#panels.values()) scripts.stop();
    this.#runner?.stop?.();
  }

  #listenTo(panel: Panel): void {
    const scripts = new ControlScripts(this, panel);
    const stops = [
      panel.on("action", (name) => scripts.run(name, panel.scripts.get(name))),
      panel.on("signal", ({ name, signal }) => scripts.run(name, this.#runner?.scriptOf?.(signal))),
    ];
    this.#panels.set(panel, { scripts, stops });
  }
}
