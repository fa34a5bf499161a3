import { Handle } from "../ffi/handle.ts";
import { checkSurfaces, surfaceOf, windowCalls, type WindowChanges, type WindowRequest } from "../ffi/window_calls.ts";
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
  readonly #device: GPUDevice;
  readonly #listener: WindowListener;
  readonly #handle: Handle;
  readonly #surface: Deno.UnsafeWindowSurface;
  readonly #context: GPUCanvasContext;
  readonly #timer: ReturnType<typeof setInterval>;

  constructor(device: GPUDevice, request: WindowRequest, listener: WindowListener) {
    checkSurfaces();
    this.#device = device;
    this.#listener = listener;
    const opened = windowCalls.call("window_open", request);
    this.#handle = new Handle("window", opened.handle, (handle) => windowCalls.call("window_close", handle));
    this.#surface = surfaceOf(opened, request.size);
    this.#context = this.#surface.getContext("webgpu") as GPUCanvasContext;
    this.#context.configure({ device, format: SURFACE_FORMAT });
    this.#timer = setInterval(() => this.poll(), POLL_MS);
  }

  update(changes: WindowChanges): void {
    windowCalls.call("window_update", { handle: this.#handle.id, ...changes });
  }

  /** Hands the waiting events to the listener. */
  poll(): void {
    for (const event of windowCalls.call("window_events", this.#handle.id)) {
      if (this.#handle.closed) return;
      if (event.type === "resize") this.#resized(event.width, event.height);
      else if (event.type === "expose" || event.type === "close") this.#listener[event.type]();
      else this.#listener.input(event as DisplayInput);
    }
  }

  present(texture: GPUTexture): void {
    const pipelines = Pipelines.of(this.#device);
    const view = this.#context.getCurrentTexture().createView();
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

  #resized(width: number, height: number): void {
    // A minimized window has no size.
    if (width === 0 || height === 0) return;
    this.#surface.width = Math.min(width, MAX_SIDE);
    this.#surface.height = Math.min(height, MAX_SIDE);
    this.#listener.resize(this.#surface.width, this.#surface.height);
    if (!this.#handle.closed) this.#listener.expose();
  }
}
