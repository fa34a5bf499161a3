import { fontOf, glyphsOf } from "./font.ts";
import type { DisplayColor, Item } from "./frame.ts";

/** A few lines of text in a box, over all that a display draws. */
export interface DisplayTip {
  /** The text. */
  text: string;
  /** The pointer, in pixels from the left. */
  x: number;
  /** The pointer, in pixels from the top. */
  y: number;
  /** The colour of the text. */
  color: DisplayColor;
  /** The colour of the box. */
  background: DisplayColor;
}

const [SIZE, PADDING, BELOW_POINTER] = [16, 4, 20] as const;

/** The box lies below the pointer, or as near as the edges of the display allow. */
export function tipItems({ text, color, background, ...at }: DisplayTip, across: number, down: number): Item[] {
  const lines = text.split("\n");
  const width = lines.reduce((most, line) => Math.max(most, glyphsOf(line).length), 0) * fontOf(SIZE).width +
    2 * PADDING;
  const height = lines.length * SIZE + 2 * PADDING;
  const x = Math.round(Math.max(0, Math.min(at.x, across - width)));
  const y = Math.round(Math.max(0, Math.min(at.y + BELOW_POINTER, down - height)));
  return [
    { type: "rectangle", x, y, width, height, color: background, opacity: 1 },
    ...lines.map((line, index): Item => ({
      type: "text",
      text: line,
      x: x + PADDING,
      y: y + (index + 1) * SIZE,
      size: SIZE,
      color,
    })),
  ];
}
