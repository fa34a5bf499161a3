import { BilletError } from "../ffi/billet_error.ts";
import { Drawable } from "./drawable.ts";
import { fontOf, glyphsOf } from "./font.ts";
import type { DisplayColor, DisplayImage, DisplayProgram, DisplayRectangle, DisplayTextSize, Item } from "./frame.ts";
import { IDENTITY } from "./projection.ts";

/** What one call of `draw` does differently from the state of the display. */
export interface DrawOptions {
  /** Replaces the drawable's colours. */
  color?: DisplayColor;
  /** Dashes all of its lines. */
  dashed?: boolean;
  /** The width of its lines and points in pixels. */
  lineWidth?: number;
  /** Takes its triangles as the outside of closed solids: only their counter-clockwise side shows, in studio light. */
  solid?: boolean;
  /** From 0 (invisible) to 1. Below 1 it hides nothing, so draw it after what is opaque. */
  opacity?: number;
}

/** How `drawString` places and sizes text. */
export interface DrawStringOptions {
  /** The height of a line in pixels; 16 by default. */
  size?: DisplayTextSize;
  /** Takes y in the unit of x, as view coordinates are. */
  useAspect?: boolean;
}

/** Screen lines or points of one width, which are gathered to be drawn at once. */
interface Run {
  kind: "lines" | "points";
  positions: number[];
  colors: number[];
  dashed: number[];
  lineWidth: number;
}

/**
 * The drawing half of a display manager: its state, and the calls that add to the frame. State applies to what is drawn
 * after it is set. Screen coordinates run from -1 to 1 both ways, with y up.
 */
export abstract class DisplayPainter {
  /** Whether lines are dashed. */
  dashed = false;
  /** Whether triangles are shaded by a light beside the viewer. */
  light = false;
  /** Whether near drawables hide far ones. */
  zbuffer = false;
  /** Whether drawables are clipped to `bounds`. */
  zclip = false;
  /** Whether a parallel view is shown in perspective, from z = 3. A matrix with its own perspective keeps it. */
  perspective = false;
  /** Shaders that replace the built-in ones in `draw`. */
  program: DisplayProgram | undefined;

  #foreground: DisplayColor = [255, 0, 0];
  #lineWidth = 1;
  #bounds: readonly number[] = [-2048, 2047, -2048, 2047, -2048, 2047];
  #clipPlane: readonly number[] | undefined;
  #matrix = IDENTITY;
  #items: Item[] = [];
  #run: Run | undefined;
  #runSoFar: Drawable | undefined;
  #transients: Drawable[] = [];

  /** Pixels across. */
  abstract get width(): number;
  /** Pixels down. */
  abstract get height(): number;
  /** Called before every change to the frame. */
  protected abstract touch(): void;

  /** Width ÷ height. */
  get aspect(): number {
    return this.width / this.height;
  }

  /** The colour of all that has none of its own; red at first. */
  get foreground(): DisplayColor {
    return this.#foreground;
  }
  set foreground(color: DisplayColor) {
    this.#foreground = checkColor(color);
  }

  /** The width of lines and points in pixels. 0 draws as 1. */
  get lineWidth(): number {
    return this.#lineWidth;
  }
  set lineWidth(width: number) {
    this.#lineWidth = checkLineWidth(width);
  }

  /** xmin, xmax, ymin, ymax, zmin, zmax of the box that `zclip` keeps; the display's edges are at ±2047. */
  get bounds(): readonly number[] {
    return this.#bounds;
  }
  set bounds(bounds: ArrayLike<number>) {
    this.#bounds = checkNumbers("bounds", bounds, 6);
  }

  /** a, b, c, d in model coordinates: drawables show only where ax + by + cz + d ≥ 0. */
  get clipPlane(): readonly number[] | undefined {
    return this.#clipPlane;
  }
  set clipPlane(plane: ArrayLike<number> | undefined) {
    this.#clipPlane = plane && checkNumbers("a plane", plane, 4);
  }

  /** The matrix that `loadMatrix` set. */
  get matrix(): readonly number[] {
    return this.#matrix;
  }

  /**
   * Sets the model-to-view matrix of `draw`: 16 numbers, row by row, as MGED's `model2view`. In view coordinates x runs
   * from -1 to 1 across the display, y is up in the same unit, and z points at the viewer.
   */
  loadMatrix(matrix: ArrayLike<number>): void {
    this.#matrix = checkNumbers("a matrix", matrix, 16);
  }

  /** Goes back to the identity matrix. */
  normal(): void {
    this.#matrix = IDENTITY;
  }

