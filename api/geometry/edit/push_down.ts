/** Moving matrices down a tree, as far as a chosen level. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import type { Member } from "../database/objects.ts";
import { IDENTITY, multiply } from "../math/matrix.ts";
import { showable } from "../notebook/showable.ts";
import type { Matrix } from "../objects/mod.ts";
import { updateCombination, withMatrix } from "./combinations.ts";
import { type Leaf, leavesOf, mapLeaves } from "./members.ts";
import { firstFree } from "./names.ts";
import { combinationNamed, entryOf, memberNames, subtree, usedOutside } from "./paths.ts";
import { keyOf, MOST_PUSHED_COPIES } from "./push.ts";
import { transformObject } from "./transform.ts";

/** How far {@linkcode pushDown} goes, and what it may do. */
export interface PushOptions {
  /** Leaves each matrix on the member that is this many levels down; the members of a top are level 1. */
  depth?: number;
  /** Leaves each matrix on the first region of its path. */
  stopAtRegions?: boolean;
  /** Leaves each matrix on the solid's member, so that no solid's parameters change. */
  stopAtSolids?: boolean;
  /** Copies an object that is needed in several forms, as `NAME_0`, `NAME_1` and so on. Else that is an error. */
  copies?: boolean;
  /** Keeps the present form of every object that something outside the trees uses. */
  local?: boolean;
  /** Works out the result, and changes nothing. */
  dryRun?: boolean;
}

/** What {@linkcode pushDown} did. */
export interface PushReport {
  /** The objects that were changed. */
  changed: string[];
  /** The objects that were made. */
  copies: string[];
  /** The objects outside the trees that use a changed one, and so have changed shape. */
  affected: string[];
}

/** One use of an object: the matrix that enters it, and how many levels that may still sink. 0 leaves all as it is. */
interface Use {
  matrix: Matrix;
  levels: number;
  form?: Form;
}

/** One content that an object has afterwards. Uses that come to the same share it. */
interface Form {
  name: string;
  /** Whether this is the content that it has now. */
  unchanged: boolean;
  matrix: Matrix;
  /** For a combination, what becomes of each member. */
  steps?: Step[];
}

interface Step {
  leaf: Leaf;
  /** The matrix that stays on the member. */
  matrix?: Matrix;
  /** None for a member that does not exist. */
  use?: Use;
}

const UNMOVED = keyOf(IDENTITY);

/** Moves the matrices below `tops` down to a level, or into the solids. Nothing in those trees moves. */
export function pushDown(db: Database, tops: readonly string[], options: PushOptions = {}): PushReport {
  tops.forEach((top) => entryOf(db, top));
  const order = subtree(db, tops, (name) => memberNames(db, name).toReversed());
  const members = new Map(order.map((name) => [name, combinationNamed(db, name)?.members]));
  const forms = formsOf(db, tops, order, members, options);
  const report: PushReport = { changed: [], copies: [], affected: [] };
  for (const [name, [first, ...others]] of forms) {
    if (others.length > 0 && !options.copies) {
      const why = `${name} is needed in ${others.length + 1} forms`;
      throw new BilletError("invalid-geometry", `${why}; nothing was changed (npush -f makes copies)`);
    }
    const nameFor = (count: number): string => `${name}_${count}`;
    let count = -1;
    for (const form of others) {
      report.copies.push(form.name = nameFor(count = firstFree((taken) => db.has(taken), nameFor, count + 1)));
    }
    if (!first.unchanged) report.changed.push(name);
  }
  const moved = report.changed.filter((name) => keyOf(forms.get(name)![0].matrix) !== UNMOVED);
  report.affected = [...new Set(moved.flatMap((name) => db.referrers(name)))].filter((user) => !members.has(user));
  if (!options.dryRun) db.transaction(() => forms.forEach((each, name) => store(db, name, each, members.get(name))));
  return showable("push", report);
}

