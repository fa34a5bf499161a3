import { BilletError } from "../../../ffi/billet_error.ts";
import type { DisplayManager } from "../../../webgpu/display_manager.ts";
import type { ViewerOptions } from "../open_viewer.ts";
import { newCut, STANDARD_VIEWS } from "./actions.ts";
import { Camera } from "./camera.ts";
import { firstOpen, select } from "./model/parts.ts";
import type { Subject, ViewState } from "./subject.ts";
import { AXIS_NAMES } from "./theme.ts";
import { Sheet } from "./ui/sheet.ts";
import { sidebarWidth } from "./ui/sidebar.ts";

/** A narrower window starts without its sidebar. */
const ROOM_FOR_SIDEBAR = 800;

/** The state that the options ask for. */
export function firstState(display: DisplayManager, subject: Subject, options: ViewerOptions): ViewState {
  const { view = "iso", shaded, traced, perspective = false, bare = false, cut, voxels } = options;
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
  const { width, height } = display, { model } = subject;
  const state: ViewState = {
    camera: new Camera().with({ perspective }).lookingFrom(angles[0], angles[1]),
    mode: traced ? "traced" : shaded || voxels ? "shaded" : "wireframe",
    edges: true,
    colorBy: "model",
    grid: !bare,
    axes: !bare,
    controls: !bare,
    help: false,
    message: "",
    hidden: new Set(),
    clear: new Set(),
    sidebar: width >= ROOM_FOR_SIDEBAR,
    tab: voxels ? "voxels" : "tree",
    open: model ? firstOpen(model.tree) : new Set(),
    query: "",
    typing: false,
    scroll: 0,
    reveal: false,
    cells: 64,
  };
  const left = sidebarWidth(new Sheet(display), { state, subject });
  state.camera = state.camera.with({ left, width: width - left, height }).fitted(subject);
  if (cut) state.cut = newCut(state, subject, AXIS_NAMES.indexOf(cut.axis), cut.position);
  // A grid opens with its slider showing, at the top so that nothing is cut away.
  else if (subject.cell) state.cut = { axis: 2, position: subject.bounds.max[2], side: 1 };
  if (options.select !== undefined) {
    const end = `/${options.select.replace(/^\/+|\/+$/g, "")}`, nodes = model?.tree.nodes ?? [];
    const node = nodes.find(({ path }) => path === end) ?? nodes.find(({ path }) => path.endsWith(end));
    if (!node) throw new BilletError("not-found", `there is no region or group ${options.select} on show to select`);
    select(state, model!, node);
  }
  return state;
}
