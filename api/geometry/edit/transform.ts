/** Applying matrices to the parameters of solids. */
import { BilletError } from "../../../ffi/billet_error.ts";
import { editCalls } from "../../../ffi/edit_calls.ts";
import { Database } from "../database.ts";
import type { DatabaseObject } from "../database/objects.ts";
import { invert, isIdentity, multiply, reflection } from "../math/matrix.ts";
import type { Plane } from "../math/vector.ts";
import type { Matrix, SolidObject } from "../objects/mod.ts";
import { placeMember, updateCombination, withMatrix } from "./combinations.ts";
import { mapLeaves } from "./members.ts";
import { requireFreeName } from "./names.ts";
import { entryOf, pathMatrix, splitPath } from "./paths.ts";

const GEOMETRY = 1;

/** Whether an object is a solid or another record of geometry, and not a combination or plain data. */
export function isSolid(object: DatabaseObject): object is SolidObject {
  return !["comb", "binunif", "attributes", "unknown"].includes(object.type);
}

/** The object of this name, which must be a solid. */
export function solidNamed(db: Database, name: string): SolidObject {
  const object = db.get(name);
  if (!isSolid(object)) throw new BilletError("invalid-argument", `${name} is not a solid`);
  return object;
}

/** Moves a stored solid by changing its parameters, or a combination by changing the matrix of each member. */
export function transformObject(db: Database, name: string, matrix: Matrix): void {
  const { type, major } = entryOf(db, name);
  if (isIdentity(matrix)) return;
  if (type === "comb") {
    const members = mapLeaves(db.get(name, "comb").members, (leaf) => withMatrix(leaf, multiply(matrix, leaf.matrix)));
    return updateCombination(db, name, { members });
  }
  if (major !== GEOMETRY) throw new BilletError("invalid-argument", `${name} is not geometry, and cannot be moved`);
  const raw = db.getRaw(name);
  const [body] = editCalls.exchange("edit.transform", [name, raw.minor, matrix], [raw.body]).buffers;
  db.putRaw(name, { ...raw, body: new Uint8Array(body) });
}

/** Changes the object at the end of a path so that, seen along that path, `matrix` has moved it. */
export function transformPlaced(db: Database, path: string, matrix: Matrix): void {
  const placement = pathMatrix(db, path);
  transformObject(db, splitPath(path).at(-1)!, multiply(invert(placement), matrix, placement));
}

/**
 * Moves one use of an object: the last member of a path, by its matrix in the combination above, so that seen along
 * that path `matrix` has moved it. A plain name is moved as by {@linkcode transformObject}.
 */
export function transformInstance(db: Database, path: string, matrix: Matrix): void {
  const names = splitPath(path), name = names.pop()!;
  if (names.length === 0) return transformObject(db, name, matrix);
  const above = pathMatrix(db, names.join("/"));
  placeMember(db, names.at(-1)!, name, (now) => multiply(invert(above), matrix, above, now));
}

/** A solid with a matrix applied to its parameters. As in BRL-CAD, radii follow only the scale in element 15. */
export function transformSolid<Solid extends SolidObject>(solid: Solid, matrix: Matrix): Solid {
  if (isIdentity(matrix)) return solid;
  using scratch = Database.inMemory();
  scratch.put(solid.type, solid);
  transformObject(scratch, solid.type, matrix);
  return scratch.get(solid.type) as Solid;
}

/** Copies the object at the end of a path in `from` to a new name in `db`, placed as the path places it. */
export function copyPlaced(db: Database, path: string, name: string, from: Database = db): void {
  requireFreeName(db, name);
  const matrix = pathMatrix(from, path);
  db.transaction(() => {
    db.copy(splitPath(path).at(-1)!, name, { from });
    transformObject(db, name, matrix);
  });
}

/** Makes the mirror image of a solid or combination. */
export function mirror(db: Database, original: string, name: string, plane: Plane): void {
  db.transaction(() => {
    copyPlaced(db, original, name);
    transformObject(db, name, reflection(plane));
  });
}
