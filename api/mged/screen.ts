import type { SolidObject, Vec3 } from "../geometry/objects/mod.ts";
import type { MgedSession } from "./session.ts";

/** What {@linkcode Screen} needs of the view commands' state. */
export interface ScreenBackend {
  show(name: string): void;
  placement(): { center: Vec3; size: number };
  editSolid(name: string): void;
  edited(): EditedSolid | undefined;
}

/** The solid being edited, or the key solid of an object edit, as it is shown: in model space, with the edit so far. */
export interface EditedSolid {
  name: string;
  solid: SolidObject;
}

/** How database commands reach the view, which is loaded only when one of them needs an answer from it. */
export class Screen {
  readonly #session: MgedSession;
  #waiting: string[] = [];
  #backend: ScreenBackend | undefined;

  constructor(session: MgedSession) {
    this.#session = session;
    session.onDatabaseSwitch(() => this.#waiting = []);
  }

  /** The solid being edited, if there is one. */
  get edited(): EditedSolid | undefined {
    return this.#backend?.edited();
  }

  /** Displays a new object, as `in` and `make` do. */
  show(name: string): void {
    if (this.#backend) this.#backend.show(name);
    else this.#waiting.push(name);
  }

  /** The centre and the size of the view, in millimetres. */
  async placement(): Promise<{ center: Vec3; size: number }> {
    return (await this.#load()).placement();
  }

  /** Displays a solid and starts to edit it, unless another edit is under way. */
  async editSolid(name: string): Promise<void> {
    (await this.#load()).editSolid(name);
  }

  /** Hands over to the view commands' state. */
  connect(backend: ScreenBackend): void {
    this.#backend = backend;
    for (const name of this.#waiting.splice(0)) backend.show(name);
  }

  async #load(): Promise<ScreenBackend> {
    return this.#backend ?? this.#session.state((await import("./view/stage.ts")).Stage);
  }
}
