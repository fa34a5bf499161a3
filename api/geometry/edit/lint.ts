/** Finding what is wrong with the objects of a database. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../database.ts";
import { showable } from "../notebook/showable.ts";
import { dataFile } from "./data_files.ts";
import { measureStored } from "./measure.ts";
import { entryOf, subtree } from "./paths.ts";

/** What {@linkcode lint} looks at. */
export interface LintOptions {
  /** The tops of the trees to check. The default is every object. */
  objects?: readonly string[];
  /** The checks to make. The default is all three. */
  checks?: readonly (keyof LintReport)[];
  /** A search plan that solids must match to have their shapes checked. */
  filter?: string | readonly string[];
}

/** What {@linkcode lint} found. */
export interface LintReport {
  /** For each combination that holds itself, a shortest path back to it. */
  cyclic: string[];
  /** Each reference to an object or a data file that is not there, as `user/name`. */
  missing: string[];
  /** The solids that are invalid, cannot be traced, or are traced by a rule that their author may not expect. */
  invalid: { name: string; type: string; problem: string }[];
}

/** Checks for cycles, missing objects and files, and faulty solids. */
export function lint(db: Database, options: LintOptions = {}): LintReport {
  const { objects, checks = ["cyclic", "missing", "invalid"], filter } = options;
  const names = objects
    ? subtree(db, objects.map((name) => entryOf(db, name).name), (name) => db.references(name)).sort()
    : db.list({ hidden: true });
  const scope = new Set(names),
    chosen = filter === undefined ? scope : new Set(db.search(filter, { flat: true, hidden: true }));
  const report: LintReport = { cyclic: [], missing: [], invalid: [] };
  if (checks.includes("cyclic")) report.cyclic = db.cyclicPaths().filter((path) => scope.has(path.split("/")[1]));
  for (const name of names) {
    const { type, major } = entryOf(db, name);
    if (major !== 1) continue;
    let problems: string[] = [];
    try {
      const lacking = missingFrom(db, name, type);
      if (checks.includes("missing")) { for (const each of lacking) report.missing.push(`${name}/${each}`); }
      if (checks.includes("invalid") && type !== "comb" && lacking.length === 0 && chosen.has(name)) {
        problems = measureStored(db, name).warnings;
      }
    } catch (error) {
      if (!(error instanceof BilletError)) throw error;
      if (checks.includes("invalid")) problems = [error.message];
    }
    for (const problem of problems) {
      report.invalid.push({ name, type, problem: problem.replace(`${name} (${type}): `, "") });
    }
  }
  return showable("lint", report);
}

function missingFrom(db: Database, name: string, type: string): string[] {
  if (type === "dsp" || type === "ebm" || type === "vol") {
    const { source, dataName } = db.get(name, type);
    if (source !== "object") return dataFile(db, dataName) ? [] : [dataName];
  }
  return [...new Set(db.references(name))].filter((each) => !db.has(each));
}
