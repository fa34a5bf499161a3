import { Handle } from "../ffi/handle.ts";
import type { Sent } from "../ffi/library.ts";
import { checkSurfaces, surfaceOf } from "../ffi/surface.ts";
import { windowCalls, type WindowChanges, type WindowRequest } from "../ffi/window_calls.ts";
import type { DisplayInput } from "./input.ts";
import { MAX_SIDE } from "./painter.ts";
import { Pipelines } from "./pipelines.ts";

/** The window system cannot wake Deno's event loop, so it is asked this often. */
const POLL_MS = 8;
/** The one format that every platform can present. */
const SURFACE_FORMAT = "bgra8unorm";

/** What a window tells its owner. */
export interface WindowListener {
  input(input: DisplayInput): void;
  resize(width: number, height: number): void;
  /** The picture has been lost and must be presented again. */
  expose(): void;
  close(): void;
}

/** A window of the desktop that shows textures. */
export class NativeWindow {
  readonly pixelRatio: number;
  readonly #device: GPUDevice;
  readonly #listener: WindowListener;
  readonly #handle: Handle;
  readonly #surface: Deno.UnsafeWindowSurface;
  readonly #context: GPUCanvasContext;
  readonly #timer: ReturnType<typeof setInterval>;
  /** While it fills the screen, the size to go back to. */
  #windowedSize: [number, number] | undefined;
  /** Whether the window changed under the surface, so that the last frame was not shown. */
  #outdated = false;

  constructor(device: GPUDevice, request: Sent<WindowRequest>, listener: WindowListener) {
    checkSurfaces();
    this.#device = device;
    this.#listener = listener;
    const opened = windowCalls.call("window_open", request);
    this.pixelRatio = opened.pixelRatio;
    this.#handle = new Handle("window", opened.handle, (handle) => windowCalls.call("window_close", handle));
    this.#surface = surfaceOf(opened, request.size);
    this.#context = this.#surface.getContext("webgpu") as GPUCanvasContext;
    this.#context.configure({ device, format: SURFACE_FORMAT });
    this.#timer = setInterval(() => this.poll(), POLL_MS);
  }

  update(changes: Omit<Sent<WindowChanges>, "handle">): void {
    windowCalls.call("window_update", { handle: this.#handle.id, ...changes });
  }

  setFullScreen(fullScreen: boolean): void {
    this.update({ fullScreen, size: fullScreen ? undefined : this.#windowedSize });
    this.#windowedSize = fullScreen ? this.#windowedSize ?? [this.#surface.width, this.#surface.height] : undefined;
  }

  /** Hands the waiting events to the listener. */
  poll(): void {
    const events = windowCalls.call("window_events", this.#handle.id);
    // A window that another program has destroyed must not be touched.
    if (events.some(({ type }) => type === "close")) return this.#listener.close();
    for (const event of events) {
      if (this.#handle.closed) return;
      if (event.type === "resize") this.#resized(event.width, event.height);
      else if (event.type === "expose") this.#listener.expose();
      else this.#listener.input(event as DisplayInput);
    }
    if (this.#outdated && !this.#handle.closed) this.#resized(this.#surface.width, this.#surface.height);
  }

  present(texture: GPUTexture): void {
    const pipelines = Pipelines.of(this.#device);
    const view = this.#nextView();
    if (!view) return;
    const encoder = this.#device.createCommandEncoder();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] });
    pass.setPipeline(pipelines.copy(SURFACE_FORMAT));
    pass.setBindGroup(0, pipelines.bindPicture(texture));
    pass.draw(3);
    pass.end();
    this.#device.queue.submit([encoder.finish()]);
    this.#surface.present();
  }

  close(): void {
    clearInterval(this.#timer);
    this.#context.unconfigure();
    this.#handle.close();
  }

  #nextView(): GPUTextureView | undefined {
    try {
      return this.#outdated ? undefined : this.#context.getCurrentTexture().createView();
    } catch {
      // The window has been resized or destroyed, and the next poll finds out which.
      this.#outdated = true;
      return undefined;
    }
  }

  #resized(width: number, height: number): void {
    // A minimized window has no size.
    if (width === 0 || height === 0) return;
    this.#outdated = false;
    this.#surface.width = Math.min(width, MAX_SIDE);
    this.#surface.height = Math.min(height, MAX_SIDE);
    this.#listener.resize(this.#surface.width, this.#surface.height);
    if (!this.#handle.closed) this.#listener.expose();
  }
}
