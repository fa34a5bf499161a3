import { BilletError, messageOf } from "../../../ffi/billet_error.ts";
import { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { DisplayInput } from "../../../webgpu/input.ts";
import { writeOutput } from "../../files/mod.ts";
import type { VoxelGrid } from "../../geometry/voxel/voxel_grid.ts";
import type { Viewer, ViewerOptions, ViewerStatus } from "../open_viewer.ts";
import { newCut, STANDARD_VIEWS, type Workbench } from "./actions.ts";
import { Camera } from "./camera.ts";
import { Controls } from "./controls.ts";
import { Frames } from "./frames.ts";
import { loadSubject } from "./load_subject.ts";
import { Sheet } from "./sheet.ts";
import { movedCut, type Subject, type ViewState } from "./subject.ts";
import { AXIS_NAMES } from "./theme.ts";
import { fileStamp, watchFile } from "./watch_file.ts";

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

  static async open(source: string | VoxelGrid, options: ViewerOptions): Promise<Viewer> {
    const { width = 1100, height = 750, offscreen = false, watch = !offscreen } = options;
    const path = typeof source === "string" ? source : undefined;
    const others = (options.files ?? []).map((file) => typeof file === "string" ? file : file.path);
    const stamps = path && watch ? [path, ...others].map((file) => [file, fileStamp(file)] as const) : [];
    using undo = new DisposableStack();
    const subject = undo.use(await loadSubject(source, options));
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
    display.on("resize", ({ width, height }) => {
      const { camera } = this.state, shorter = Math.min(camera.width, camera.height) / Math.min(width, height);
      // The model keeps its part of the shorter side.
      this.state.camera = camera.with({ width, height, size: camera.size * shorter * width / camera.width });
      this.#redraw();
    });
    display.on("close", () => {
      for (const part of [this.#watchers, this.#frames, this.subject]) part[Symbol.dispose]();
      this.#end.resolve();
    });
  }

  get closed(): Promise<void> {
    return this.#end.promise;
  }

  get status(): ViewerStatus {
    const { camera: { angles, center, size }, shaded, cut, selection, message } = this.state;
    return {
      ...angles,
      center: [...center],
      size,
      shaded,
      cut: cut && { axis: AXIS_NAMES[cut.axis], position: cut.position },
      selection: selection?.name,
      message: message || this.subject.summary,
    };
  }

  settled(): Promise<void> {
    return this.#frames.settled();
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
    this.#frames.request().catch((error) => {
      this.#end.reject(error);
      this.close();
    });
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
    this.subject[Symbol.dispose]();
    this.subject = subject;
    this.state.selection = undefined;
    this.state.cut &&= movedCut(this.state.cut, this.state.cut.position, subject);
    this.#say(`Reloaded: ${subject.summary}`);
    this.#reportWarnings();
  }
}

function firstState({ width, height }: DisplayManager, subject: Subject, options: ViewerOptions): ViewState {
  const { view = "iso", shaded = false, perspective = false, bare = false, cut } = options;
  const angles = typeof view === "string" && Object.hasOwn(STANDARD_VIEWS, view) ? STANDARD_VIEWS[view] : view;
  if (typeof angles === "string" || !Number.isFinite(angles[0] + angles[1])) {
    const names = Object.keys(STANDARD_VIEWS).join(", ");
    throw new BilletError(
      "invalid-argument",
      `a view is an azimuth and an elevation or one of ${names}, not "${view}"`,
    );
  }
  if (cut && !(AXIS_NAMES.includes(cut.axis) && Number.isFinite(cut.position ?? 0))) {
    throw new BilletError("invalid-argument", "a cut is across x, y or z, at a finite position");
  }
  const camera = new Camera().with({ width, height, perspective }).lookingFrom(angles[0], angles[1]);
  const state: ViewState = {
    camera: camera.fitted(subject),
    shaded,
    cut: undefined,
    grid: !bare,
    axes: !bare,
    controls: !bare,
    help: false,
    selection: undefined,
    message: "",
  };
  if (cut) state.cut = newCut(state, subject, AXIS_NAMES.indexOf(cut.axis), cut.position);
  // A grid opens with its slider showing, at the top so that nothing is cut away.
  else if (subject.cell) state.cut = { axis: 2, position: subject.bounds.max[2], side: 1 };
  return state;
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
