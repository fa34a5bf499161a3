import type { DisplayManager } from "../../webgpu/display_manager.ts";
import type { FrameHeader } from "./protocol.ts";

/** A display manager, and the drawing area that shows it. */
export interface FrameSource {
  panel: number;
  name: string;
  display: DisplayManager;
}

/** Sends a page the frames of display managers. One is in flight at a time, so a slow page skips to the latest. */
export class FrameSender {
  readonly #send: (bytes: Uint8Array) => void;
  /** Each with the function that stops listening to it. */
  readonly #sources = new Map<FrameSource, () => void>();
  readonly #stale = new Set<FrameSource>();
  #inFlight = false;

  constructor(send: (bytes: Uint8Array) => void) {
    this.#send = send;
  }

  /** Sets the displays that are in view. */
  follow(wanted: FrameSource[]): void {
    const same = (a: FrameSource) => (b: FrameSource): boolean =>
      a.panel === b.panel && a.name === b.name && a.display === b.display;
    for (const [source, stop] of this.#sources) {
      if (wanted.some(same(source))) continue;
      stop();
      this.#sources.delete(source);
      this.#stale.delete(source);
    }
    for (const source of wanted) {
      if ([...this.#sources.keys()].some(same(source))) continue;
      this.#sources.set(source, source.display.on("frame", () => this.#changed(source)));
      this.#changed(source);
    }
  }

  /** The page is ready for another frame. */
  shown(): void {
    this.#inFlight = false;
    this.#sendNext();
  }

  #changed(source: FrameSource): void {
    this.#stale.add(source);
    queueMicrotask(() => this.#sendNext());
  }

  async #sendNext(): Promise<void> {
    const [source] = this.#stale;
    if (!source || this.#inFlight) return;
    this.#stale.delete(source);
    this.#inFlight = true;
    const image = await source.display.readPixels().catch(() => undefined);
    // A display that has closed leaves its last frame on the page.
    if (!image) return this.shown();
    const { width, height, pixels } = image;
    const header: FrameHeader = { panel: source.panel, name: source.name, width, height };
    const json = new TextEncoder().encode(JSON.stringify(header));
    const bytes = new Uint8Array(4 + json.length + pixels.length);
    new DataView(bytes.buffer).setUint32(0, json.length);
    bytes.set(json, 4);
    bytes.set(pixels, 4 + json.length);
    this.#send(bytes);
  }
}
