/** Cameras that show a whole scene. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { finite, positive, triple } from "../../support/checks.ts";
import { add, cross, DEGREE, directionOf, length, scale, subtract, withLength } from "../math/vector.ts";
import type { Vec3 } from "../objects/vectors.ts";
import type { Bounds } from "../scene/types.ts";
import type { Picture } from "./picture.ts";
import type { RenderOptions } from "./types.ts";

/** The share of the picture that a tightly framed model spans. */
const FILL = 0.92;

/** A camera as the renderer takes it, with unit vectors. */
export interface Frame {
  eye: Vec3;
  right: Vec3;
  up: Vec3;
  size: number;
}

/** The unit vector from a model towards an eye at this azimuth and elevation, in degrees. */
export function towardsEye(azimuth: number, elevation: number): Vec3 {
  return directionOf(finite("azimuth", azimuth), finite("elevation", elevation));
}

/**
 * Completes a camera as BRL-CAD does its default view: as wide and as high as the box's diagonal at least, and √2
 * half-widths from the box's middle.
 */
export function diagonalFrame({ min, max }: Bounds, view: RenderOptions, aspect: number): Frame {
  const { azimuth = 35, elevation = 25, camera = {} } = view;
  const back = scale(
    triple("the camera's direction", camera.direction ?? scale(towardsEye(azimuth, elevation), -1)),
    -1,
  );
  const vertical = back[0] === 0 && back[1] === 0;
  const up = camera.up ?? (!camera.direction ? towardsEye(azimuth, elevation + 90) : vertical ? [0, 1, 0] : [0, 0, 1]);
  const right = cross(triple("the camera's up", up), back);
  if (!(length(right) > 0)) {
    throw new BilletError("invalid-argument", "the camera's direction and up must not be zero or parallel");
  }
  const size = positive("the camera's size", camera.size ?? length(subtract(max, min)) * Math.max(1, aspect));
  const eye = camera.eye ?? add(scale(add(min, max), 0.5), withLength(back, size * Math.SQRT1_2));
  return {
    eye: triple("the camera's eye", eye),
    right: withLength(right, 1),
    up: withLength(cross(back, right), 1),
    size,
  };
}

/** Closes in on what a square, parallel `sketch` through the diagonal `frame` shows. */
export function tightened(frame: Frame, sketch: Picture, aspect: number, perspective: number): Frame {
  const side = sketch.width;
  let [left, right, top, bottom] = [side, -1, side, -1];
  for (let pixel = 0; pixel < side * side; pixel++) {
    if (sketch.pixels[4 * pixel + 3] === 0) continue;
    const [x, y] = [pixel % side, Math.floor(pixel / side)];
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, y), Math.max(bottom, y)];
  }
  if (right < 0) [left, right, top, bottom] = [0, side, 0, side];
  const pitch = frame.size / side;
  const size = Math.max(right - left + 2, (bottom - top + 2) * aspect) * pitch / FILL;
  const shift = add(
    scale(frame.right, (left + right - side) / 2 * pitch),
    scale(frame.up, (side - 2 - top - bottom) / 2 * pitch),
  );
  // In perspective, the view has its size a little in front of the middle, as near things look larger.
  const distance = perspective > 0 ? size / 2 / Math.tan(perspective * DEGREE / 2) + frame.size / 4 : 0;
  const retreat = Math.max(0, distance - frame.size * Math.SQRT1_2);
  return { ...frame, eye: add(add(frame.eye, shift), scale(cross(frame.right, frame.up), retreat)), size };
}