  /** Draws model geometry through the loaded matrix. */
  draw(drawable: Drawable, options: DrawOptions = {}): void {
    const { color, dashed = this.dashed, lineWidth = this.#lineWidth, solid = false, opacity = 1 } = options;
    if (!(opacity >= 0 && opacity <= 1)) {
      throw new BilletError("invalid-argument", `an opacity is from 0 to 1, not ${opacity}`);
    }
    this.#add({
      type: "geometry",
      drawable,
      matrix: this.#matrix,
      color: color ? checkColor(color) : this.#foreground,
      recolored: color !== undefined || !drawable.data.colors,
      lineWidth: Math.max(1, checkLineWidth(lineWidth)),
      dashed,
      light: this.light || solid,
      solid,
      opacity,
      depthTest: this.zbuffer,
      perspective: this.perspective,
      bounds: this.zclip ? this.#bounds : undefined,
      clipPlane: this.#clipPlane,
      program: this.program,
    });
  }

  /** Like `draw`, for geometry that lasts one frame; its graphics memory is freed when the next begins. */
  drawOnce(data: Drawable["data"], options?: DrawOptions): void {
    this.draw(this.#transient(data), options);
  }

  /** Draws a line between screen coordinates. */
  drawLine(x1: number, y1: number, x2: number, y2: number): void {
    this.#extendRun("lines", checkNumbers("a line", [x1, y1, 0, x2, y2, 0], 6));
  }

  /** Draws a square dot, as wide as a line, at screen coordinates. */
  drawPoint(x: number, y: number): void {
    this.#extendRun("points", checkNumbers("a point", [x, y, 0], 3));
  }

  /** Draws text whose first baseline starts at screen coordinates. */
  drawString(text: string, x: number, y: number, { size = 16, useAspect = false }: DrawStringOptions = {}): void {
    checkNumbers("a point", [x, y], 2);
    if (![16, 24, 32].includes(size)) {
      throw new BilletError("invalid-argument", `text is 16, 24 or 32 pixels high, not ${size}`);
    }
    const left = Math.round((1 + x) * this.width / 2);
    const top = Math.round((1 - y * (useAspect ? this.aspect : 1)) * this.height / 2);
    text.split("\n").forEach((line, index) => {
      this.#add({ type: "text", text: line, x: left, y: top + index * size, size, color: this.#foreground });
    });
  }

  /** The width in pixels of one line of text. */
  textWidth(text: string, size: DisplayTextSize = 16): number {
    return glyphsOf(text).length * fontOf(size).width;
  }

  /** Fills a rectangle of pixels with the foreground colour. */
  fillRectangle({ x, y, width, height }: DisplayRectangle, opacity = 1): void {
    checkNumbers("a rectangle", [x, y, width, height, opacity], 5);
    this.#add({ type: "rectangle", x, y, width, height, color: this.#foreground, opacity });
  }

  /** Draws a picture over a rectangle of pixels, by default the whole display. Its bytes are read when the frame ends. */
  drawImage(image: DisplayImage, area?: DisplayRectangle): void {
    checkSize(image.width, image.height);
    if (image.pixels.length !== 4 * image.width * image.height) {
      const message = `${image.pixels.length} bytes are not ${image.width} × ${image.height} RGBA pixels`;
      throw new BilletError("invalid-argument", message);
    }
    const { x, y, width, height } = area ?? { x: 0, y: 0, width: this.width, height: this.height };
    this.#add({ type: "image", image, x, y, width, height });
  }

  /**
   * All that has been drawn since `discard`.
   * @ignore
   */
  protected items(): Item[] {
    // The run stays open, so that a flush after every line does not leave a drawable for each.
    this.#runSoFar?.[Symbol.dispose]();
    this.#runSoFar = this.#run && new Drawable(structuredClone(this.#run));
    return this.#run ? [...this.#items, runItem(this.#runSoFar!, this.#run)] : [...this.#items];
  }

  /** Empties the frame. */
  protected discard(): void {
    for (const drawable of this.#transients.splice(0)) drawable[Symbol.dispose]();
    this.#runSoFar?.[Symbol.dispose]();
    this.#items = [];
    this.#run = undefined;
  }

  #add(item: Item): void {
    this.touch();
    this.#closeRun();
    this.#items.push(item);
  }

  #closeRun(): void {
    if (this.#run) this.#items.push(runItem(this.#transient(this.#run), this.#run));
    this.#run = undefined;
  }

  #transient(data: Drawable["data"]): Drawable {
    const drawable = new Drawable(data);
    this.#transients.push(drawable);
    return drawable;
  }

  #extendRun(kind: Run["kind"], positions: number[]): void {
    this.touch();
    const lineWidth = Math.max(1, this.#lineWidth);
    if (this.#run?.kind !== kind || this.#run.lineWidth !== lineWidth) this.#closeRun();
    const run = this.#run ??= { kind, lineWidth, positions: [], colors: [], dashed: [] };
    run.positions.push(...positions);
    run.colors.push(...this.#foreground);
    run.dashed.push(Number(this.dashed));
  }
}

function runItem(drawable: Drawable, { lineWidth }: Run): Item {
  return { type: "geometry", drawable, color: [0, 0, 0], recolored: false, lineWidth, dashed: false };
}

/** The longest side of a display or a picture: what every WebGPU device allows. */
export const MAX_SIDE = 8192;

export function checkSize(width: number, height: number): void {
  if ([width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) return;
  throw new BilletError(
    "invalid-argument",
    `a size is 1 to ${MAX_SIDE} whole pixels each way, not ${width} × ${height}`,
  );
}

export function checkColor(color: DisplayColor): DisplayColor {
  if (color.length === 3 && color.every((part) => Number.isInteger(part) && part >= 0 && part <= 255)) {
    return [...color];
  }
  throw new BilletError("invalid-argument", `a colour is three whole numbers from 0 to 255, not "${color.join(" ")}"`);
}

function checkLineWidth(width: number): number {
  if (width >= 0 && width <= 255) return width;
  throw new BilletError("invalid-argument", `a line is 0 to 255 pixels wide, not ${width}`);
}

function checkNumbers(what: string, values: ArrayLike<number>, count: number): number[] {
  const numbers = Array.from(values);
  if (numbers.length !== count) {
    throw new BilletError("invalid-argument", `${what} takes ${count} numbers, not ${numbers.length}`);
  }
  if (numbers.every(Number.isFinite)) return numbers;
  throw new BilletError("invalid-argument", `${what} takes finite numbers, not "${numbers.join(" ")}"`);
}
