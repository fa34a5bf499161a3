import type { DisplayInput } from "../../../webgpu/input.ts";
import { rotation } from "../../geometry/math/matrix.ts";
import type { Vec2, Vec3 } from "../../geometry/objects/vectors.ts";
import { SolidEdit } from "../../view/edit/solid_edit.ts";
import { snapToGrid } from "../../view/grid.ts";
import type { KnobTarget } from "../../view/knobs.ts";
import { press } from "./buttons.ts";
import { menuItemAt } from "./faceplate.ts";
import { motionOf, movingEdit } from "./motion.ts";
import type { Pane } from "./pane.ts";
import type { ViewSession } from "./view_session.ts";

const KEYS: ReadonlyMap<string, string> = new Map(Object.entries({
  3: "35,25",
  4: "45,45",
  f: "front",
  t: "top",
  b: "bottom",
  l: "left",
  r: "right",
  R: "rear",
  a: "adc",
  Escape: "reject",
}));
export const DEGREES_ACROSS = 180;
const ZOOM_STEP = 1.2;

/** What a drag does at each move: `step` is in widths of the display, and `at` in view coordinates. */
export type Follow = (step: Vec2, at: Vec2) => void;

/** A pixel, from the top left, in view coordinates. */
export function placeOf({ width, height }: { width: number; height: number }, x: number, y: number): Vec2 {
  return [(2 * x - width) / width, (height - 2 * y) / width];
}

/** What MGED does when the pointer is at a place in the view, from -1 to 1: it lights up a solid or a part of a path. */
export function pointAt({ editor }: ViewSession, [, y]: Vec2): void {
  const { name } = editor.state;
  if (name !== "SOL PICK" && name !== "OBJ PICK" && name !== "OBJ PATH") return;
  const fraction = Math.min(Math.max((1 + (name === "OBJ PATH" ? -y : y)) / 2, 0), 1 - 1e-9);
  editor.point("M", (_, count) => Math.floor(fraction * count));
}

/** What MGED's middle button does: it selects what is lit up, moves or scales the edit, or else centres the view. */
export function clickAt(viewing: ViewSession, pane: Pane, [x, y]: Vec2): void {
  const { editor, session } = viewing;
  if (editor.illuminated && !editor.edit) return editor.select("M", session.db);
  const { view, resources } = pane;
  const level = (like: Vec3, across = x, up = y): Vec3 => {
    const seen: Vec3 = [across, up, view.toView(like)[2]];
    return view.toModel(resources.grid.snap ? snapToGrid(view, pane.grid(session.unit), seen) : seen);
  };
  const edit = movingEdit(viewing, pane);
  const mode = (edit instanceof SolidEdit ? edit.mode?.kind : edit?.mode) ?? "";
  if (edit && /scale|length|ratio/.test(mode)) edit.scaleBy((1 + Math.abs(y) / 4) ** (y > 0 ? 1 : -1));
  else if (edit && /^(translate|point|ox|oy|oxy)$/.test(mode)) {
    const [nowX, nowY] = view.toView(edit.handle);
    edit.moveTo(level(edit.handle, mode === "oy" ? nowX : x, mode === "ox" ? nowY : y));
  } else view.center = level(view.center);
}

/**
 * The mouse and keys of one display. The left button turns the view, the right one or Shift pans, and the wheel zooms;
 * with Control they act on the edit under way. The middle button is MGED's.
 */
export class Mouse {
  readonly #viewing: ViewSession;
  readonly #pane: Pane;
  /** Whether Control was down at the last event. */
  #control = false;

  constructor(viewing: ViewSession, pane: Pane) {
    this.#viewing = viewing;
    this.#pane = pane;
  }

  handle(input: DisplayInput): void {
    const viewing = this.#viewing;
    const before = viewing.editor.state;
    try {
      this.#act(input);
    } catch (error) {
      this.#pane.drag = undefined;
      viewing.report(error);
    }
    if (input.type !== "move" || this.#pane.drag || viewing.editor.state !== before) viewing.changed();
    // This is an event that `mged_update 0` may be waiting for.
    if (input.type === "press" || input.type === "keydown") viewing.session.tcl.post("");
  }

  #act(input: DisplayInput): void {
    const [viewing, pane] = [this.#viewing, this.#pane];
    if ("key" in input) {
      const button = input.type === "keydown" ? KEYS.get(input.key) : undefined;
      return button ? press(viewing, pane, button) : undefined;
    }
    const at = placeOf(pane.display!, input.x, input.y);
    this.#control = input.control === true;
    if (input.type === "wheel") this.#motion.enlarge(ZOOM_STEP ** input.steps);
    else if (input.type === "release") this.#pane.drag = undefined;
    else if (input.type === "press") {
      const label = menuItemAt(viewing, pane, input.x, input.y);
      if (label !== undefined) press(viewing, pane, label);
      else if (input.button === "middle") clickAt(viewing, pane, at);
      else pane.drag = { at, follow: this.#usualDrag(input.button === "right" || input.shift === true) };
    } else if (pane.drag) {
      const step = at.map((now, axis) => (now - pane.drag!.at[axis]) / 2) as Vec2;
      pane.drag.at = at;
      pane.drag.follow(step, at);
    } else pointAt(viewing, [at[0], at[1] * pane.display!.aspect]);
  }

  #usualDrag(pans: boolean): Follow {
    return ([across, up]) => {
      const { size } = this.#pane.view;
      if (pans) this.#motion.move([across * size, up * size, 0]);
      else this.#motion.turn(rotation([-up * DEGREES_ACROSS, across * DEGREES_ACROSS, 0]));
    };
  }

  get #motion(): KnobTarget {
    return motionOf(this.#viewing, this.#pane, { coords: "v", edit: this.#control });
  }
}
