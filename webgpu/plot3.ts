/** BRL-CAD's plot3 format: a stream of commands, each a letter and its arguments. */
import { BilletError } from "../ffi/billet_error.ts";
import { writeOutput } from "../ffi/files/write_output.ts";
import type { DisplayColor } from "./frame.ts";
import type { FrameRecord } from "./frame_record.ts";

/** The plot of a display is this many units from its centre to its left and right edges. */
const HALF_WIDTH = 2047;

/** Builds a plot3 file. */
export class Plot3Writer {
  readonly #bytes: number[] = [];
  readonly #scratch = new DataView(new ArrayBuffer(8));
  #color = "";
  #dashed: boolean | undefined;

  /** Adds a command whose arguments are 16-bit integers; others are rounded and clamped. */
  integers(letter: string, values: readonly number[]): void {
    this.#bytes.push(letter.charCodeAt(0));
    for (const value of values) {
      const integer = Math.max(-32768, Math.min(32767, Math.round(value)));
      this.#bytes.push(integer & 255, integer >> 8 & 255);
    }
  }

  /** Adds a command whose arguments are reals. */
  reals(letter: string, values: readonly number[]): void {
    this.#bytes.push(letter.charCodeAt(0));
    for (const value of values) {
      this.#scratch.setFloat64(0, value);
      for (let at = 0; at < 8; at++) this.#bytes.push(this.#scratch.getUint8(at));
    }
  }

  /** Adds a command whose argument is a line of text. */
  text(letter: string, text: string): void {
    for (const byte of new TextEncoder().encode(`${letter}${text.replaceAll("\n", " ")}\n`)) this.#bytes.push(byte);
  }

  /** Sets the colour and line style of what follows, where they differ from the last. */
  style(color: DisplayColor, dashed: boolean): void {
    if (color.join() !== this.#color) this.#bytes.push("C".charCodeAt(0), ...color);
    if (dashed !== this.#dashed) this.text("f", dashed ? "dotdashed" : "solid");
    [this.#color, this.#dashed] = [color.join(), dashed];
  }

  finish(): Uint8Array<ArrayBuffer> {
    return Uint8Array.from(this.#bytes);
  }
}

/** A frame as a 2-D plot. Triangles become their edges; pictures and fills are left out. */
export function plotFrame({ width, height, shapes }: FrameRecord): Uint8Array<ArrayBuffer> {
  const plot = new Plot3Writer();
  const unit = 2 * HALF_WIDTH / Math.max(width, height);
  const place = ([x, y]: readonly number[]): number[] => [(x - width / 2) * unit, (height / 2 - y) * unit];
  plot.integers("s", [-HALF_WIDTH - 1, -HALF_WIDTH - 1, HALF_WIDTH + 1, HALF_WIDTH + 1]);
  plot.integers("e", []);
  for (const shape of shapes) {
    if (shape.type === "image" || shape.type === "rectangle") continue;
    plot.style(shape.color, shape.type === "line" && shape.dashed);
    if (shape.type === "text") {
      plot.integers("m", place([shape.x, shape.y]));
      plot.text("t", shape.text);
    } else if (shape.type === "triangle") {
      plot.integers("m", place(shape.vertices[2]));
      for (const vertex of shape.vertices) plot.integers("n", place(vertex));
    } else {
      plot.integers(shape.type === "line" ? "l" : "p", shape.vertices.flatMap(place));
    }
  }
  return plot.finish();
}

/** A function that replaces the file at `path` with the plot of a frame. */
export function plotWriter(path: string | undefined): (record: FrameRecord) => void {
  if (!path) throw new BilletError("invalid-argument", "a plot display needs the name of its output file");
  return (record) => writeOutput(path, plotFrame(record));
}
