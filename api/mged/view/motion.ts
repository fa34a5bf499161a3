/** Turns, moves and scales that go to the edit under way, or else to the view, as MGED's variables direct. */
import { IDENTITY, invert, multiply, transformVector } from "../../geometry/math/matrix.ts";
import { distance, subtract, TOLERANCE } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import type { ObjectEdit } from "../../view/edit/object_edit.ts";
import type { SolidEdit } from "../../view/edit/solid_edit.ts";
import type { KnobTarget } from "../../view/knobs.ts";
import type { Pane } from "./pane.ts";
import type { ViewSession } from "./view_session.ts";

/** What a command's flags choose in place of the variables. */
export interface MotionOptions {
  /** Whose axes: the model's (`m`), the view's (`v`) or the edited object's (`o`). */
  coords?: string;
  /** Turns are about the view's centre (`v`), the eye (`e`), the model's origin (`m`) or the keypoint (`k`). */
  about?: string;
  /** Whether to move the edit, if there is one, and not the view. */
  edit?: boolean;
}

/** The edit that motion goes to, unless it goes to the view. */
export function movingEdit({ editor }: ViewSession, pane: Pane, wanted?: boolean): SolidEdit | ObjectEdit | undefined {
  return wanted ?? pane.resources.variables.transform === "e" ? editor.edit : undefined;
}

export function pivotOf(
  { editor }: ViewSession,
  { view, resources }: Pane,
  about = resources.variables.rotate_about,
): Vec3 {
  if (about === "k") return editor.edit?.handle ?? [0, 0, 0];
  return about === "v" ? view.center : about === "e" ? view.eye : [0, 0, 0];
}

const warned = new WeakSet<ViewSession>();

/** The tutorials assume MGED's GUI, which turns an edit about its keypoint. Says so, once, when that would differ. */
export function warnOfPivot(viewing: ViewSession, edit = movingEdit(viewing, viewing.pane)): void {
  const { view, resources } = viewing.pane;
  if (!edit || resources.variables.rotate_about !== "v" || warned.has(viewing)) return;
  if (distance(view.center, edit.handle) <= TOLERANCE) return;
  warned.add(viewing);
  viewing.session.tcl.warn(
    "the edit turns about the view's centre, as in `mged -c`; after `set rotate_about k` it turns about the keypoint, as in MGED's GUI",
  );
}

/** Each call acts on the state as it is then, so a knob may keep this. */
export function motionOf(viewing: ViewSession, pane: Pane, options: MotionOptions = {}): KnobTarget {
  const edit = (): SolidEdit | ObjectEdit | undefined => movingEdit(viewing, pane, options.edit);
  const toModel = (): Matrix => {
    const { coords = pane.resources.variables.coords } = options;
    return coords === "v" ? invert(pane.view.rotation) : coords === "o" ? edit()?.turned ?? IDENTITY : IDENTITY;
  };
  return {
    turn(by) {
      const [{ view }, pivot] = [pane, pivotOf(viewing, pane, options.about)];
      const inModel = multiply(toModel(), by, invert(toModel()));
      if (edit()) edit()!.turnBy(inModel, pivot);
      else view.turn(multiply(view.rotation, inModel, invert(view.rotation)), pivot);
    },
    move(offset) {
      const inModel = transformVector(toModel(), offset);
      if (edit()) edit()!.moveBy(inModel);
      else pane.view.center = subtract(pane.view.center, inModel);
    },
    enlarge(factor) {
      if (edit()) edit()!.scaleBy(factor);
      else pane.view.size /= factor;
    },
  };
}
