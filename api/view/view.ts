import { BilletError } from "../../ffi/billet_error.ts";
import {
  IDENTITY,
  invert,
  multiply,
  rotation,
  transformPoint,
  transformVector,
  translation,
} from "../geometry/math/matrix.ts";
import { conjugate, matrixOf, type Quaternion } from "../geometry/math/quaternion.ts";
import { add, along, anglesOf, cross, DEGREE, dot, length, scale, subtract, unit } from "../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../geometry/objects/vectors.ts";

/** Within this sine of straight up or down, a view has no twist of its own. */
const POLE = 1e-4;

/**
 * Where a model is seen from, as MGED keeps it. In view coordinates the centre is the origin, x runs right and y up,
 * from -1 to 1 across `size`, and the eye is at z = 1. Model coordinates are millimetres and angles are degrees.
 *
 * @example
 * ```ts
 * const view = new View();
 * view.aet = [35, 25, 0];
 * view.size = 200;
 * const [x, y] = view.toView([40, 50, 60]);
 * ```
 */
export class View {
  /** The model point in the middle of the view. */
  center: Vec3 = [0, 0, 0];
  /** Turns model directions into view directions. At first the view is from the top. */
  rotation: Matrix = IDENTITY;
  #size = 1000;

  /** The width of the view. */
  get size(): number {
    return this.#size;
  }
  set size(size: number) {
    if (!(size > 0 && size < Infinity)) {
      throw new BilletError("invalid-argument", `the size of a view must be above zero and finite, not ${size}`);
    }
    this.#size = size;
  }

  /** The unit vectors of the model that point right, up, and at the viewer. */
  get axes(): [right: Vec3, up: Vec3, back: Vec3] {
    const m = this.rotation;
    return [[m[0], m[1], m[2]], [m[4], m[5], m[6]], [m[8], m[9], m[10]]];
  }

  /** The azimuth and elevation of the eye, and the twist about the line of sight. */
  get aet(): Vec3 {
    const [right, , back] = this.axes;
    const { rotation: azimuth, fallback: elevation } = anglesOf(back);
    if (Math.hypot(back[0], back[1]) < POLE) return [wholeTurn(Math.atan2(-right[0], right[1]) / DEGREE), elevation, 0];
    const level = unit(cross([0, 0, 1], back));
    return [wholeTurn(azimuth), elevation, Math.atan2(dot(right, cross(back, level)), dot(right, level)) / DEGREE];
  }
  set aet([azimuth, elevation, twist]: Vec3) {
    this.rotation = multiply(rotation([0, 0, -twist]), rotation([elevation - 90, 0, -90 - azimuth]));
  }

  /** The heading, pitch and roll of a viewer who faces along the line of sight. */
  get ypr(): Vec3 {
    const [azimuth, elevation, twist] = this.aet;
    return [azimuth - 180, -elevation, -twist];
  }
  set ypr([yaw, pitch, roll]: Vec3) {
    this.aet = [yaw + 180, -pitch, -roll];
  }

  /** The rotation, as in the `orientation` of BRL-CAD's view scripts. */
  get quaternion(): Quaternion {
    const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = this.axes;
    // Each row is the quaternion times one of its parts; the row with the largest such part is the most exact.
    const rows: Quaternion[] = [
      [1 + xx - yy - zz, xy + yx, xz + zx, yz - zy],
      [xy + yx, 1 - xx + yy - zz, yz + zy, zx - xz],
      [xz + zx, yz + zy, 1 - xx - yy + zz, xy - yx],
      [yz - zy, zx - xz, xy - yx, 1 + xx + yy + zz],
    ];
    const row = rows[xx + yy + zz > 0 ? 3 : [xx, yy, zz].indexOf(Math.max(xx, yy, zz))];
    return row.map((part) => part / Math.hypot(...row)) as Quaternion;
  }
  set quaternion(parts: Quaternion) {
    const norm = Math.hypot(...parts);
    if (!(norm > 0)) throw new BilletError("invalid-argument", "a quaternion cannot be zero");
    this.rotation = matrixOf(conjugate(parts.map((part) => part / norm) as Quaternion));
  }

  /** The model point at view coordinates 0, 0, 1. Setting it moves the centre. */
  get eye(): Vec3 {
    return along(this.center, this.axes[2], this.#size / 2);
  }
  set eye(eye: Vec3) {
    this.center = along(eye, this.axes[2], -this.#size / 2);
  }

  /** The matrix from model to view coordinates, as a display manager loads it. */
  get modelToView(): Matrix {
    return multiply(this.rotation, translation(scale(this.center, -1))).with(15, this.#size / 2);
  }

  /** The matrix from view to model coordinates. */
  get viewToModel(): Matrix {
    return invert(this.modelToView);
  }

  /** A model point in view coordinates. */
  toView(point: Vec3): Vec3 {
    return transformPoint(this.modelToView, point);
  }

  /** A view point in model coordinates. */
  toModel(point: Vec3): Vec3 {
    return add(this.center, this.directionToModel(scale(point, this.#size / 2)));
  }

  /** A vector along the view's axes as one of the same length along the model's. */
  directionToModel(vector: Vec3): Vec3 {
    return transformVector(invert(this.rotation), vector);
  }

  /** Turns the picture by a rotation along the view's axes. The model point `pivot` stays where it is seen. */
  turn(by: Matrix, pivot: Vec3 = this.center): void {
    const seen = transformVector(this.rotation, subtract(pivot, this.center));
    this.rotation = multiply(by, this.rotation);
    this.center = subtract(pivot, this.directionToModel(seen));
  }

  /** Faces a model point, from the same eye and with the same twist. */
  lookAt(point: Vec3): void {
    const { eye } = this;
    const back = subtract(eye, point);
    if (length(back) === 0) throw new BilletError("invalid-argument", "the eye cannot look at its own place");
    const { rotation: azimuth, fallback: elevation } = anglesOf(back);
    this.aet = [azimuth, elevation, this.aet[2]];
    this.eye = eye;
  }

  /** Takes on the centre, rotation and size of another view. */
  copy(other: View): this {
    [this.center, this.rotation, this.size] = [other.center, other.rotation, other.size];
    return this;
  }
}

/** An angle from 0 up to 360, where a rounding error below 0 is 0. */
function wholeTurn(degrees: number): number {
  const angle = (degrees + 360) % 360;
  return angle > 360 - 1e-9 || angle < 1e-9 ? 0 : angle;
}
