/**
 * MGED's states, and the steps between them.
 *
 * ```text
 * VIEWING ─ startPick ─→ SOL PICK ─ select ─→ SOL EDIT ─ accept ─→ VIEWING
 *         ─ startPick ─→ OBJ PICK ─ select ─→ OBJ PATH ─ select ─→ OBJ EDIT ─ accept ─→ VIEWING
 * ```
 *
 * `editSolid` and `editObject` go straight from VIEWING to an edit, and `reject` goes back from anywhere.
 */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { ObjectEdit } from "./object_edit.ts";
import { SolidEdit } from "./solid_edit.ts";

type Path = readonly string[];

export type EditState =
  | { name: "VIEWING" }
  | { name: "SOL PICK"; paths: readonly Path[]; index: number }
  | { name: "OBJ PICK"; paths: readonly Path[]; index: number }
  | { name: "OBJ PATH"; path: Path; index: number }
  | { name: "SOL EDIT"; edit: SolidEdit }
  | { name: "OBJ EDIT"; edit: ObjectEdit };

type StateName = EditState["name"];

const WAYS_IN: Record<StateName, string> = {
  "VIEWING": "accept or reject",
  "SOL PICK": "sill",
  "OBJ PICK": "oill",
  "OBJ PATH": "oill and ill",
  "SOL EDIT": "sed",
  "OBJ EDIT": "oed",
};

export class Editor {
  #state: EditState = { name: "VIEWING" };

  get state(): EditState {
    return this.#state;
  }

  /** The edit under way, if there is one. */
  get edit(): SolidEdit | ObjectEdit | undefined {
    return "edit" in this.#state ? this.#state.edit : undefined;
  }

  /** The path at and below which solids are lit up, if there is one. */
  get illuminated(): Path | undefined {
    const state = this.#state;
    if (state.name === "VIEWING") return undefined;
    if (state.name === "OBJ PATH") return state.path.slice(0, state.index + 1);
    if (state.name === "OBJ EDIT") return state.edit.path.slice(0, state.edit.position + 1);
    return state.name === "SOL EDIT" ? state.edit.path : state.paths[state.index];
  }

  /** The state, if it is one of `names`. Otherwise throws an error that says which state `action` needs. */
  require<Name extends StateName>(action: string, ...names: Name[]): Extract<EditState, { name: Name }> {
    const state = this.#state;
    if ((names as StateName[]).includes(state.name)) return state as Extract<EditState, { name: Name }>;
    const needed = names.map((name) => `${name} (after ${WAYS_IN[name]})`).join(" or ");
    throw new BilletError("state", `${action} needs the state ${needed}, but the state is ${state.name}`);
  }

  /** Lights up the first of the displayed solids. */
  startPick(action: string, name: "SOL PICK" | "OBJ PICK", paths: readonly Path[]): void {
    this.require(action, "VIEWING");
    if (paths.length === 0) throw new BilletError("state", `${action} needs a solid on display; draw something first`);
    this.#state = { name, paths, index: 0 };
  }

  /** Moves the light among the solids, or along the path. `choose` gets the present index and how many there are. */
  point(action: string, choose: (index: number, count: number) => number): void {
    const state = this.require(action, "SOL PICK", "OBJ PICK", "OBJ PATH");
    const count = state.name === "OBJ PATH" ? state.path.length : state.paths.length;
    this.#state = { ...state, index: (choose(state.index, count) + count) % count };
  }

  /** Takes what is lit up, or else `path`, on to the next state. */
  select(action: string, db: Database, path?: Path): void {
    const state = this.require(action, "SOL PICK", "OBJ PICK", "OBJ PATH");
    if (state.name === "OBJ PATH") {
      this.#state = { name: "OBJ EDIT", edit: new ObjectEdit(db, state.path, state.index) };
    } else if (state.name === "OBJ PICK") this.#state = { name: "OBJ PATH", path: path ?? this.illuminated!, index: 0 };
    else this.#state = { name: "SOL EDIT", edit: new SolidEdit(db, path ?? this.illuminated!) };
  }

  editSolid(action: string, db: Database, path: Path): void {
    this.require(action, "VIEWING");
    this.#state = { name: "SOL EDIT", edit: new SolidEdit(db, path) };
  }

  editObject(action: string, db: Database, path: Path, position: number): void {
    this.require(action, "VIEWING");
    this.#state = { name: "OBJ EDIT", edit: new ObjectEdit(db, path, position) };
  }

  /** Writes the edit, as one change to the database. If that fails, the edit is still under way. */
  accept(): void {
    this.require("accept", "SOL EDIT", "OBJ EDIT").edit.apply();
    this.reject();
  }

  reject(): void {
    this.#state = { name: "VIEWING" };
  }
}
