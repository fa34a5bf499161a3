import type { Panel } from "./panel.ts";
import type { PanelBoard, PanelRunOptions } from "./panel_board.ts";

/** Runs the scripts of a panel's controls as the user works them. */
export class ControlScripts {
  readonly #board: PanelBoard;
  readonly #panel: Panel;
  /** For each script of a slider or spin button that is under way, whether its control has changed since it began. */
  readonly #changedAgain = new Map<string, boolean>();
  /** The value that each control had when the user last worked it. */
  readonly #given = new Map<string, string>();
  #options: PanelRunOptions = {};

  constructor(board: PanelBoard, panel: Panel) {
    [this.#board, this.#panel] = [board, panel];
  }

  /** Activates a widget. What that runs gets `options`. */
  activate(name: string, options: PanelRunOptions): void {
    this.#options = options;
    try {
      this.#panel.activate(name);
    } finally {
      this.#options = {};
    }
  }

  /** A dragged slider changes faster than its script runs, so changes during a run make one more run, not one each. */
  async run(name: string, script: string | undefined): Promise<void> {
    if (script === undefined) return;
    const [board, panel] = [this.#board, this.#panel];
    const { kind } = panel.widget(name);
    if (kind === "entry") {
      const text = panel.get(name);
      return await board.press(script, panel, { quiet: true, onStart: () => this.#restore(name, text) });
    }
    if (kind !== "slider" && kind !== "spin") {
      return await board.press(script, panel, { ...this.#options, quiet: kind !== "button" });
    }
    this.#given.set(name, panel.get(name));
    const key = `${name}\0${script}`;
    if (this.#changedAgain.has(key)) return void this.#changedAgain.set(key, true);
    do {
      this.#changedAgain.set(key, false);
      await board.press(script, panel, { quiet: true, onStart: () => this.#restore(name, this.#given.get(name)!) });
    } while (this.#changedAgain.get(key));
    this.#changedAgain.delete(key);
  }

  /** Forgets the changes that are still to be run. */
  stop(): void {
    for (const key of this.#changedAgain.keys()) this.#changedAgain.set(key, false);
  }

  /** A loop that serves may have set the control again, between the user's change and the script that reads it. */
  #restore(name: string, value: string): void {
    if (this.#panel.has(name) && this.#panel.get(name) !== value) this.#panel.set(name, value);
  }
}
