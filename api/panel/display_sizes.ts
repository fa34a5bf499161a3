import type { DisplayManager } from "../../webgpu/display_manager.ts";

/** The sizes that pages want their displays at. A display follows the page that has had it in sight the longest. */
export class DisplaySizes {
  readonly #wishes = new Map<DisplayManager, Map<object, [width: number, height: number]>>();

  /** With no width or no height, `page` gives up its claim. */
  wish(page: object, display: DisplayManager, width: number, height: number): void {
    const wishes = this.#wishes.get(display) ?? new Map();
    if (width > 0 && height > 0) wishes.set(page, [width, height]);
    else wishes.delete(page);
    const [size] = wishes.values();
    if (!size || display.closed) return void this.#wishes.delete(display);
    this.#wishes.set(display, wishes);
    if (!display.visible && (display.width !== size[0] || display.height !== size[1])) display.resize(size[0], size[1]);
  }

  /** A page has closed. */
  forget(page: object): void {
    for (const display of [...this.#wishes.keys()]) this.wish(page, display, 0, 0);
  }
}
