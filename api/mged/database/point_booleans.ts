/** `analyze intersect` and `analyze subtract`, which keep the points of a cloud that are inside or outside objects. */
import { create } from "../../geometry/edit/names.ts";
import { pointsInside } from "../../geometry/edit/point_cloud.ts";
import type { Session } from "../../host/session.ts";
import { type Form, method, subcommands } from "../../tcl/declare.ts";

function keeping(inside: boolean): Form<Session> {
  return method("[-o name] cloud:object object…", ({ db }: Session, [{ o: name }, cloudName, ...paths]) => {
    const cloud = db.get(cloudName, "pnts");
    const points = paths.reduce((left, path) => {
      const found = pointsInside(db, left, path);
      return left.filter((_, at) => found[at] === inside);
    }, cloud.points);
    if (name !== undefined && points.length > 0) create(db, name, { ...cloud, points });
    return points.length;
  }, { spellings: { "--output": "o" }, anywhere: true });
}

export const pointBooleans: Form<Session> = subcommands((session: Session) => session, {
  intersect: keeping(true),
  subtract: keeping(false),
});
