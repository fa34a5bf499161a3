/** The controls of a panel, as plain data that the page draws. */

/** A button of a button box. */
export interface PanelButton {
  /** The text on the button. */
  label: string;
  /** What pressing it runs. */
  script: string;
}

/** Where a widget sits in its parent, and how large it asks to be. Lengths are pixels. */
export interface WidgetPlace {
  /** Takes a share of the spare width and height. */
  expand?: [across: boolean, down: boolean];
  /** Its cell in a grid, from 0, and how many cells it spans. */
  cell?: [column: number, row: number, columns: number, rows: number];
  /** Its corner in a fixed layout. */
  at?: [x: number, y: number];
  /** Space around it. */
  margin?: [top: number, right: number, bottom: number, left: number];
  /** Its least width. */
  width?: number;
  /** Its least height. */
  height?: number;
}

/** An item on a canvas. Colours are CSS colours; a missing one is not painted. */
export interface CanvasItem {
  /** The shape. A rectangle and an oval are given by two corners. */
  type: "line" | "rectangle" | "oval" | "polygon" | "text";
  /** x, y, x, y… in pixels from the top left. */
  coords: number[];
  /** The colour of the inside, or of a line or a text. */
  fill?: string;
  /** The colour of the edge. */
  outline?: string;
  /** The width of a line or an edge. */
  width?: number;
  /** The words of a text item. */
  text?: string;
  /** The compass point of a text that lies at its coordinates: `n`, `se`, `center` and so on. */
  anchor?: string;
}

/** The place of a table's row in a tree. */
export interface WidgetBranch {
  /** How many rows hold it. */
  depth: number;
  /** Whether its members are shown. A leaf lacks it. */
  open?: boolean;
  /** The state of its check box, if it has one. */
  checked?: boolean | "partly";
}

/** A `<signal>` of a Glade file. */
export interface WidgetSignal {
  /** When the widget's script would run, at each keystroke, or when a row is double-clicked. */
  on: "action" | "typing" | "opening";
  /** The name of its handler. */
  handler: string;
  /** The name of the widget that the handler is given. */
  subject: string;
}

/** What sets one kind of widget apart. */
export type WidgetControl =
  | { kind: "box"; vertical: boolean; spacing: number; even: boolean }
  | { kind: "grid"; spacing: [columns: number, rows: number]; even: boolean }
  | { kind: "fixed" }
  | { kind: "frame"; value: string; color?: string; scrolls?: boolean }
  | { kind: "expander"; label: string; value: boolean }
  | { kind: "notebook"; tabs: string[]; value: number }
  | { kind: "menu"; value: string; icon?: string }
  | { kind: "separator"; vertical: boolean }
  | { kind: "label"; value: string; bold: boolean; align: number; target?: string }
  | { kind: "button"; value: string; icon?: string }
  | { kind: "toggle" | "check" | "radio"; label: string; value: boolean; group?: string }
  | {
    kind: "entry";
    value: string;
    editable: boolean;
    secret: boolean;
    columns?: number;
    hint?: string;
    maxLength?: number;
  }
  | { kind: "text"; value: string; editable: boolean; followEnd?: boolean }
  | {
    kind: "spin" | "slider";
    value: number;
    min: number;
    max: number;
    step: number;
    digits: number;
    upright?: "up" | "down";
  }
  | { kind: "progress"; value: number }
  | { kind: "combo"; value: string; items: string[]; editable: boolean }
  | { kind: "color"; value: string }
  | { kind: "file"; value: string; title: string; folders: boolean }
  | { kind: "image"; value: string; dataUrl?: string; icon?: string }
  | { kind: "display"; value: string; filled?: boolean }
  | {
    kind: "table";
    headings: string[];
    rows: string[][];
    selected: number[];
    select: "none" | "one" | "many";
    outline?: WidgetBranch[];
  }
  | { kind: "canvas"; items: CanvasItem[]; size: [width: number, height: number]; background: string }
  | { kind: "console"; prompt: string }
  | { kind: "unknown"; className: string };

/** A control or a container. */
export type Widget = WidgetControl & {
  /** Unique in its panel. */
  name: string;
  /** Whether it is drawn. */
  visible: boolean;
  /** Whether it, and all that it holds, takes input. */
  sensitive: boolean;
  /** Shown while it has the pointer or the focus. */
  tooltip?: string;
  /** Whether its scroll bars show even when all of it does. */
  barsStay?: boolean;
  /** What its Glade file connects it to. */
  signals?: WidgetSignal[];
  /** Its place in its parent. */
  place: WidgetPlace;
  /** What it holds. */
  children: Widget[];
};

/** The widgets that have the kind `K`. */
export type WidgetOf<K extends Widget["kind"]> = Widget & { kind: K };

/** A visible, sensitive widget. */
export function makeWidget(name: string, control: WidgetControl, children: Widget[] = []): Widget {
  return { ...control, name, visible: true, sensitive: true, place: {}, children };
}

/** The widgets and all below them, parents first. */
export function* walk(widgets: readonly Widget[]): Generator<Widget> {
  for (const widget of widgets) {
    yield widget;
    yield* walk(widget.children);
  }
}
