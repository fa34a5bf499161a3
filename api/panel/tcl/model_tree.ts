import type { Database } from "../../geometry/database.ts";
import { memberNames } from "../../geometry/edit/paths.ts";
import type { WidgetBranch } from "../widget.ts";

/** A longer tree is cut short, and the search finds the rest. */
export const MOST_ROWS = 2000;

/** A row of the tree of a database. */
export interface TreeRow extends WidgetBranch {
  path: string;
  label: string;
}

/**
 * The rows that show with the paths of `open` unfolded, each checked if it is among the `drawn` paths or inside one.
 * With a `search`, the objects whose names hold it stand in place of the top ones.
 */
export function treeRows(db: Database, open: ReadonlySet<string>, drawn: string[], search: string): TreeRow[] {
  const [whole, partly] = [new Set(drawn), new Set(drawn.flatMap(holdersOf))];
  const rows: TreeRow[] = [];
  const add = (names: string[], above: string[], inDrawn: boolean): void => {
    for (const label of new Set(names)) {
      if (rows.length > MOST_ROWS) return;
      const type = db.entry(label)?.type;
      if (type === undefined || ["binunif", "attributes", "unknown"].includes(type)) continue;
      const path = [...above, label].join("/"), shown = inDrawn || whole.has(path);
      const unfolded = type === "comb" && !above.includes(label) ? open.has(path) : undefined;
      rows.push({ path, label, depth: above.length, open: unfolded, checked: shown || (partly.has(path) && "partly") });
      if (unfolded) add(memberNames(db, label), [...above, label], shown);
    }
  };
  const wanted = search.trim().toLowerCase();
  add(wanted ? db.list().filter((name) => name.toLowerCase().includes(wanted)) : db.tops(), [], false);
  return rows;
}

function holdersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}
