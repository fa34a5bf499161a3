import { BilletError } from "../../ffi/billet_error.ts";
import { View } from "./view.ts";

/** Numbered views, of which one is current. There is always at least one. */
export class ViewRing {
  readonly #views = new Map([[1, new View()]]);
  #id = 1;
  #formerId = 1;

  get current(): View {
    return this.#views.get(this.#id)!;
  }

  get id(): number {
    return this.#id;
  }

  get ids(): number[] {
    return [...this.#views.keys()];
  }

  /** Adds a copy of the current view, and makes that current. */
  add(): void {
    const id = this.ids.at(-1)! + 1;
    this.#views.set(id, new View().copy(this.current));
    this.goto(id);
  }

  goto(id: number): void {
    this.#check(id);
    if (id !== this.#id) [this.#formerId, this.#id] = [this.#id, id];
  }

  /** Moves forward or back around the ring. */
  step(by: 1 | -1): void {
    const { ids } = this;
    this.goto(ids.at((ids.indexOf(this.#id) + by) % ids.length)!);
  }

  /** Goes back to the view that was current before this one. */
  toggle(): void {
    this.goto(this.#formerId);
  }

  delete(id: number): void {
    this.#check(id);
    if (this.#views.size === 1) throw new BilletError("state", "the only view on the ring cannot be deleted");
    if (id === this.#id) this.toggle();
    if (id === this.#id) this.step(1);
    if (id === this.#formerId) this.#formerId = this.#id;
    this.#views.delete(id);
  }

  clone(): ViewRing {
    const ring = new ViewRing();
    ring.#views.clear();
    for (const [id, view] of this.#views) ring.#views.set(id, new View().copy(view));
    [ring.#id, ring.#formerId] = [this.#id, this.#formerId];
    return ring;
  }

  #check(id: number): void {
    if (this.#views.has(id)) return;
    throw new BilletError("not-found", `there is no view ${id} on the ring, which has ${this.ids.join(" ")}`);
  }
}
