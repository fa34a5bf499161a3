import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { placeMember } from "../../geometry/edit/combinations.ts";
import { pathMatrix } from "../../geometry/edit/paths.ts";
import { solidNamed, transformObject } from "../../geometry/edit/transform.ts";
import {
  about,
  IDENTITY,
  inRange,
  invert,
  multiply,
  scaling,
  transformPoint,
  translation,
} from "../../geometry/math/matrix.ts";
import { scale, subtract } from "../../geometry/math/vector.ts";
import type { Matrix, Vec3 } from "../../geometry/objects/mod.ts";
import { keypointOf } from "./keypoint.ts";

/** What the mouse and `scale` act on, named as MGED's buttons are. */
export type ObjectMode = "oscale" | "ox" | "oy" | "oxy" | "orot" | "oxscale" | "oyscale" | "ozscale";

/** An edit of the matrix above one name of a path, which the database does not see until it is applied. */
export class ObjectEdit {
  /** The path down to the key solid. */
  readonly path: readonly string[];
  /** The index in `path` of the object that moves. At 0 it has no matrix, so its own members or parameters change. */
  readonly position: number;
  mode: ObjectMode | undefined;
  /** A keypoint that the user has set, where it was before the edit. */
  fixedKeypoint: Vec3 | undefined;
  readonly #db: Database;
  #solidKeypoint: Vec3 = [0, 0, 0];
  #change = IDENTITY;
  #turned = IDENTITY;
  #stretched: Vec3 = [1, 1, 1];

  constructor(db: Database, path: readonly string[], position: number) {
    this.#db = db;
    this.path = path;
    this.position = position;
    this.reset();
  }

  /** The edit so far, in model space. */
  get change(): Matrix {
    return this.#change;
  }

  get turned(): Matrix {
    return this.#turned;
  }

  /** The keypoint, where it was before the edit. */
  get keypoint(): Vec3 {
    return this.fixedKeypoint ?? this.#solidKeypoint;
  }

  /** The keypoint, where it is now. */
  get handle(): Vec3 {
    return transformPoint(this.#change, this.keypoint);
  }

  /** Drops the edit so far. */
  reset(): void {
    const placement = pathMatrix(this.#db, this.path.join("/"));
    this.#solidKeypoint = transformPoint(placement, keypointOf(this.#db, solidNamed(this.#db, this.path.at(-1)!)));
    [this.#change, this.#turned, this.#stretched] = [IDENTITY, IDENTITY, [1, 1, 1]];
  }

  moveTo(point: Vec3): void {
    this.moveBy(subtract(point, this.handle));
  }

  moveBy(offset: Vec3): void {
    this.#change = inRange(multiply(translation(offset), this.#change), this.keypoint);
  }

  /** Makes the whole turn about the keypoint equal to a rotation. As in MGED, scales along one axis are dropped. */
  turnTo(turn: Matrix): void {
    [this.#turned, this.#stretched] = [turn, [1, 1, 1]];
    const size = scaling(1 / this.#change[15]);
    this.#change = inRange(
      multiply(translation(this.handle), this.#turned, size, translation(scale(this.keypoint, -1))),
      this.keypoint,
    );
  }

  turnBy(turn: Matrix, pivot: Vec3): void {
    this.#change = inRange(multiply(about(pivot, turn), this.#change), this.keypoint);
    this.#turned = multiply(turn, this.#turned);
  }

  /** Makes the whole scale equal to `factor`, along one axis if that is the mode. */
  sizeTo(factor: number): void {
    const axis = this.#stretchAxis();
    this.scaleBy(axis === undefined ? factor * this.#change[15] : factor / this.#stretched[axis]);
  }

  /** Scales about the keypoint, along the model axis with this index if there is one. */
  scaleBy(factor: number, axis: number | undefined = this.#stretchAxis()): void {
    if (!(factor > 0)) throw new BilletError("invalid-argument", "a scale must be above zero");
    const size = axis === undefined ? scaling(factor) : IDENTITY.with(5 * axis, factor);
    this.#change = inRange(multiply(about(this.handle, size), this.#change), this.keypoint);
    if (axis !== undefined) this.#stretched[axis] *= factor;
  }

  /** Writes the edit to the database, and starts afresh from there. */
  apply(): void {
    const [db, name, change] = [this.#db, this.path[this.position], this.#change];
    if (change === IDENTITY) return;
    if (this.position > 0) {
      const above = pathMatrix(db, this.path.slice(0, this.position).join("/"));
      placeMember(db, this.path[this.position - 1], name, (now) => multiply(invert(above), change, above, now));
    } else transformObject(db, name, change);
    this.fixedKeypoint &&= this.handle;
    this.reset();
  }

  #stretchAxis(): number | undefined {
    const axis = ["oxscale", "oyscale", "ozscale"].indexOf(this.mode ?? "");
    return axis < 0 ? undefined : axis;
  }
}
