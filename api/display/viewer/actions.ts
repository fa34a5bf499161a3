/** What the keys do. The toolbar and the help are made from the same table. */
import { multiply, rotationAbout } from "../../geometry/math/matrix.ts";
import { movedCut, type Subject, type ViewState } from "./subject.ts";
import { AXIS_NAMES } from "./theme.ts";

/** What an action works on. */
export interface Workbench {
  readonly state: ViewState;
  readonly subject: Subject;
  saveScreenshot(): void;
  toggleFullScreen(): void;
  close(): void;
}

export interface Action {
  /** The first is the one that a button sends. */
  keys: string[];
  /** The label of its button in the toolbar. */
  button?: string;
  /** Its line in the help: how to do it, and what it does. Actions of a family share the first one's. */
  help?: [string, string];
  /** Whether it applies only to what can be ray-traced. */
  needsTracer?: boolean;
  /** Whether its button is lit. */
  active?(state: ViewState): boolean;
  run(bench: Workbench, key: string): void;
}

/** MGED's standard views, as azimuth and elevation. */
export const STANDARD_VIEWS = {
  iso: [35, 25],
  front: [0, 0],
  left: [90, 0],
  top: [270, 90],
  rear: [180, 0],
  right: [270, 0],
  bottom: [270, -90],
} as const;

const TURN_DEGREES = 15;
const ZOOM_STEP = 1.25;
/** Steps of the keys from one end of a model to the other. */
const CUT_STEPS = 50;

function toggle(name: "shaded" | "grid" | "axes" | "help", keys: string[], button: string, help: string): Action {
  return {
    keys,
    button,
    help: [keys.join(" "), help],
    needsTracer: name === "shaded",
    active: (state) => state[name],
    run: ({ state }) => state[name] = !state[name],
  };
}

const VIEW_ACTIONS = Object.entries(STANDARD_VIEWS).map(([name, [azimuth, elevation]], index): Action => ({
  keys: [String(index)],
  button: index < 4 ? name[0].toUpperCase() + name.slice(1) : undefined,
  help: index === 0 ? ["0 to 6", Object.keys(STANDARD_VIEWS).join(", ")] : undefined,
  run: ({ state, subject }) => state.camera = state.camera.lookingFrom(azimuth, elevation).fitted(subject),
}));

const CUT_ACTIONS = AXIS_NAMES.map((name, axis): Action => ({
  keys: [name],
  button: `Cut ${name.toUpperCase()}`,
  help: axis === 0 ? ["x y z", "cut across that axis; again to stop"] : undefined,
  active: ({ cut }) => cut?.axis === axis,
  run: ({ state, subject }) => state.cut = state.cut?.axis === axis ? undefined : newCut(state, subject, axis),
}));

const ACTIONS: readonly Action[] = [
  {
    keys: ["f"],
    button: "Fit",
    help: ["f", "fit the model in the window"],
    run: ({ state, subject }) => state.camera = state.camera.fitted(subject),
  },
  ...VIEW_ACTIONS,
  { keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"], help: ["arrows", "turn by 15°"], run: turn },
  {
    keys: ["+", "=", "-"],
    help: ["+ -", "zoom"],
    run: ({ state }, key) => state.camera = state.camera.zoomed(key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP),
  },
  toggle("shaded", ["s"], "Shaded", "shaded or wireframe"),
  {
    keys: ["p"],
    button: "Perspective",
    help: ["p", "perspective or parallel"],
    active: ({ camera }) => camera.perspective,
    run: ({ state }) => state.camera = state.camera.with({ perspective: !state.camera.perspective }),
  },
  ...CUT_ACTIONS,
  { keys: ["[", "]", "PageDown", "PageUp"], help: ["[ ]", "move the cut, or drag its slider"], run: stepCut },
  {
    keys: ["c"],
    help: ["c", "keep the other side of the cut"],
    run: ({ state }) => state.cut &&= { ...state.cut, side: -state.cut.side },
  },
  toggle("grid", ["g"], "Grid", "grid"),
  toggle("axes", ["a"], "Axes", "axes"),
  { keys: ["t"], help: ["t", "toolbar and status line"], run: ({ state }) => state.controls = !state.controls },
  { keys: ["F2"], help: ["F2", "save a screenshot in the current folder"], run: (bench) => bench.saveScreenshot() },
  { keys: ["F11"], help: ["F11", "full screen"], run: (bench) => bench.toggleFullScreen() },
  toggle("help", ["h", "?", "F1"], "Help", "this help"),
  {
    keys: ["Escape"],
    help: ["Esc", "close the help, or clear the selection"],
    run: ({ state }) => state.help ? state.help = false : state.selection = undefined,
  },
  { keys: ["q"], help: ["q", "quit"], run: (bench) => bench.close() },
];

/** The actions that apply to a subject. */
export function actionsFor(subject: Subject): Action[] {
  return ACTIONS.filter(({ needsTracer }) => !needsTracer || subject.trace);
}

/** A cut that opens toward the viewer, by default through the middle. */
export function newCut({ camera }: ViewState, subject: Subject, axis: number, position?: number): ViewState["cut"] {
  const { min, max } = subject.bounds;
  const cut = { axis, position: 0, side: camera.toward[axis] < -1e-9 ? -1 : 1 };
  return movedCut(cut, position ?? (min[axis] + max[axis]) / 2, subject);
}

/** Left and right turn about the model's z, so that a model stays upright. */
function turn({ state }: Workbench, key: string): void {
  const degrees = key === "ArrowLeft" || key === "ArrowUp" ? -TURN_DEGREES : TURN_DEGREES;
  state.camera = key === "ArrowUp" || key === "ArrowDown"
    ? state.camera.turned(rotationAbout([1, 0, 0], degrees))
    : state.camera.with({ rotation: multiply(state.camera.rotation, rotationAbout([0, 0, 1], degrees)) });
}

function stepCut({ state, subject }: Workbench, key: string): void {
  if (!state.cut) return;
  const { axis, position } = state.cut;
  const step = subject.cell?.[axis] ?? (subject.bounds.max[axis] - subject.bounds.min[axis]) / CUT_STEPS;
  state.cut = movedCut(state.cut, position + (key === "]" || key === "PageUp" ? step : -step), subject);
}
