import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import { DisplayManager } from "../../../webgpu/display_manager.ts";
import { openGpu } from "../../../webgpu/gpu.ts";
import type { DisplayInput } from "../../../webgpu/input.ts";
import { writeOutput } from "../../files/mod.ts";
import type { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import type { Viewer, ViewerOptions, ViewerStatus } from "../open_viewer.ts";
import { Controls } from "./controls.ts";
import { firstState } from "./first_state.ts";
import { Frames } from "./frames.ts";
import { loadSubject } from "./load_subject.ts";
import { carryOver } from "./model/parts.ts";
import { movedCut, type Subject, type ViewState, type Workbench } from "./subject.ts";
import { AXIS_NAMES } from "./theme.ts";
import { Sheet } from "./ui/sheet.ts";
import { sidebarWidth } from "./ui/sidebar.ts";
import { fileStamp, watchFile } from "./watch_file.ts";

/** While a model is meshed, what has come is drawn this often. */
const ARRIVAL_MS = 250;

/** Joins the parts of the viewer, and owns its display and its subject. */
export class RunningViewer implements Viewer, Workbench {
  readonly display: DisplayManager;
  readonly state: ViewState;
  subject: Subject;
  readonly #options: ViewerOptions;
  readonly #controls: Controls;
  readonly #frames: Frames;
  readonly #end = Promise.withResolvers<void>();
  readonly #watchers = new DisposableStack();
  #fullScreen = false;
  #arrival: ReturnType<typeof setTimeout> | undefined;

  static async open(source: string | VoxelGrid, options: ViewerOptions): Promise<Viewer> {
    const { width = 1100, height = 750, offscreen = false, watch = !offscreen } = options;
    const path = typeof source === "string" ? source : undefined;
    const others = (options.files ?? []).map((file) => typeof file === "string" ? file : file.path);
    if (typeof options.voxels === "string") others.push(options.voxels);
    const stamps = path && watch ? [path, ...others].map((file) => [file, fileStamp(file)] as const) : [];
    using undo = new DisposableStack();
    // The device opens while the file is read. If it fails, the display says so.
    const loading = loadSubject(source, options);
    openGpu().catch(() => {});
    const subject = undo.use(await loading);
    const title = `${path?.split(/[\\/]/).at(-1) ?? "Voxels"} - Billet`;
    const display = undo.use(await DisplayManager.open({ width, height, title }));
    const viewer = new RunningViewer(display, subject, options);
    if (!offscreen) await display.show();
    const { zoom } = new Sheet(display);
    if (zoom > 1 && !options.width && !options.height) display.resize(width * zoom, height * zoom);
    for (const [file, stamp] of stamps) viewer.#watchers.use(watchFile(file, stamp, () => viewer.#reload(path!)));
    viewer.#redraw();
    undo.move();
    return viewer;
  }

  private constructor(display: DisplayManager, subject: Subject, options: ViewerOptions) {
    this.display = display;
    this.subject = subject;
    this.#options = options;
    this.state = firstState(display, subject, options);
    this.#controls = new Controls(new Sheet(display), this);
    this.#frames = new Frames(display, this, this.#controls);
    this.#reportWarnings();
    // Nobody need be waiting: `settled` rejects too.
    this.#end.promise.catch(() => {});
    display.on("input", (input) => this.#handle(input));
    display.on("resize", () => this.#redraw());
    display.on("close", () => {
      for (const part of [this.#watchers, this.#frames, this.subject]) part[Symbol.dispose]();
      clearTimeout(this.#arrival);
      this.#end.resolve();
    });
  }

  get closed(): Promise<void> {
    return this.#end.promise;
  }

  get status(): ViewerStatus {
    const { camera: { angles, center, size }, mode, cut, selection, message } = this.state;
    return {
      ...angles,
      center: [...center],
      size,
      shaded: mode !== "wireframe",
      traced: this.subject.model?.traces(this.state) ?? false,
      cut: cut && { axis: AXIS_NAMES[cut.axis], position: cut.position },
      selection: selection?.name,
      message: message || this.subject.summary,
    };
  }

  async settled(): Promise<void> {
    await this.subject.model?.settled();
    await this.#frames.settled();
  }

  press(key: string): void {
    this.#controls.key(key);
  }

  async screenshot(): Promise<Uint8Array<ArrayBuffer>> {
    await this.settled();
    return this.display.png();
  }

  saveScreenshot(): void {
    this.display.png().then(saveNumbered).then(
      (name) => this.#say(`Saved ${name}`),
      (error) => this.#say(`Cannot save the screenshot: ${error.message}`),
    );
  }

  toggleFullScreen(): void {
    if (this.display.visible) this.display.setFullScreen(this.#fullScreen = !this.#fullScreen);
  }

  close(): void {
    this.display.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #handle(input: DisplayInput): void {
    const former = this.state.selection;
    if (this.#controls.handle(input)) this.#redraw();
    const { selection } = this.state;
    if (selection && selection !== former) this.#options.onPick?.(selection.name, selection.point);
  }

  #redraw(): void {
    if (this.display.closed) return;
    clearTimeout(this.#arrival);
    this.#arrival = undefined;
    this.#placeCamera();
    this.subject.model?.follow(this.state, {
      onChange: () => this.#arrived(),
      onWarning: (warning) => {
        this.#options.onWarning?.(warning);
        this.#say(`Warning: ${warning}`);
      },
    });
    this.#frames.request().catch((error) => {
      this.#end.reject(error);
      this.close();
    });
  }

  /** Something has been worked out in the background. */
  #arrived(): void {
    if (!this.subject.model?.shaded.busy) this.#redraw();
    else this.#arrival ??= setTimeout(() => this.#redraw(), ARRIVAL_MS);
  }

  /** Gives the view what the sidebar leaves of the display. The model keeps its part of the shorter side. */
  #placeCamera(): void {
    const sheet = new Sheet(this.display), { camera } = this.state, { height } = this.display;
    const left = Math.round(sidebarWidth(sheet, this) * sheet.zoom), width = this.display.width - left;
    if (left === camera.left && width === camera.width && height === camera.height) return;
    const shorter = Math.min(camera.width, camera.height) / Math.min(width, height);
    this.state.camera = camera.with({ left, width, height, size: camera.size * shorter * width / camera.width });
  }

  #say(message: string): void {
    this.state.message = message;
    this.#redraw();
  }

  #reportWarnings(): void {
    const { warnings } = this.subject;
    for (const warning of warnings) this.#options.onWarning?.(warning);
    if (warnings.length === 0) return;
    this.state.message = `Warning: ${warnings[0]}${warnings.length > 1 ? ` (and ${warnings.length - 1} more)` : ""}`;
  }

  /** The view stays as it is. If the file cannot be shown, so does the model. */
  async #reload(path: string): Promise<void> {
    let subject: Subject;
    try {
      subject = await loadSubject(path, { ...this.#options, signal: undefined, onProgress: undefined });
    } catch (error) {
      const reason = messageOf(error);
      this.#options.onWarning?.(`cannot reload: ${reason}`);
      return this.#say(`Cannot reload: ${reason}`);
    }
    if (this.display.closed) return subject[Symbol.dispose]();
    if (this.subject.model && subject.model) carryOver(this.state, this.subject.model.tree, subject.model.tree);
    this.subject[Symbol.dispose]();
    this.subject = subject;
    Object.assign(this.state, {
      selection: undefined,
      overlap: undefined,
      aim: undefined,
      spots: this.state.spots && [],
    });
    this.state.cut &&= movedCut(this.state.cut, this.state.cut.position, subject);
    this.#say(`Reloaded: ${subject.summary}`);
    this.#reportWarnings();
  }
}

/** Writes a screenshot under the first name that is free, and returns that name. */
function saveNumbered(png: Uint8Array): string {
  for (let number = 1;; number++) {
    const name = `billet-view-${number}.png`;
    try {
      writeOutput(name, png, { createNew: true });
      return name;
    } catch (error) {
      if (!(error instanceof BilletError && error.code === "exists")) throw error;
    }
  }
}
