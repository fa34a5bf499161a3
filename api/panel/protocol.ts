/** What the page and its server say to each other over a WebSocket, as JSON. Panels go by number. */
import type { DisplayInput } from "../../webgpu/input.ts";
import type { PanelLogEntry, PanelTips } from "./panel_board.ts";
import type { PanelButton, Widget } from "./widget.ts";

export interface TabState {
  id: number;
  name: string;
  unsaved: boolean;
  path?: string;
  gladeFile?: string;
  /** Whether its Glade file could not be read. */
  lacksGlade: boolean;
}

export interface BoardState {
  tabs: TabState[];
  current?: number;
  busy: boolean;
  tips: PanelTips;
}

export interface FolderListing {
  /** Absolute, and ends with a separator. */
  folder: string;
  entries: { name: string; isFolder: boolean }[];
}

export type ChooserMode = "open" | "save" | "folder";

/** A change to one button. Another page may have changed the box since this one drew it. */
export interface ButtonEdit {
  /** The button as the page had it, and its place. A new one lacks it. */
  from?: PanelButton & { index: number };
  /** What it becomes, and its place if that is to change. One that is deleted lacks it. */
  to?: PanelButton & { index?: number };
}

/** What the user must agree to before work is lost. */
export interface Question {
  title: string;
  text: string;
  /** The label of the button that agrees. */
  accept: string;
}

/** A binary message is this as JSON, after its length in four bytes, and then RGBA pixels. */
export interface FrameHeader {
  panel: number;
  name: string;
  width: number;
  height: number;
}

export type ServerMessage =
  | { type: "board"; state: BoardState }
  | { type: "layout"; panel: number; buttons: readonly PanelButton[]; widgets: readonly Widget[] }
  | { type: "widget"; panel: number; widget: Widget }
  | { type: "log"; entries: readonly PanelLogEntry[] }
  | { type: "clear" }
  /** Asks for `answer`. */
  | { type: "question"; id: number; question: Question }
  /** Asks for `caughtUp` once all before it has been drawn. */
  | { type: "sync" }
  | { type: "reply"; id: number; value?: unknown; error?: string };

/** What the page may ask for. One that gives a boolean gives false if the user, when asked, would not lose the work. */
export interface Requests {
  enter(command: string): void;
  history(): readonly string[];
  clear(): void;
  stop(): void;
  answer(question: number, agreed: boolean): void;
  list(path: string): FolderListing;
  interpret(typed: string, folder: string, mode: ChooserMode): { path: string; isFolder: boolean };
  create(): void;
  open(path: string): boolean;
  select(panel: number): void;
  close(panel: number): void;
  save(panel: number, path: string): boolean;
  configure(panel: number, name: string, gladeFile: string): void;
  editButton(panel: number, edit: ButtonEdit): boolean;
  /** `repeat` marks the second press of a double click. */
  run(panel: number, script: string, repeat: boolean): void;
  getScript(panel: number, name: string): string;
  setScript(panel: number, name: string, script: string, former: string): boolean;
  /** Runs the widget's script too, unless the user is still `typing`. */
  setValue(panel: number, name: string, value: string, typing: boolean): void;
  selectRows(panel: number, name: string, rows: number[]): void;
  toggleRow(panel: number, name: string, row: number, part: "open" | "checked"): void;
  openRow(panel: number, name: string): void;
  activate(panel: number, name: string, repeat: boolean): void;
  /** Runs the script of an empty drawing area, or shows the model in it. */
  fillDisplay(panel: number, name: string): void;
  displayInput(panel: number, name: string, input: DisplayInput): void;
  /** A page that is out of sight gives 0 by 0. */
  displaySize(panel: number, name: string, width: number, height: number): void;
  frameShown(): void;
  caughtUp(): void;
}

export interface PageMessage {
  id: number;
  method: keyof Requests;
  args: unknown[];
}