/** The forms of each object, starting with the one that keeps its name. `order` has members before their holders. */
function formsOf(
  db: Database,
  tops: readonly string[],
  order: readonly string[],
  members: ReadonlyMap<string, Member[] | undefined>,
  { depth = Infinity, stopAtRegions, stopAtSolids, local }: PushOptions,
): Map<string, Form[]> {
  if (!(depth >= 1)) throw new BilletError("invalid-argument", `the depth must be 1 or more, not ${depth}`);
  const uses = new Map(order.map((name) => [name, new Map<string, Use>()]));
  let extra = 0;
  const useOf = (name: string, matrix: Matrix, levels: number): Use => {
    const known = uses.get(name)!, key = `${levels} ${keyOf(matrix)}`;
    if (known.has(key)) return known.get(key)!;
    if (known.size > 0 && ++extra > MOST_PUSHED_COPIES) {
      throw new BilletError("limit", `pushing ${tops.join(", ")} would take over ${MOST_PUSHED_COPIES} copies`);
    }
    return known.set(key, { matrix, levels }).get(key)!;
  };
  const pinned = new Map(tops.map((top) => [top, useOf(top, IDENTITY, depth)]));
  for (const name of local ? usedOutside(db, order, tops) : []) {
    if (!pinned.has(name)) pinned.set(name, useOf(name, IDENTITY, 0));
  }

  const steps = new Map<Use, Step[]>(), finished = new Set<string>();
  for (const parent of order.toReversed()) {
    finished.add(parent);
    if (!members.get(parent)) continue;
    const leaves = leavesOf(members.get(parent)!), cyclic = leaves.find(({ name }) => finished.has(name));
    if (cyclic) throw new BilletError("cycle", `${cyclic.name} holds itself`);
    const stops = leaves.map(({ name }) =>
      members.get(name) ? stopAtRegions && entryOf(db, name).region : stopAtSolids
    );
    for (const above of uses.get(parent)!.values()) {
      steps.set(
        above,
        leaves.map((leaf, at): Step => {
          const matrix = multiply(above.matrix, leaf.matrix);
          if (!uses.has(leaf.name)) return { leaf, matrix };
          if (above.levels <= 1 || stops[at]) return { leaf, matrix, use: useOf(leaf.name, IDENTITY, 0) };
          return { leaf, use: useOf(leaf.name, matrix, above.levels - 1) };
        }),
      );
    }
  }

  const forms = new Map<string, Form[]>(), places = new Map<Form | undefined, number>();
  for (const name of order) {
    const distinct = new Map<string, Form>();
    for (const use of uses.get(name)!.values()) {
      const own = steps.get(use), { matrix } = use;
      const key = own?.map((step) => `${places.get(step.use?.form)} ${keyOf(step.matrix)}`).join(";") ?? keyOf(matrix);
      const unchanged = own?.every((step) =>
        !places.get(step.use?.form) && keyOf(step.matrix) === keyOf(step.leaf.matrix)
      );
      if (!distinct.has(key)) distinct.set(key, { name, matrix, steps: own, unchanged: unchanged ?? key === UNMOVED });
      use.form = distinct.get(key);
    }
    const all = [...distinct.values()];
    const first = pinned.get(name)?.form ?? all.find(({ matrix }) => keyOf(matrix) === UNMOVED) ?? all[0];
    forms.set(name, [first, ...all.filter((form) => form !== first)]);
    forms.get(name)!.forEach((form, at) => places.set(form, at));
  }
  return forms;
}

function store(db: Database, name: string, forms: readonly Form[], members: Member[] | undefined): void {
  for (const copy of forms.slice(1)) db.copy(name, copy.name);
  for (const form of forms.filter(({ unchanged }) => !unchanged)) {
    if (!members) transformObject(db, form.name, form.matrix);
    else {
      const steps = form.steps!.values();
      const place = (leaf: Leaf): Leaf => {
        const { use, matrix } = steps.next().value!;
        return withMatrix({ ...leaf, name: use?.form?.name ?? leaf.name }, matrix);
      };
      updateCombination(db, form.name, { members: mapLeaves(members, place) });
    }
  }
}
