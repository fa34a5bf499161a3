import { BilletError } from "../../../ffi/billet_error.ts";
import { Pane } from "./pane.ts";

/** A place where commands are typed, and the pane that they are aimed at. */
export interface CommandWindow {
  tie?: Pane;
  /** The pane that `gui` made for it. */
  gui?: Pane;
}

/** The command window that stands for the terminal. The manual also spells it in capitals. */
const TERMINAL = "mged";

/** A session's panes and command windows, and which of each is current. */
export class Windows {
  readonly nullPane: Pane = new Pane("nu");
  /** The ids of the GUIs that share one view. */
  readonly collaborators: string[] = [];
  readonly commandWindows: Map<string, CommandWindow> = new Map([[TERMINAL, {}]]);
  #panes = [this.nullPane];
  #pane = this.nullPane;
  #commandId = TERMINAL;

  get panes(): readonly Pane[] {
    return this.#panes;
  }

  get pane(): Pane {
    return this.#pane;
  }

  get commandId(): string {
    return this.#commandId;
  }

  paneNamed(name: string): Pane {
    const pane = this.#panes.find((each) => each.name === name);
    if (pane) return pane;
    const names = this.#panes.map((each) => each.name).join(" ");
    throw new BilletError("not-found", `no display named ${name} is attached; there are ${names}`);
  }

  commandWindow(id: string): CommandWindow {
    const window = this.commandWindows.get(id) ?? (id === "MGED" && this.commandWindows.get(TERMINAL));
    if (window) return window;
    const ids = [...this.commandWindows.keys()].join(" ");
    throw new BilletError("not-found", `there is no command window ${id}; there are ${ids}`);
  }

  guiPane(id: string): Pane {
    const pane = this.commandWindows.get(id)?.gui;
    if (!pane) throw new BilletError("not-found", `there is no GUI ${id}; make one with gui -id ${id}`);
    return pane;
  }

  addPane(pane: Pane): void {
    this.#panes.push(pane);
    this.selectPane(pane);
  }

  /** The last pane to go leaves its view and settings to the null pane. */
  removePane(pane: Pane): void {
    this.#panes = this.#panes.filter((each) => each !== pane);
    if (this.#panes.length === 1) Object.assign(this.nullPane.resources, pane.resources);
    for (const [id, window] of this.commandWindows) {
      if (window.tie === pane) window.tie = undefined;
      if (window.gui === pane) this.closeCommandWindow(id);
    }
    if (this.#pane === pane) this.#pane = this.#panes.at(-1)!;
  }

  /** Makes a pane current, and with it the command window that is tied to it. */
  selectPane(pane: Pane): void {
    this.#pane = pane;
    this.#commandId = [...this.commandWindows].find(([, { tie }]) => tie === pane)?.[0] ?? TERMINAL;
  }

  /** Makes a command window current, and with it the pane that it is tied to. */
  selectCommandWindow(id: string): void {
    this.#pane = this.commandWindow(id).tie ?? this.#pane;
    this.#commandId = this.commandWindows.has(id) ? id : TERMINAL;
  }

  closeCommandWindow(id: string): void {
    if (this.commandWindow(id) === this.commandWindow(TERMINAL)) {
      throw new BilletError("invalid-argument", "the terminal's command window cannot be closed");
    }
    if (this.collaborators.includes(id)) this.quitCollaboration(id);
    this.commandWindows.delete(id);
    if (this.#commandId === id) this.selectCommandWindow(TERMINAL);
  }

  /** A pane is tied to one command window at most. */
  tie(id: string, pane: Pane | undefined): void {
    const tied = this.commandWindow(id);
    for (const window of this.commandWindows.values()) if (window.tie === pane) window.tie = undefined;
    tied.tie = pane;
    this.selectCommandWindow(this.#commandId);
  }

  joinCollaboration(id: string): void {
    const pane = this.guiPane(id);
    if (this.collaborators.includes(id)) throw new BilletError("exists", `${id} is already collaborating`);
    this.collaborators.push(id);
    pane.share("views", this.guiPane(this.collaborators[0]));
  }

  quitCollaboration(id: string): void {
    const index = this.collaborators.indexOf(id);
    if (index < 0) throw new BilletError("not-found", `${id} is not collaborating`);
    this.collaborators.splice(index, 1);
    this.guiPane(id).unshare("views");
  }
}
