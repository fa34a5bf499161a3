/** MGED's `material`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { changeAttributes } from "../../geometry/edit/attributes.ts";
import { create } from "../../geometry/edit/names.ts";
import { readDensityFile } from "../../geometry/materials/density_table.ts";
import type { Session, SessionCommand } from "../../host/session.ts";
import type { CommandContext } from "../../tcl/command.ts";
import { type Form, method, type Methods, subcommands } from "../../tcl/declare.ts";

const FIELDS = new Map([["name", "materialName"], ["parent", "parent"], ["source", "source"]] as const);
const GROUPS = ["physical", "mechanical", "optical", "thermal"] as const;

/** The subcommand that gets, sets or removes one field or property. */
function onProperty(action: "get" | "set" | "remove"): Form<Database> {
  const value = action === "set" ? " value" : "";
  return method("object word…", (db, [name, ...words], context) => property(action, name, words, context, db), {
    usage: `object name|parent|source${value}\nobject ${GROUPS.join("|")} property${value}`,
  });
}

function property(action: string, name: string, words: string[], context: CommandContext, db: Database): string | void {
  const material = db.get(name, "material"), value = action === "set" ? words.pop() : undefined;
  const field = [...FIELDS].find(([word]) => words.length === 1 && word === words[0])?.[1];
  if (field) return action === "get" ? material[field] : db.put(name, { ...material, [field]: value });
  const group = GROUPS.find((word) => words.length === 2 && word === words[0]);
  if (!group) throw context.usageError();
  const properties = new Map(Object.entries(material[group] ?? {})), key = words[1];
  if (action === "get") {
    if (!properties.has(key)) throw new BilletError("not-found", `${name} has no ${group} property ${key}`);
    return properties.get(key);
  }
  if (value === undefined) properties.delete(key);
  else properties.set(key, value);
  db.put(name, { ...material, [group]: Object.fromEntries(properties) });
}

function importFile(db: Database, file: string, byId: boolean): void {
  const { densities } = readDensityFile(file, { strict: true });
  db.transaction(() => {
    for (const { id, density, name } of densities) {
      const physical = { density: String(density), id: String(id) };
      create(db, byId ? `matl${id}` : name, { type: "material", materialName: name, physical });
    }
  });
}

const SUBCOMMANDS: Methods<Database> = {
  create: method("object name", (db, [name, materialName]) => create(db, name, { type: "material", materialName })),
  destroy: method("object", (db, [name]) => void (db.get(name, "material") && db.delete(name))),
  assign: method(
    "combination:object object",
    (db, [name, material]) => changeAttributes(db, name, { material_name: material, material_id: "1" }),
  ),
  import: method("by:--id|--name file", (db, [by, file]) => importFile(db, file, by === "--id")),
  get: onProperty("get"),
  set: onProperty("set"),
  remove: onProperty("remove"),
};

export const materialObjectCommand: SessionCommand = {
  name: "material",
  summary: "Makes, changes and assigns material objects. `import` makes one for each row of a density file.",
  differences: "`import` keeps every digit of a density.",
  ...subcommands(({ db }: Session) => db, SUBCOMMANDS),
};
