import type { Database } from "../../geometry/database.ts";
import { checkGeometry } from "../../geometry/edit/errors.ts";
import { pathMatrix } from "../../geometry/edit/paths.ts";
import { solidNamed, transformSolid } from "../../geometry/edit/transform.ts";
import {
  about,
  IDENTITY,
  inRange,
  invert,
  multiply,
  rotation,
  scaling,
  transformPoint,
  translation,
} from "../../geometry/math/matrix.ts";
import { add, subtract } from "../../geometry/math/vector.ts";
import type { Matrix, SolidObject, Vec3 } from "../../geometry/objects/mod.ts";
import { finite } from "../../support/checks.ts";
import { keypointOf } from "./keypoint.ts";
import type { Draft, Menu, MenuItem, PointItem, SizeItem, TurnItem, WordsItem } from "./menu.ts";
import { menuOf } from "./menus.ts";

/** What precise values and the mouse act on: the whole solid, or an item of its menu. */
export type SolidMode =
  | { kind: "rotate" | "translate" | "scale"; label?: undefined }
  | SizeItem<SolidObject>
  | PointItem<SolidObject>
  | TurnItem<SolidObject>
  | WordsItem<SolidObject>;

/**
 * An edit of one solid's parameters, which the database does not see until it is applied. Points and lengths are in
 * model space, as the solid is seen along its path. A step that fails changes nothing.
 */
export class SolidEdit {
  readonly path: readonly string[];
  /** From the solid's own space to model space. */
  readonly placement: Matrix;
  /** A keypoint that the user has set. */
  fixedKeypoint: Vec3 | undefined;
  readonly #db: Database;
  #draft: Draft<SolidObject>;
  #menu: Menu;
  #mode: SolidMode | undefined;
  /** The turn and the scale since the mode was chosen, which precise values are relative to. */
  #turned = IDENTITY;
  #scaled = 1;

  constructor(db: Database, path: readonly string[]) {
    this.#db = db;
    this.path = path;
    this.placement = pathMatrix(db, path.join("/"));
    this.#draft = { solid: solidNamed(db, path.at(-1)!), picked: [] };
    this.#menu = menuOf(this.solid);
  }

  /** The solid as edited, in its own space. It is a new object after every change. */
  get solid(): SolidObject {
    return this.#draft.solid;
  }

  get menu(): Menu {
    return this.#menu;
  }

  get mode(): SolidMode | undefined {
    return this.#mode;
  }

  get turned(): Matrix {
    return this.#turned;
  }

  get keypoint(): Vec3 {
    return this.fixedKeypoint ?? transformPoint(this.placement, keypointOf(this.#db, this.solid, this.#draft.picked));
  }

  /** The point that a move would move. */
  get handle(): Vec3 {
    return this.#mode?.kind === "point" ? transformPoint(this.placement, this.#mode.get(this.#draft)) : this.keypoint;
  }

  /** Changes the mode. With none, the solid's first menu is back. */
  setMode(mode: SolidMode | undefined): void {
    [this.#mode, this.#turned, this.#scaled] = [mode, IDENTITY, 1];
    if (!mode?.label) this.#menu = menuOf(this.solid);
    if (this.solid.type === "arb8") this.#draft.picked = [];
  }

  /** The item with a label, in the open menu or else in any other of the solid's. */
  findItem(label: string): MenuItem | undefined {
    const top = menuOf(this.solid).items;
    const all = [...this.#menu.items, ...top, ...top.flatMap((item) => item.kind === "menu" ? item.menu.items : [])];
    return all.find((item) => item.label === label) ??
      all.find((item) => item.label.toLowerCase() === label.toLowerCase());
  }

  choose(item: MenuItem): void {
    if (item.kind === "action") return this.change((draft) => item.run(draft));
    this.setMode(item.kind === "menu" ? undefined : item);
    if (item.kind === "menu") this.#menu = item.menu;
  }

  /** Lets `action` change a copy of the solid, which is kept if it is still valid. */
  change(action: (draft: Draft<SolidObject>) => void): void {
    const draft = structuredClone(this.#draft);
    action(draft);
    menuOf(draft.solid).check?.(draft.solid);
    this.#draft = draft;
  }

  /** Takes on new parameters, and drops the selection and the mode. */
  replace(solid: SolidObject): void {
    menuOf(solid).check?.(solid);
    this.#draft = { solid, picked: [] };
    this.setMode(undefined);
  }

  /** Goes back to the solid in the database. */
  reset(): void {
    this.#draft = { solid: solidNamed(this.#db, this.path.at(-1)!), picked: [] };
    this.fixedKeypoint = undefined;
    this.setMode(undefined);
  }

  /** A model point in the solid's own space. */
  toSolid(point: Vec3): Vec3 {
    return transformPoint(invert(this.placement), point);
  }

  /** A model length in the solid's own space. */
  lengthToSolid(length: number): number {
    return length * this.placement[15];
  }

  moveTo(point: Vec3): void {
    const mode = this.#mode;
    if (mode?.kind === "point") this.change((draft) => mode.set(draft, this.toSolid(point)));
    else this.#transform(translation(subtract(point, this.keypoint)));
  }

  moveBy(offset: Vec3): void {
    this.moveTo(add(this.handle, offset));
  }

  /** Makes the turn since the mode was chosen equal to these angles. */
  turnTo(angles: Vec3, pivot: Vec3): void {
    this.turnBy(multiply(rotation(angles), invert(this.#turned)), pivot);
  }

  turnBy(turn: Matrix, pivot: Vec3): void {
    const mode = this.#mode;
    if (mode?.kind === "turn") this.change((draft) => mode.turn(draft, this.#inSolidSpace(turn)));
    else this.#transform(about(pivot, turn));
    this.#turned = multiply(turn, this.#turned);
  }

  /** Sets the quantity of the menu's item, or else the scale since the mode was chosen. */
  sizeTo(value: number): void {
    const mode = this.#mode;
    if (mode?.kind !== "length" && mode?.kind !== "ratio") return this.scaleBy(value / this.#scaled);
    this.#setSize(mode, mode.kind === "length" ? this.lengthToSolid(value) : value);
  }

  scaleBy(factor: number): void {
    const mode = this.#mode;
    if (mode?.kind === "length" || mode?.kind === "ratio") return this.#setSize(mode, factor * mode.get(this.#draft));
    const size = scaling(factor);
    // A solid that shrinks to nothing still has finite numbers.
    inRange(size.with(15, size[15] / this.#scaled));
    this.#transform(about(this.keypoint, size));
    this.#scaled *= factor;
  }

  /** Writes the solid to the database. */
  apply(): void {
    solidNamed(this.#db, this.path.at(-1)!);
    this.#db.put(this.path.at(-1)!, this.solid);
  }

  #setSize(item: SizeItem<SolidObject>, value: number): void {
    checkGeometry(value > 0 || value === 0 && item.zeroAllowed, `the value for "${item.label}" must be above zero`);
    this.change((draft) => item.set(draft, finite(`the value for "${item.label}"`, value)));
  }

  #inSolidSpace(matrix: Matrix): Matrix {
    return multiply(invert(this.placement), matrix, this.placement);
  }

  #transform(matrix: Matrix): void {
    this.#draft = { ...this.#draft, solid: transformSolid(this.solid, inRange(this.#inSolidSpace(matrix))) };
  }
}
