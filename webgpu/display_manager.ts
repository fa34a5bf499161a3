import { BilletError } from "../ffi/billet_error.ts";
import type { DisplayColor, DisplayImage, DisplayProgram, Frame } from "./frame.ts";
import { type FrameRecord, recordFrame } from "./frame_record.ts";
import type { FramebufferServer } from "./framebuffer_server.ts";
import { type Gpu, openGpu } from "./gpu.ts";
import type { DisplayInput } from "./input.ts";
import type { NativeWindow } from "./native_window.ts";
import { checkColor, checkSize, DisplayPainter } from "./painter.ts";
import type { Renderer } from "./renderer.ts";
import { type DisplayTip, tipItems } from "./tip.ts";

/**
 * Where frames go. `window` and `offscreen` draw with WebGPU, and differ only in whether they start shown. `plot` writes
 * a plot3 file and `null` only keeps its record; those two need no graphics adapter.
 */
export type DisplayType = "offscreen" | "window" | "plot" | "null";

/** How to open a display manager. */
export interface DisplayOptions {
  /** `offscreen` by default. */
  type?: DisplayType;
  /** Pixels across; 512 by default. */
  width?: number;
  /** Pixels down; 512 by default. */
  height?: number;
  /** The title of its window. */
  title?: string;
  /** The X display of its window, such as `:1`; by default `DISPLAY`. */
  display?: string;
  /** The file that a `plot` display writes each frame to, in place of the last. */
  output?: string;
}

/** The events of a display manager, and what their listeners receive. */
export interface DisplayEvents {
  /** A frame has been drawn. */
  frame: void;
  /** The user, or `inject`, used the mouse or the keyboard. */
  input: DisplayInput;
  /** The size has changed, and the owner should draw again. */
  resize: { width: number; height: number };
  /** A framebuffer client has sent pixels. */
  pixels: void;
  /** The display has been closed, by `close` or by the user. */
  close: void;
}

/**
 * A surface to draw lines, triangles, text and pictures on: off screen, in a window, or into a plot.
 *
 * @example
 * ```ts
 * using display = await DisplayManager.open({ width: 400, height: 400 });
 * display.drawBegin();
 * display.foreground = [255, 255, 0];
 * display.drawLine(-1, 1, 1, -1);
 * display.drawEnd();
 * const png = await display.png();
 * ```
 */
export class DisplayManager extends DisplayPainter implements Disposable {
  /** The type that it was opened as. */
  readonly type: DisplayType;
  /** Whether edges are smoothed, with four samples a pixel. */
  antialias = false;

  readonly #options: DisplayOptions;
  readonly #listeners = new Map<keyof DisplayEvents, Set<(event: never) => void>>();
  #width: number;
  #height: number;
  #background: DisplayColor = [0, 0, 0];
  #gpu: Gpu | undefined;
  #renderer: Renderer | undefined;
  #writePlot: ((record: FrameRecord) => void) | undefined;
  #window: NativeWindow | undefined;
  #server: FramebufferServer | undefined;
  /** The frame that was last finished. */
  #shown: Frame;
  /** Whether there is drawing that `#shown` lacks. */
  #changed = true;
  #tip: DisplayTip | undefined;
  #drawing = false;
  #closed = false;

  /** Opens a display. Rejects with code `device`, and advice, if it needs an adapter or a screen and there is none. */
  static async open(options: DisplayOptions = {}): Promise<DisplayManager> {
    const display = new DisplayManager(options);
    try {
      await display.#connect();
      display.flush();
      if (display.type === "window") await display.show();
      return display;
    } catch (error) {
      display.close();
      throw error;
    }
  }

  /** Why a program cannot be drawn with, or undefined if it can. */
  static async checkProgram(program: DisplayProgram): Promise<string | undefined> {
    const { linkProgram } = await import("./pipelines.ts");
    return linkProgram((await openGpu()).device, program);
  }

