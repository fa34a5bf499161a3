import { firstFree } from "../../geometry/edit/names.ts";
import type { Session } from "../../host/session.ts";

/** The count from which `make_name` and its like number new objects. */
export class NameCounter {
  next = 0;
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** An unused name, with the count between two texts. */
  take(before: string, after: string): string {
    const nameFor = (count: number): string => `${before}${count}${after}`;
    this.next = firstFree((name) => this.#session.db.has(name), nameFor, this.next);
    return nameFor(this.next++);
  }
}
