/** The objects that a generator makes, gathered before any is stored. */
import type { Database } from "../../geometry/database.ts";
import type { Combination, DatabaseObject } from "../../geometry/database/objects.ts";
import { type Leaf, operatorOf } from "../../geometry/edit/members.ts";
import { create } from "../../geometry/edit/names.ts";

/** A member: a part's name, perhaps after `-` or `+` and a blank, and perhaps with a matrix. */
export type Term = string | [name: string, matrix: Leaf["matrix"]];

export class Parts {
  readonly #objects = new Map<string, DatabaseObject>();
  readonly #nameOf: (part: string) => string;

  /** `nameOf` gives the name in the database of each part. */
  constructor(nameOf: (part: string) => string) {
    this.#nameOf = nameOf;
  }

  /** Gives the part's name back. */
  add(part: string, object: DatabaseObject): string {
    this.#objects.set(
      this.#nameOf(part),
      "sketch" in object ? { ...object, sketch: this.#nameOf(object.sketch) } : object,
    );
    return part;
  }

  combine(part: string, terms: readonly Term[], fields: Partial<Combination> = {}): string {
    const members = terms.map((term): Leaf => {
      const [text, matrix] = typeof term === "string" ? [term] : term,
        [, op = "u", name] = /^(?:([-+]) )?(.*)$/s.exec(text)!;
      return { op: operatorOf(op), name: this.#nameOf(name), ...matrix && { matrix } };
    });
    return this.add(part, { type: "comb", members, ...fields });
  }

  /** Stores them all, or none if a name is taken or a solid below `top` is not valid. */
  store(db: Database, top: string): void {
    db.transaction(() => {
      for (const [name, object] of [...this.#objects].reverse()) create(db, name, object);
      db.scene(this.#nameOf(top), { strict: true, air: true }).close();
    });
  }
}
