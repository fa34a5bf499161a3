import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayImage } from "../../../webgpu/frame.ts";
import type { Controls } from "./controls.ts";
import { Guides } from "./guides.ts";
import type { Subject, ViewState, Workbench } from "./subject.ts";
import { THEME } from "./theme.ts";
import { layout } from "./ui/layout.ts";
import { Sheet } from "./ui/sheet.ts";
import { drawWidgets } from "./ui/widget.ts";

/** While the view moves, the traced picture is made coarse enough to be traced in about this time. */
const MOVING_TRACE_MS = 30;
const COARSEST = 1 / 16;
/** How long the view must stand still before it is refined. */
const REST_MS = 120;
/** The least time from one frame to the next. */
const FRAME_MS = 14;

/** A traced picture, and what it is of. */
interface Picture {
  image: DisplayImage;
  /** As `Model.trace` takes it. */
  detail: number;
  subject: Subject;
  state: ViewState;
}

/** Draws when something has changed: quickly while the view moves, and ever finer while it rests. */
export class Frames implements Disposable {
  readonly #display: DisplayManager;
  readonly #bench: Workbench;
  readonly #controls: Controls;
  readonly #guides = new Guides();
  #picture: Picture | undefined;
  /** What the frame in hand is of. */
  #subject: Subject | undefined;
  #drawn: ViewState | undefined;
  #movingDetail = 1 / 4;
  /** Aborted by the next change. */
  #unchanged = new AbortController();
  #running: Promise<void> | undefined;

  constructor(display: DisplayManager, bench: Workbench, controls: Controls) {
    this.#display = display;
    this.#bench = bench;
    this.#controls = controls;
    display.background = THEME.background;
  }

  /** Asks for a new frame. Resolves once the view rests and the frame is as fine as it gets. */
  request(): Promise<void> {
    this.#unchanged.abort();
    return this.#running ??= this.#run();
  }

  /** Resolves as `request` does, without asking for a frame. */
  async settled(): Promise<void> {
    await this.#running;
  }

  [Symbol.dispose](): void {
    this.#unchanged.abort();
    this.#guides[Symbol.dispose]();
  }

  async #run(): Promise<void> {
    try {
      // Waiting first lets the rest of a burst of events be handled.
      await pause(0);
      while (this.#unchanged.signal.aborted && !this.#display.closed) {
        const { signal } = this.#unchanged = new AbortController();
        const spinning = this.#controls.spin();
        const state = { ...this.#bench.state };
        this.#subject = this.#bench.subject;
        const moving = spinning || this.#display.visible && (!sameView(state, this.#drawn) || this.#lacks(state, 0));
        if (moving) await this.#drawMoving(state);
        if (spinning) this.#unchanged.abort();
        else if (moving) await pause(REST_MS, signal);
        await this.#refine(state, signal);
      }
    } catch (error) {
      if (!this.#display.closed) throw error;
    } finally {
      this.#running = undefined;
    }
  }

  async #drawMoving(state: ViewState): Promise<void> {
    const start = performance.now();
    if (this.#lacks(state, 0)) {
      // Never cancelled, or a steady drag would show nothing.
      await this.#trace(state, this.#movingDetail);
      const fitting = this.#movingDetail * Math.sqrt(MOVING_TRACE_MS / (performance.now() - start));
      this.#movingDetail = Math.min(1, 1.5 * this.#movingDetail, Math.max(COARSEST, fitting));
    }
    this.#draw(state, this.#slowDevice);
    await this.#display.sync();
    await pause(FRAME_MS - (performance.now() - start));
  }

  async #refine(state: ViewState, signal: AbortSignal): Promise<void> {
    // What is there already is drawn first, so that the controls answer while a slow picture is traced.
    for (const detail of this.#display.visible ? [0, 1, 2] : [2]) {
      if (signal.aborted) return;
      if (this.#lacks(state, detail)) await this.#trace(state, detail || this.#movingDetail, signal);
      else if (detail > 0 && this.#display.visible) continue;
      if (signal.aborted) return;
      // Meshing needs the processor more than a picture of half the regions does.
      this.#draw(state, this.#slowDevice && Boolean(this.#bench.subject.model?.shaded.busy));
      await this.#display.sync();
    }
  }

  /** Whether the adapter is a program on the processor, on which full detail would slow a drag. */
  get #slowDevice(): boolean {
    const { isFallbackAdapter, description } = this.#display.gpu!.adapter.info;
    return isFallbackAdapter || /llvmpipe|swiftshader|basic render/i.test(description);
  }

  /** Whether the view should be traced, and there is no picture of it with this much detail. */
  #lacks(state: ViewState, detail: number): boolean {
    const { subject } = this.#bench, have = this.#picture;
    if (!subject.model?.traces(state)) return false;
    return have?.subject !== subject || !sameView(state, have.state) || have.detail < detail;
  }

  async #trace(state: ViewState, detail: number, signal?: AbortSignal): Promise<void> {
    const { subject } = this.#bench;
    try {
      this.#picture = { image: await subject.model!.trace(state, detail, signal), detail, subject, state };
    } catch (error) {
      if (!signal?.aborted && subject === this.#bench.subject) throw error;
    }
  }

  #draw(state: ViewState, hurried: boolean): void {
    const display = this.#display, { subject } = this.#bench, { camera, cut } = state;
    // A state from before a reload speaks of regions that may be gone, and another frame is on its way.
    if (subject !== this.#subject) return;
    const picture = subject.model?.traces(state) && !this.#lacks(state, 0) ? this.#picture : undefined;
    this.#drawn = state;
    display.antialias = !hurried;
    display.drawBegin();
    if (state.grid) this.#guides.drawGrid(display, camera, subject.bounds);
    if (picture) display.drawImage(picture.image, { x: camera.left, y: 0, width: camera.width, height: camera.height });
    display.loadMatrix(camera.matrix);
    subject.draw(display, state, { traced: picture !== undefined, hurried });
    Object.assign(display, { zbuffer: false, clipPlane: undefined });
    if (cut && state.controls) this.#guides.drawCut(display, camera, subject.bounds, cut);
    if (state.spots?.length === 2) this.#guides.drawMeasure(display, camera, state.spots);
    if (state.axes) this.#guides.drawAxes(display, camera);
    const [sheet, { pointer }] = [new Sheet(display), this.#controls];
    drawWidgets(sheet, layout(sheet, this.#bench, pointer), pointer);
    display.drawEnd();
  }
}

function sameView(one: ViewState, other: ViewState | undefined): boolean {
  return one.camera === other?.camera && one.cut === other.cut && one.hidden === other.hidden;
}

/** Waits for a time, or until a signal is aborted. */
function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", finish);
      resolve();
    };
    const timer = setTimeout(finish, signal?.aborted ? 0 : Math.max(0, milliseconds));
    signal?.addEventListener("abort", finish);
  });
}