  private constructor(options: DisplayOptions) {
    super();
    const { type = "offscreen", width = 512, height = 512 } = this.#options = options;
    if (!["offscreen", "window", "plot", "null"].includes(type)) {
      throw new BilletError("invalid-argument", `a display is offscreen, window, plot or null, not "${type}"`);
    }
    checkSize(width, height);
    [this.type, this.#width, this.#height] = [type, width, height];
    this.#shown = this.#frame();
  }

  /** Pixels across. */
  override get width(): number {
    return this.#width;
  }

  /** Pixels down. */
  override get height(): number {
    return this.#height;
  }

  /** The colour behind everything; black at first. */
  get background(): DisplayColor {
    return this.#background;
  }
  set background(color: DisplayColor) {
    this.touch();
    this.#background = checkColor(color);
  }

  /** The adapter and device that it draws with; undefined for the null and plot types. */
  get gpu(): Gpu | undefined {
    return this.#gpu;
  }

  /** Whether it has been closed. */
  get closed(): boolean {
    return this.#closed;
  }

  /** Whether it has a window on the screen. */
  get visible(): boolean {
    return this.#window !== undefined;
  }

  /** How many times larger than usual the desktop draws things on its window's screen; 1 with no window. */
  get pixelRatio(): number {
    return this.#window?.pixelRatio ?? 1;
  }

  /** The port that framebuffer clients connect to, if it listens. */
  get port(): number | undefined {
    return this.#server?.port;
  }

  /** Calls `listener` at each such event, until the function that this returns is called. */
  on<Name extends keyof DisplayEvents>(name: Name, listener: (event: DisplayEvents[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /** Delivers an event to the `input` listeners, as if it came from the user. */
  inject(input: DisplayInput): void {
    this.#checkOpen();
    this.#emit("input", input);
  }

  /** Starts an empty frame. The last one stays on show until `drawEnd`. */
  drawBegin(): void {
    this.touch();
    this.discard();
    this.#drawing = true;
  }

  /** Finishes the frame and shows it. */
  drawEnd(): void {
    this.#drawing = false;
    this.flush();
  }

  /** Shows the background alone. */
  clear(): void {
    this.touch();
    this.discard();
    if (!this.#drawing) this.flush();
  }

  /** Shows what has been drawn so far. */
  flush(): void {
    this.#checkOpen();
    const frame = this.#frame();
    this.#renderer?.render(frame, this.antialias);
    [this.#shown, this.#changed] = [frame, false];
    this.#present();
    this.#writePlot?.(recordFrame(frame));
    this.#emit("frame", undefined);
  }

  /** Waits until the device has drawn all that was flushed, and handles the window's waiting events. */
  async sync(): Promise<void> {
    this.#settle();
    await this.#gpu?.device.queue.onSubmittedWorkDone();
    this.#window?.poll();
  }

  /** The pixels of the last frame. Drawing done outside `drawBegin` and `drawEnd` is included. */
  async readPixels(): Promise<DisplayImage> {
    this.#settle();
    return await this.#needRenderer("pixels").read();
  }

  /** The last frame as a PNG file. */
  async png(): Promise<Uint8Array<ArrayBuffer>> {
    const [{ pixels, ...size }, { imageCalls }] = await Promise.all([
      this.readPixels(),
      import("../ffi/image_calls.ts"),
    ]);
    const { buffers } = await imageCalls.job("image.encode", { ...size, channels: 4, format: "png" }, {}, [pixels]);
    return new Uint8Array(buffers[0]);
  }

  /** The shapes of the last frame, clipped and in pixel coordinates. A `program` has no effect on them. */
  record(): FrameRecord {
    this.#settle();
    return recordFrame(this.#shown);
  }

  /** Changes the size, and that of its window. */
  resize(width: number, height: number): void {
    this.#checkOpen();
    checkSize(width, height);
    this.#window?.update({ size: [width, height] });
    this.#resized(width, height);
  }

  /** Gives it a window on the screen, if it has none. An open window keeps the program running. */
  async show(): Promise<void> {
    const { NativeWindow } = await import("./native_window.ts");
    this.#needRenderer("window");
    const { title = "Billet", display } = this.#options;
    this.#window ??= new NativeWindow(this.#gpu!.device, { title, display, size: [this.#width, this.#height] }, {
      input: (input) => this.#emit("input", input),
      resize: (width, height) => this.#resized(width, height),
      expose: () => this.#present(),
      close: () => this.close(),
    });
    this.#settle();
    this.#present();
  }

  /** Takes its window off the screen. It goes on drawing off screen. */
  hide(): void {
    this.#window?.close();
    this.#window = undefined;
  }

  /**
   * Puts a tip over every frame from now on, or takes it away.
   * @ignore
   */
  showTip(tip: DisplayTip | undefined): void {
    if (tip === this.#tip) return;
    this.#tip = tip;
    this.touch();
    this.#settle();
  }

  /** Makes its window fill the screen, or a window again. */
  setFullScreen(fullScreen: boolean): void {
    this.#needWindow().setFullScreen(fullScreen);
  }

  /** Brings its window to the front. */
  raise(): void {
    this.#needWindow().update({ raise: true });
  }

  /**
   * Serves BRL-CAD's framebuffer protocol on a TCP port of the loopback interface, and resolves to that port; 0 picks a
   * free one. The framebuffer has the size of the display.
   */
  async listen(port: number): Promise<number> {
    const { FramebufferServer } = await import("./framebuffer_server.ts");
    this.#checkOpen();
    this.#server ??= new FramebufferServer(this.#width, this.#height, () => this.#emit("pixels", undefined));
    return this.#server.listen(port);
  }

  /** Stops serving and drops the clients. The framebuffer keeps its pixels. */
  stopListening(): void {
    this.#server?.close();
  }

  /** Draws the pixels that framebuffer clients have sent, which are black until they send some. */
  drawFramebuffer(): void {
    // It hides all that came before, which would otherwise pile up when an observer calls this outside a frame.
    this.discard();
    this.drawImage(this.#server?.framebuffer.picture() ?? { width: 1, height: 1, pixels: Uint8Array.of(0, 0, 0, 255) });
  }

  /** Closes its window and its server, and frees its graphics memory. Closing again does nothing. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.hide();
    this.stopListening();
    this.discard();
    this.#renderer?.close();
    this.#emit("close", undefined);
    this.#listeners.clear();
  }

  /** Closes it. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Notes that the frame on show is out of date. */
  protected override touch(): void {
    this.#checkOpen();
    this.#changed = true;
  }

  async #connect(): Promise<void> {
    if (this.type === "null") return;
    if (this.type === "plot") {
      const { plotWriter } = await import("./plot3.ts");
      this.#writePlot = plotWriter(this.#options.output);
      return;
    }
    const [gpu, { Renderer }] = await Promise.all([openGpu(), import("./renderer.ts")]);
    [this.#gpu, this.#renderer] = [gpu, new Renderer(gpu.device)];
  }

  #frame(): Frame {
    const items = this.items().concat(this.#tip ? tipItems(this.#tip, this.#width, this.#height) : []);
    return { width: this.#width, height: this.#height, background: this.#background, items };
  }

  #settle(): void {
    this.#checkOpen();
    if (this.#changed && !this.#drawing) this.flush();
  }

  #present(): void {
    const texture = this.#renderer?.texture;
    if (texture) this.#window?.present(texture);
  }

  #resized(width: number, height: number): void {
    if (width === this.#width && height === this.#height) return;
    [this.#width, this.#height, this.#changed] = [width, height, true];
    this.#server?.framebuffer.resize(width, height);
    this.#emit("resize", { width, height });
    if (!this.#closed) this.#settle();
  }

  #emit<Name extends keyof DisplayEvents>(name: Name, event: DisplayEvents[Name]): void {
    for (const listener of [...this.#listeners.get(name) ?? []]) listener(event as never);
  }

  #checkOpen(): void {
    if (this.#closed) throw new BilletError("closed", "the display is closed");
  }

  #needRenderer(what: string): Renderer {
    this.#checkOpen();
    if (this.#renderer) return this.#renderer;
    throw new BilletError("unsupported", `a ${this.type} display has no ${what}; open an offscreen or window display`);
  }

  #needWindow(): NativeWindow {
    this.#checkOpen();
    if (this.#window) return this.#window;
    throw new BilletError("state", "the display has no window; show it first");
  }
}
