/** What the keys do. The toolbar and the help are made from the same table. */
import { multiply, rotationAbout } from "../../geometry/math/matrix.ts";
import { PART_ACTIONS, SIDEBAR_ACTION } from "./part_actions.ts";
import { movedCut, type Subject, type ViewState, type Workbench } from "./subject.ts";
import { AXIS_NAMES } from "./theme.ts";

export interface Action {
  /** The first is the one that a button sends. */
  keys: string[];
  /** The label of its button in the toolbar. */
  button?: string;
  /** Its line in the help: how to do it, and what it does. Actions of a family share the first one's. */
  help?: [string, string];
  /** What its button says of itself, if not what the help does. */
  tip?: string;
  /** Whether there is a space before its button. */
  startsGroup?: boolean;
  /** Whether it applies only to a model, and not to a grid. */
  needsModel?: boolean;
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

function toggle(name: "edges" | "grid" | "axes" | "help", keys: string[], button: string, help: string): Action {
  return {
    keys,
    button,
    help: [keys.join(" "), help],
    needsModel: name === "edges",
    active: (state) => state[name],
    run: ({ state }) => state[name] = !state[name],
  };
}

/** Pressed again, the key of a mode goes back to another. */
function drawing(mode: ViewState["mode"], key: string, button: string, help: string, back: ViewState["mode"]): Action {
  return {
    keys: [key],
    button,
    help: [key, help],
    needsModel: true,
    active: (state) => state.mode === mode,
    run: ({ state }) => state.mode = state.mode === mode ? back : mode,
  };
}

const VIEW_ACTIONS = Object.entries(STANDARD_VIEWS).map(([name, [azimuth, elevation]], index): Action => ({
  keys: [String(index)],
  button: index < 4 ? name[0].toUpperCase() + name.slice(1) : undefined,
  help: index === 0 ? ["0 to 6", "iso, front, left, top, rear, ..."] : undefined,
  tip: `the ${name} view`,
  run: ({ state, subject }) =>
    state.camera = state.camera.lookingFrom(azimuth, elevation).fitted(onShow(state, subject)),
}));

const CUT_ACTIONS = AXIS_NAMES.map((name, axis): Action => ({
  keys: [name],
  button: `Cut ${name.toUpperCase()}`,
  help: axis === 0 ? ["x y z", "cut across that axis; again to stop"] : undefined,
  tip: `cut across ${name}; again to stop`,
  startsGroup: axis === 0,
  active: ({ cut }) => cut?.axis === axis,
  run: ({ state, subject }) => state.cut = state.cut?.axis === axis ? undefined : newCut(state, subject, axis),
}));

const ACTIONS: readonly Action[] = [
  SIDEBAR_ACTION,
  {
    keys: ["f"],
    button: "Fit",
    startsGroup: true,
    help: ["f", "fit the model in the window"],
    run: ({ state, subject }) => state.camera = state.camera.fitted(onShow(state, subject)),
  },
  ...VIEW_ACTIONS,
  { keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"], help: ["arrows", "turn by 15°"], run: turn },
  {
    keys: ["+", "=", "-"],
    help: ["+ -", "zoom"],
    run: ({ state }, key) => state.camera = state.camera.zoomed(key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP),
  },
  { ...drawing("wireframe", "w", "Wire", "wireframe of every solid", "shaded"), startsGroup: true },
  drawing("shaded", "s", "Shaded", "shaded or wireframe", "wireframe"),
  drawing("traced", "r", "Traced", "the exact picture, ray-traced", "shaded"),
  { ...toggle("edges", ["e"], "Edges", "sharp edges"), startsGroup: true },
  {
    keys: ["k"],
    button: "Colour",
    help: ["k", "colour by model, material or region"],
    needsModel: true,
    active: ({ colorBy }) => colorBy !== "model",
    run({ state }) {
      state.colorBy = ({ model: "material", material: "region", region: "model" } as const)[state.colorBy];
      state.message = state.colorBy === "model" ? "The model's own colours" : `A colour for each ${state.colorBy}`;
      if (state.mode === "wireframe") state.mode = "shaded";
    },
  },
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
  ...PART_ACTIONS,
  { ...toggle("grid", ["g"], "Grid", "the grid on the floor"), startsGroup: true },
  toggle("axes", ["a"], "Axes", "axes"),
  { keys: ["t"], help: ["t", "all the controls"], run: ({ state }) => state.controls = !state.controls },
  { keys: ["F2"], help: ["F2", "save a screenshot in this folder"], run: (bench) => bench.saveScreenshot() },
  { keys: ["F11"], help: ["F11", "full screen"], run: (bench) => bench.toggleFullScreen() },
  toggle("help", ["h", "?", "F1"], "Help", "this help"),
  {
    keys: ["Escape"],
    help: ["Esc", "close, or clear the selection"],
    run: goBack,
  },
  { keys: ["q"], help: ["q", "quit"], run: (bench) => bench.close() },
];

/** The actions that apply to a subject. */
export function actionsFor(subject: Subject): Action[] {
  return ACTIONS.filter(({ needsModel }) => !needsModel || subject.model);
}

/** A cut that opens toward the viewer, by default through the middle. */
export function newCut({ camera }: ViewState, subject: Subject, axis: number, position?: number): ViewState["cut"] {
  const { min, max } = subject.bounds;
  const cut = { axis, position: 0, side: camera.toward[axis] < -1e-9 ? -1 : 1 };
  return movedCut(cut, position ?? (min[axis] + max[axis]) / 2, subject);
}

/** What there is to fit in the view: all of it, less what is hidden. */
function onShow({ hidden }: ViewState, subject: Subject): Pick<Subject, "bounds" | "outline"> {
  const { model } = subject,
    shown = hidden.size > 0 ? model?.tree.leaves.filter(({ first }) => !hidden.has(first)) : [];
  const bounds = model?.shaded.boundsOf(shown!);
  return bounds ? { bounds } : subject;
}

function goBack({ state }: Workbench): void {
  if (state.help) state.help = false;
  else if (state.spots) Object.assign(state, { spots: state.spots.length > 0 ? [] : undefined, aim: undefined });
  else if (state.selection) state.selection = undefined;
  else if (state.overlap) state.overlap = undefined;
  else state.query = "";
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
