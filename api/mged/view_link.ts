import type { SolidObject, Vec3 } from "../geometry/objects/mod.ts";
import type { Session } from "../host/session.ts";
import { Marks } from "../view/marks.ts";

/** What the view commands tell the database commands. */
export interface Viewer {
  /** The centre and the width of the view, in millimetres. */
  view(): { center: Vec3; size: number };
  /** The paths that are displayed. */
  displayed(): string[];
  /** The solid being edited, or the key solid of an object edit, as it is shown now. */
  edited(): { name: string; solid: SolidObject } | undefined;
}

/**
 * Where the database commands meet the view commands, which load only when a script uses one. A script that makes
 * thousands of solids and never looks at them pays for nothing but this list.
 */
export class ViewLink {
  /** Objects that `in`, `make` and the like have made, and so display. The view commands take them from here. */
  readonly made: { name: string; keepView?: boolean }[] = [];
  /** Lines, points and labels that any command may put on display. */
  readonly marks: Marks = new Marks();
  /** Set once the view commands have loaded. */
  viewer?: Viewer;

  constructor(session: Session) {
    session.onDatabaseSwitch(() => {
      this.made.length = 0;
      this.marks.clear();
    });
  }
}
