/** Reading and storing the faces of an `nmg`, through its Tcl form. */
import type { Database } from "../../geometry/database.ts";
import { adjustTclForm, getTclForm, putTclForm } from "../../geometry/database/tcl_form.ts";
import { inThrees } from "../../geometry/edit/bot_faces.ts";
import { requireFreeName } from "../../geometry/edit/names.ts";
import type { Polygons } from "../../geometry/edit/polygons.ts";
import type { BotObject, Vec3 } from "../../geometry/objects/mod.ts";
import { formatValue, pairsOf, parseList } from "../../tcl/list.ts";

export function polygonsIn(db: Database, name: string): Polygons {
  db.get(name, "nmg");
  const pairs = pairsOf(parseList(getTclForm(db, name)).slice(1));
  const lists = (wanted: string): number[][][] =>
    pairs.filter(([key]) => key === wanted).map(([, text]) => parseList(text).map((it) => parseList(it).map(Number)));
  return { vertices: lists("V").flat() as Vec3[], faces: lists("F") };
}

export function polygonsOfMesh({ vertices, faces }: BotObject): Polygons {
  return { vertices: inThrees(vertices), faces: inThrees(faces).map((face) => [face]) };
}

/** Only the vertices that are used are spelt out. */
function wordsOf({ vertices, faces }: Polygons): string[] {
  const used = [...new Set(faces.flat(2))], numbers = new Map(used.map((vertex, at) => [vertex, at]));
  const loops = faces.map((face) => face.map((loop) => loop.map((vertex) => numbers.get(vertex)!)));
  const points = used.map((vertex) => `{${vertices[vertex].join(" ")}}`).join(" ");
  return ["V", points, ...loops.flatMap((face) => ["F", formatValue(face)])];
}

export function createNmg(db: Database, name: string, polygons: Polygons): void {
  requireFreeName(db, name);
  putTclForm(db, name, "nmg", wordsOf(polygons));
}

export function changeNmg(db: Database, name: string, change: (old: Polygons) => Polygons): void {
  adjustTclForm(db, name, wordsOf(change(polygonsIn(db, name))));
}
