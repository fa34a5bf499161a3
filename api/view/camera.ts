/** Between views and the cameras that the ray tracer and its scripts use. */
import { along, cross, distance, length, scale, unit } from "../geometry/math/vector.ts";
import type { Camera } from "../geometry/render/types.ts";
import type { ViewScriptFrame } from "../geometry/render/view_script.ts";
import type { Bounds } from "../geometry/scene/types.ts";
import { centerAndSize } from "./lines.ts";
import type { View } from "./view.ts";

/** The camera of a view. Given the model's box, the eye backs out of it, since a ray tracer sees nothing behind its eye. */
export function cameraOf(view: View, model?: Bounds): Camera {
  const [, up, back] = view.axes;
  const clear = model ? distance(view.center, centerAndSize(model).center) + distance(model.min, model.max) / 2 : 0;
  return {
    eye: along(view.center, back, Math.max(view.size / 2, clear)),
    direction: scale(back, -1),
    up,
    size: view.size,
  };
}

/** Gives a view as much as one frame of a view script sets. */
export function applyFrame(
  view: View,
  { camera: { eye, direction, up, size }, azimuth, elevation }: ViewScriptFrame,
): void {
  if (size !== undefined) view.size = size;
  if (direction && length([...direction]) > 0) {
    const back = unit(scale([...direction], -1));
    const across = cross([...up ?? [0, 0, 1]], back);
    const right = length(across) > 0 ? unit(across) : view.axes[0];
    view.rotation = [...right, 0, ...cross(back, right), 0, ...back, 0, 0, 0, 0, 1];
  } else if (azimuth !== undefined) view.aet = [azimuth, elevation ?? 0, 0];
  if (eye) view.eye = [...eye];
}
