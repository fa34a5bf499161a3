/** Making combinations, and changing their properties and their shape. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { Combination, Member } from "../database/objects.ts";
import { isIdentity } from "../math/matrix.ts";
import type { Matrix } from "../objects/mod.ts";
import { type Leaf, mapLeaves } from "./members.ts";
import { create, privateTree, redirect, removeAll, requireFreeName } from "./names.ts";
import { entryOf, firstLeaf, memberNames, subtree, usedOutside, walk } from "./paths.ts";

/** The numbers that identify a region and its material. */
export interface RegionCodes {
  /** The region's id, or item number. */
  regionId: number;
  /** Not zero for a region of air. */
  airCode: number;
  /** The id of its material in the density table. */
  materialId: number;
  /** The percentage of its volume that counts as material. */
  los: number;
}

/** The codes of a combination, with 0 for those that it lacks. */
export function codesOf({ regionId = 0, airCode = 0, materialId = 0, los = 0 }: Combination): RegionCodes {
  return { regionId, airCode, materialId, los };
}

/** The fields for some codes. As in BRL-CAD, only the region id is stored when it is zero. */
export function codeFields(codes: Partial<RegionCodes>): Partial<Combination> {
  return Object.fromEntries(
    Object.entries(codes).map(([key, code]) => [key, code || key === "regionId" ? code : undefined]),
  );
}

/** Changes some fields of a combination. One given as `undefined` is removed. */
export function updateCombination(db: Database, name: string, changes: Partial<Combination>): void {
  db.put(name, { ...db.get(name, "comb"), ...changes });
}

/** Changes some codes of a region. */
export function setRegionCodes(db: Database, name: string, codes: Partial<RegionCodes>): void {
  if (!entryOf(db, name).region) throw new BilletError("invalid-argument", `${name} is not a region`);
  updateCombination(db, name, codeFields(codes));
}

/**
 * Adds members to a combination, making it if need be, and says whether it was made. With `region` a new one is a
 * region with those codes, and an existing one must be a region.
 */
export function combine(db: Database, name: string, members: Leaf[], region?: RegionCodes): boolean {
  if (!db.has(name)) {
    db.put(name, combinationOf(members, region));
    return true;
  }
  if (region && !entryOf(db, name).region) throw new BilletError("invalid-argument", `${name} is not a region`);
  db.addMembers(name, members);
  return false;
}

/** A member with another matrix. The identity is stored as none. */
export function withMatrix(leaf: Leaf, matrix: Matrix | undefined): Leaf {
  if (matrix && !(matrix.every(Number.isFinite) && Number.isFinite(1 / matrix[15]))) {
    throw new BilletError(
      "invalid-argument",
      `the matrix of ${leaf.name} must have finite numbers, and a last one that is not zero`,
    );
  }
  return { ...leaf, matrix: isIdentity(matrix) ? undefined : matrix };
}

/** Changes the matrix of a member, where it first occurs in `parent`. */
export function placeMember(db: Database, parent: string, name: string, change: (now?: Matrix) => Matrix): void {
  const matrix = change(firstLeaf(db, parent, name).matrix);
  if (matrix[15] === 0) throw new BilletError("invalid-argument", "the last element of a matrix must not be zero");
  let seen = 0;
  const place = (leaf: Leaf): Leaf => leaf.name === name && seen++ === 0 ? withMatrix(leaf, matrix) : leaf;
  updateCombination(db, parent, { members: mapLeaves(db.get(parent, "comb").members, place) });
}

/** Moves the members of a combination into a new one, `NAME.c`, which becomes its only member. */
export function wrapCombination(db: Database, name: string): string {
  const inner = `${name}.c`;
  db.transaction(() => {
    db.get(name, "comb");
    requireFreeName(db, inner);
    db.copy(name, inner);
    updateCombination(db, inner, { region: undefined, color: undefined, shader: undefined });
    updateCombination(db, name, { members: [{ name: inner }] });
  });
  return inner;
}

/**
 * Makes a tree of unions one list of its solids, each where it was, and deletes the combinations in between that
 * nothing else uses.
 */
export function flattenCombination(db: Database, name: string): void {
  db.get(name, "comb");
  const members = new Map<string, Leaf>();
  walk(db, name, (place) => {
    if (place.op !== "union") throw new BilletError("unsupported", `${name} has operators other than union below it`);
    if (!place.combination) {
      members.set(`${place.name}/${place.matrix}`, withMatrix({ name: place.name }, place.matrix));
    }
  });
  const former = memberNames(db, name);
  db.transaction(() => {
    updateCombination(db, name, { members: [...members.values()] });
    removeAll(db, privateTree(db, former).filter((each) => each !== name && entryOf(db, each).type === "comb"));
  });
}

/** Makes a combination the only region in its tree. A region that is used elsewhere too stays one there. */
export function liftRegion(db: Database, name: string): void {
  db.get(name, "comb");
  const tree = subtree(db, [name]), shared = usedOutside(db, tree, [name]);
  const regions = tree.filter((each) => each !== name && entryOf(db, each).region);
  const stuck = regions.find((region) => db.referrers(region).some((user) => shared.has(user)));
  if (stuck) {
    throw new BilletError("unsupported", `the region ${stuck} is in a combination that is also used outside ${name}`);
  }
  db.transaction(() => {
    const inner = new Map<string, string>();
    for (const region of regions) {
      if (shared.has(region)) inner.set(region, wrapCombination(db, region));
      else updateCombination(db, region, { region: undefined });
    }
    for (const user of tree) if (!shared.has(user)) redirect(db, user, (each) => inner.get(each) ?? each);
    updateCombination(db, name, { region: true });
  });
}

/**
 * Makes a combination, which with `region` is a region with those codes; its `los` is 100 unless given. Fails if the
 * name is taken.
 */
export function createCombination(db: Database, name: string, members: Member[], region?: Partial<RegionCodes>): void {
  create(db, name, combinationOf(members, region && { ...region, los: region.los ?? 100 }));
}

function combinationOf(members: Member[], region: Partial<RegionCodes> | undefined): Combination {
  return { type: "comb", members, ...region && { region: true, ...codeFields(region) } };
}
