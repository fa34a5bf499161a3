import type { DisplayManager } from "../../../../webgpu/display_manager.ts";
import type { DisplayColor, DisplayRectangle, DisplayTextSize } from "../../../../webgpu/frame.ts";
import { type Icon, iconImage } from "./icons.ts";

/** A display measured in points from its top left. A point is a pixel, or more on a dense screen. */
export class Sheet {
  readonly #display: DisplayManager;

  constructor(display: DisplayManager) {
    this.#display = display;
  }

  /** Pixels in a point: one of the steps that there is a font for. */
  get zoom(): number {
    return Math.min(2, Math.max(1, Math.round(2 * this.#display.pixelRatio) / 2));
  }

  get width(): number {
    return this.#display.width / this.zoom;
  }

  get height(): number {
    return this.#display.height / this.zoom;
  }

  textWidth(text: string): number {
    return this.#display.textWidth(text, this.#textSize) / this.zoom;
  }

  fill({ x, y, width, height }: DisplayRectangle, color: DisplayColor, opacity = 1): void {
    const { zoom } = this;
    this.#display.foreground = color;
    this.#display.fillRectangle({ x: x * zoom, y: y * zoom, width: width * zoom, height: height * zoom }, opacity);
  }

  icon(icon: Icon, x: number, y: number, color: DisplayColor): void {
    const { zoom } = this, image = iconImage(icon, color, zoom), { width, height } = image;
    this.#display.drawImage(image, { x: Math.round(x * zoom), y: Math.round(y * zoom), width, height });
  }

  /** Writes one line, with the middle of its capitals at the height `y`. */
  write(text: string, x: number, y: number, color: DisplayColor): void {
    this.#display.foreground = color;
    const [across, up] = [2 * x / this.width - 1, 1 - 2 * (y + 4) / this.height];
    this.#display.drawString(text.replaceAll("\n", " "), across, up, { size: this.#textSize });
  }

  get #textSize(): DisplayTextSize {
    return 16 * this.zoom as DisplayTextSize;
  }
}
