/** The controls are a list of rectangles, made afresh from the state. The same list is drawn and takes the mouse. */
import type { DisplayColor, DisplayRectangle } from "../../../../webgpu/frame.ts";
import { THEME } from "../theme.ts";
import { ICON, type Icon } from "./icons.ts";
import type { Sheet } from "./sheet.ts";

/** Sizes in points: the height of a button and of a row, and the room around things. */
export const BAR = 26, ROW = 20, GAP = 4, PAD = 9;

/** Positions are points. One with a fill keeps the mouse from the view behind it. */
export interface Widget extends DisplayRectangle {
  fill?: DisplayColor;
  opacity?: number;
  /** The fill while the pointer is over it. */
  hover?: DisplayColor;
  /** One line, shortened to fit. */
  text?: string;
  align?: "center" | "right";
  icon?: Icon;
  /** Of the text or the icon. */
  color?: DisplayColor;
  /** For the status line, while the pointer is over it. */
  tip?: string;
  press?(double: boolean): void;
  /** Called for a press, and for each move until the release. */
  drag?(x: number, y: number): void;
  wheel?(steps: number): void;
}

/** The widgets under a point, the topmost first. */
export function widgetsAt(widgets: readonly Widget[], [x, y]: readonly number[]): Widget[] {
  return widgets.filter((it) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height).reverse();
}

export function button(area: DisplayRectangle, text: string, active: boolean, press: () => void, tip?: string): Widget {
  const [fill, hover] = active ? [THEME.accent, THEME.accent] : [THEME.button, THEME.hover];
  return { ...area, text, align: "center", fill, hover, press, tip };
}

/** Buttons that share a width, each as its label, whether it is lit, what it does and its tip. */
export function buttonRow(area: DisplayRectangle, buttons: [string, boolean, () => void, string?][]): Widget[] {
  const letters = buttons.reduce((sum, [text]) => sum + text.length + 2, 0);
  let done = 0;
  return buttons.map(([text, ...rest]) => {
    const [x, end] = [done, done += text.length + 2].map((at) => area.x + Math.round((area.width + 2) * at / letters));
    return button({ ...area, x, width: end - x - 2 }, text, ...rest);
  });
}

export function drawWidgets(sheet: Sheet, widgets: readonly Widget[], pointer: readonly number[]): void {
  const under = widgetsAt(widgets, pointer);
  for (const widget of widgets) {
    const { x, y, width, height, text, icon, align, color = THEME.text } = widget;
    const fill = under.includes(widget) && widget.hover || widget.fill;
    if (fill) sheet.fill(widget, fill, widget.opacity);
    if (icon) sheet.icon(icon, x + (width - ICON) / 2, y + (height - ICON) / 2, color);
    if (!text) continue;
    const shown = shortened(text, Math.floor(width / sheet.textWidth(" "))), spare = width - sheet.textWidth(shown);
    sheet.write(shown, x + (align === "center" ? spare / 2 : align ? spare : 0), y + height / 2, color);
  }
}

/** Names that are alike mostly differ at their ends, so it is the middle that goes. */
export function shortened(text: string, room: number): string {
  if (text.length <= room) return text;
  const tail = (room - 2) >> 1;
  return room < 6 ? text.slice(0, Math.max(0, room)) : `${text.slice(0, room - 2 - tail)}..${text.slice(-tail)}`;
}

/** Lines of at most `room` characters, broken at spaces and before slashes. */
export function wrapped(text: string, room: number): string[] {
  const lines: string[] = [];
  while (text.length > room) {
    const end = Math.max(text.lastIndexOf(" ", room), text.lastIndexOf("/", room));
    lines.push(text.slice(0, end > 0 ? end : room));
    text = text.slice(lines.at(-1)!.length).trimStart();
  }
  return [...lines, text];
}
