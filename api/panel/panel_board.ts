import { BilletError, messageOf } from "../../ffi/billet_error.ts";
import { PanelEmitter } from "./emitter.ts";
import { Panel } from "./panel.ts";

/** What runs the scripts of a board. */
export interface PanelRunner {
  /** Runs a script of `panel`, or of the console. It is called again while one runs if the user presses more. */
  run(script: string, panel: Panel | undefined): Promise<string>;
  /** Ends the scripts that are running or waiting. */
  stop?(): void;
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
  /** Each with the function that stops listening to it. */
  readonly #panels = new Map<Panel, () => void>();
  readonly #log: PanelLogEntry[] = [];
  readonly #history: string[] = [];
  #current: Panel | undefined;
  #tips: PanelTips = {};
  #running = 0;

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
    return this.#running > 0;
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
    if (!this.#panels.has(panel)) this.#panels.set(panel, panel.on("action", this.#scriptRunner(panel)));
    return this.current = panel;
  }

  /** Opens a file as a tab, in place of an unmodified tab of the same file. */
  async load(path: string): Promise<Panel> {
    const panel = await Panel.open(path);
    const former = this.panels.find((other) => panel.path && other.path === panel.path && !other.modified);
    if (former) this.remove(former);
    for (const warning of panel.warnings) this.print(`${panel.name}: ${warning}\n`, "error");
    return this.add(panel);
  }

  /** Closes a tab, saved or not. */
  remove(panel: Panel): void {
    const index = this.panels.indexOf(panel);
    this.#panels.get(panel)?.();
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

  /** Runs a command as if it were typed at the console. It never rejects. */
  async enter(command: string): Promise<void> {
    if (command !== this.#history.at(-1) && this.#history.push(command) > KEPT_HISTORY) this.#history.shift();
    this.print(`${command}\n`, "input");
    await this.press(command);
  }

  /** Runs a script as a button does: its result or error goes to the console. It never rejects. */
  async press(script: string, panel?: Panel, { quiet = false }: { quiet?: boolean } = {}): Promise<void> {
    this.emit("command", script);
    try {
      const result = await this.run(script, panel);
      if (result !== "" && !quiet) this.print(`${result.replace(/\n$/, "")}\n`, "result");
    } catch (error) {
      this.print(`${messageOf(error)}\n`, "error");
    }
  }

  /** Runs a script, with the page's Stop button lit, and resolves to its result. */
  async run(script: string, panel?: Panel): Promise<string> {
    if (!this.#runner) throw new BilletError("unsupported", "this page has nothing to run scripts with");
    this.#running++;
    this.emit("change", undefined);
    try {
      return await this.#runner.run(script, panel);
    } finally {
      this.#running--;
      this.emit("change", undefined);
    }
  }

  /** Does what the Stop button does. */
  stop(): void {
    this.#runner?.stop?.();
  }

  /** A dragged slider changes faster than its script runs, so changes during a run make one more run, not one each. */
  #scriptRunner(panel: Panel): (name: string) => Promise<void> {
    const changedAgain = new Map<string, boolean>();
    return async (name) => {
      const script = panel.scripts.get(name);
      if (script === undefined) return;
      const { kind } = panel.widget(name);
      if (kind !== "slider" && kind !== "spin") return await this.press(script, panel, { quiet: kind !== "button" });
      if (changedAgain.has(name)) return void changedAgain.set(name, true);
      do {
        changedAgain.set(name, false);
        await this.press(script, panel, { quiet: true });
      } while (changedAgain.get(name));
      changedAgain.delete(name);
    };
  }
}
