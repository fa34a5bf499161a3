/** What the page and its server say to each other over a WebSocket, as JSON. Panels go by number. */
import type { DisplayInput } from "../../webgpu/input.ts";
import type { PanelLogEntry, PanelTips } from "./panel_board.ts";
import type { PanelButton, Widget } from "./widget.ts";

export interface TabState {
  id: number;
  name: string;
  modified: boolean;
  path?: string;
  gladeFile?: string;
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
  /** Asks for `caughtUp` once all before it has been drawn. */
  | { type: "sync" }
  | { type: "reply"; id: number; value?: unknown; error?: string };

/** What the page may ask for. */
export interface Requests {
  enter(command: string): void;
  history(): readonly string[];
  stop(): void;
  list(path: string): FolderListing;
  create(): void;
  open(path: string): void;
  select(panel: number): void;
  close(panel: number): void;
  save(panel: number, path: string): void;
  configure(panel: number, name: string, gladeFile: string): void;
  setButtons(panel: number, buttons: PanelButton[]): void;
  run(panel: number, script: string): void;
  getScript(panel: number, name: string): string;
  setScript(panel: number, name: string, script: string): void;
  setValue(panel: number, name: string, value: string): void;
  selectRows(panel: number, name: string, rows: number[]): void;
  activate(panel: number, name: string): void;
  displayInput(panel: number, name: string, input: DisplayInput): void;
  displaySize(panel: number, name: string, width: number, height: number): void;
  frameShown(): void;
  caughtUp(): void;
}

export interface PageMessage {
  id: number;
  method: keyof Requests;
  args: unknown[];
}
