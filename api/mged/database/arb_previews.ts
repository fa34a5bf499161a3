/** The subcommands of `db` that give the corners which an arb would have after an edit, and store nothing. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { rotation } from "../../geometry/math/matrix.ts";
import type { Arb8Object, Vec3 } from "../../geometry/objects/mod.ts";
import type { Session } from "../../host/session.ts";
import { type Form, method, subcommands } from "../../tcl/declare.ts";
import type { TclValue } from "../../tcl/list.ts";
import { arbMenu } from "../../view/edit/arb_menu.ts";
import type { Draft } from "../../view/edit/menu.ts";

/** Applies the item of a submenu that has this number, counted from 1. */
function preview(
  { db }: Session,
  name: string,
  submenu: number,
  place: number,
  value: Vec3,
  corner?: number,
): TclValue {
  const draft: Draft<Arb8Object> = { solid: db.get(name, "arb8"), picked: corner ? [corner - 1] : [] };
  const holder = arbMenu(draft.solid).items[submenu];
  const item = holder?.kind === "menu" ? holder.menu.items[place - 1] : undefined;
  if (item?.kind === "point") item.set(draft, value);
  else if (item?.kind === "turn") item.turn(draft, rotation(value));
  else throw new BilletError("invalid-argument", `${name} has no ${submenu === 0 ? "edge" : "face"} ${place} to edit`);
  return draft.solid.points.flatMap((point, at) => [`V${at + 1}`, point]);
}

export const arbPreviews: Form<Session> = subcommands((session: Session) => session, {
  move_arb_edge: method(
    "arb:object edge:1.. vector",
    (session: Session, [name, edge, to]) => preview(session, name, 0, edge, to),
  ),
  move_arb_face: method(
    "arb:object face:1.. vector",
    (session: Session, [name, face, to]) => preview(session, name, 1, face, to),
  ),
  rotate_arb_face: method(
    "arb:object face:1.. corner:1..8 angles",
    (session: Session, [name, face, corner, angles]) => preview(session, name, 2, face, angles, corner),
  ),
});
