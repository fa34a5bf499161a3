import { IDENTITY, multiply } from "../../geometry/math/matrix.ts";
import { add, along, DEGREE, distance, scale, subtract, unit } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/vectors.ts";
import type { Bounds } from "../../geometry/scene/types.ts";
import { cornersOf } from "../../view/lines.ts";
import { View } from "../../view/view.ts";
import type { Cut } from "./subject.ts";

/** A half line in model coordinates. */
export interface Ray {
  origin: Vec3;
  /** Of unit length. */
  direction: Vec3;
}

/** In perspective, the eye is this many view widths from the centre. */
const EYE_DISTANCE = 1.5;
/** The room that `fitted` leaves around the model, which keeps it clear of the controls. */
const MARGIN = 1.3;
const SMALLEST_SIZE = 1e-4, LARGEST_SIZE = 1e13;

/** Where the viewer looks from. It never changes: each move gives a new one. Positions are pixels from the top left. */
export class Camera {
  readonly center: Vec3 = [0, 0, 0];
  /** Model to view; its rows are the directions right, up and toward the viewer. */
  readonly rotation: Matrix = IDENTITY;
  /** Millimetres across the view, at the centre. */
  readonly size: number = 1000;
  readonly perspective: boolean = false;
  /** The pixels of the display that are to the left of the view. */
  readonly left: number = 0;
  readonly width: number = 1;
  readonly height: number = 1;
  #matrix: Matrix | undefined;

  get right(): Vec3 {
    return this.#view().axes[0];
  }

  get up(): Vec3 {
    return this.#view().axes[1];
  }

  get toward(): Vec3 {
    return this.#view().axes[2];
  }

  /** The direction of the viewer in degrees, as MGED's `ae` has it. */
  get angles(): { azimuth: number; elevation: number } {
    const [azimuth, elevation] = this.#view().aet;
    return { azimuth, elevation };
  }

  /** The angle across the view in degrees; 0 if it is parallel. */
  get fieldOfView(): number {
    return this.perspective ? 2 * Math.atan(0.5 / EYE_DISTANCE) / DEGREE : 0;
  }

  /** The model-to-view matrix of the whole display. */
  get matrix(): Matrix {
    if (this.#matrix) return this.#matrix;
    const flat = this.#view().modelToView, share = this.width / (this.left + this.width);
    const view = flat.map((value, at) =>
      at < 12 || !this.perspective ? value : value - flat[at - 4] / (2 * EYE_DISTANCE)
    );
    return this.#matrix = view.map((value, at) =>
      at < 12 ? share * value + (at < 4 ? (1 - share) * view[12 + at] : 0) : value
    );
  }

  /** The pixel at which a point is seen, unless it is behind the eye. */
  pixelOf([x, y, z]: Vec3): [number, number] | undefined {
    const m = this.matrix, row = (at: number): number => m[at] * x + m[at + 1] * y + m[at + 2] * z + m[at + 3];
    const half = (this.left + this.width) / 2, w = row(12);
    return w > 0 ? [half * (1 + row(0) / w), this.height / 2 - half * row(4) / w] : undefined;
  }

  /** Whether the eye is on the side of a cut that is taken away. */
  isOn({ axis, position, side }: Cut): boolean {
    const lean = this.toward[axis];
    return side * (this.perspective ? this.center[axis] + lean * EYE_DISTANCE * this.size - position : lean) > 1e-9;
  }

  with(
    changes: Partial<Pick<Camera, "center" | "rotation" | "size" | "perspective" | "left" | "width" | "height">>,
  ): Camera {
    return Object.assign(new Camera(), this, changes);
  }

  lookingFrom(azimuth: number, elevation: number): Camera {
    const view = new View();
    view.aet = [azimuth, elevation, 0];
    return this.with({ rotation: view.rotation });
  }

  /** Turned about the centre by a rotation of view space. */
  turned(turn: Matrix): Camera {
    return this.with({ rotation: multiply(turn, this.rotation) });
  }

  /** With the model dragged by some pixels. */
  panned(right: number, down: number): Camera {
    return this.with({ center: subtract(this.center, this.#offset(right, down)) });
  }

  /** Magnified about a pixel, which stays put. */
  zoomed(factor: number, x = this.left + this.width / 2, y = this.height / 2): Camera {
    const size = Math.min(LARGEST_SIZE, Math.max(SMALLEST_SIZE, this.size / factor));
    const offset = this.#offset(x - this.left - this.width / 2, y - this.height / 2);
    return this.with({ size, center: along(this.center, offset, 1 - size / this.size) });
  }

  /** Centred on a model, and just showing all of it. */
  fitted({ bounds, outline = cornersOf(bounds).flat() }: { bounds: Bounds; outline?: ArrayLike<number> }): Camera {
    const { axes } = this.#view();
    const ranges = axes.map((axis) => rangeAlong(axis, outline, bounds));
    const center = ranges.reduce((sum, [low, high], at) => along(sum, axes[at], (low + high) / 2), [0, 0, 0] as Vec3);
    const [across, tall, deep] = ranges.map(([low, high]) => high - low);
    const nearer = this.perspective ? deep / EYE_DISTANCE / 4 : 0;
    const size = MARGIN * Math.max(across, tall * this.width / this.height) + nearer;
    return this.with({ center, size: Math.max(size, SMALLEST_SIZE) });
  }

  /** The ray through a pixel. In a parallel view it starts in front of all of a box. */
  rayAt(x: number, y: number, { min, max }: Bounds): Ray {
    const reach = distance(this.center, min) + 2 * distance(min, max);
    const target = add(this.center, this.#offset(x - this.left - this.width / 2, y - this.height / 2));
    const origin = this.perspective
      ? along(this.center, this.toward, EYE_DISTANCE * this.size)
      : along(target, this.toward, reach);
    return { origin, direction: this.perspective ? unit(subtract(target, origin)) : scale(this.toward, -1) };
  }

  #offset(right: number, down: number): Vec3 {
    return scale(along(scale(this.right, right), this.up, -down), this.size / this.width);
  }

  #view(): View {
    return Object.assign(new View(), { center: this.center, rotation: this.rotation, size: this.size });
  }
}

/** How far some points reach along a direction, once they have been moved into a box. */
function rangeAlong(direction: Vec3, points: ArrayLike<number>, { min, max }: Bounds): [number, number] {
  let low = Infinity, high = -Infinity;
  for (let at = 0; at < points.length; at += 3) {
    let reach = 0;
    for (let axis = 0; axis < 3; axis++) {
      reach += direction[axis] * Math.min(max[axis], Math.max(min[axis], points[at + axis]));
    }
    if (reach < low) low = reach;
    if (reach > high) high = reach;
  }
  return [low, high];
}
