import type { Database, DatabaseCounts, Scene } from "../api/geometry/mod.ts";
import { BilletError } from "../api/mod.ts";
import type { Command } from "./support/command.ts";
import { warn } from "./support/output.ts";
import { type ReadFlags, withReadFlags } from "./support/reading.ts";
import { openModel, prepare, warnAll } from "./support/scene.ts";

const TOPS_SHOWN = 200;

export function define(command: Command): void {
  withReadFlags(command)
    .argument("<file>", "the database")
    .argument("[objects...]", "what to give the bounds of; the default is all tops")
    .option("--json", "print the report as JSON")
    .action(async (file: string, objects: string[], { json, ...flags }: ReadFlags & { json?: boolean }) => {
      const db = await openModel(file, flags);
      const [tops, counts] = [db.tops(), db.counts()];
      const bounds = await boundsOf(db, objects.length > 0 ? objects : tops, objects.length > 0);
      const [{ title, format }, units] = [db, db.unitName ?? `${db.units} mm`];
      if (json) return console.log(JSON.stringify({ title, format, units, mmPerUnit: db.units, tops, counts, bounds }));
      const more = tops.length > TOPS_SHOWN ? ` and ${tops.length - TOPS_SHOWN} more` : "";
      const rows = [
        ["Title", title],
        ["Format", format],
        ["Units", units],
        ["Tops", tops.slice(0, TOPS_SHOWN).join(" ") + more || "none"],
        ["Objects", `${counts.objects}: ${kindsOf(counts)}`],
        ["Types", Object.entries(counts.types).map(([type, count]) => `${count} ${type}`).join(", ") || "none"],
        ["Bounds", bounds ? `${bounds.min.join(" ")} to ${bounds.max.join(" ")} mm` : "none"],
      ];
      console.log(rows.map(([label, value]) => `${label}:`.padEnd(9) + value).join("\n"));
    });
}

/** Such as `5 primitives, 3 regions, 1 group, 1 other`. */
function kindsOf({ objects, primitives, regions, groups }: DatabaseCounts): string {
  const other = objects - primitives - regions - groups;
  const kinds = Object.entries({ primitive: primitives, region: regions, group: groups, ...other > 0 && { other } });
  return kinds.map(([kind, count]) => `${count} ${kind}${count === 1 ? "" : "s"}`).join(", ");
}

/** A model that cannot be traced still has everything else to show, unless these objects were asked for. */
async function boundsOf(db: Database, objects: string[], required: boolean): Promise<Scene["bounds"] | null> {
  if (objects.length === 0) return null;
  try {
    const scene = await prepare(db, objects, { skipUnsupported: true });
    warnAll(scene.warnings);
    return scene.extent ? scene.bounds : null;
  } catch (error) {
    if (required || !(error instanceof BilletError)) throw error;
    warn(`no bounds: ${error.message}`);
    return null;
  }
}
