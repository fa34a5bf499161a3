/** MGED's `material`. */
import { BilletError } from "../../../ffi/billet_error.ts";
import type { Database } from "../../geometry/database.ts";
import { changeAttributes } from "../../geometry/edit/attributes.ts";
import { create } from "../../geometry/edit/names.ts";
import { readDensityFile } from "../../geometry/materials/density_table.ts";
import type { CommandContext } from "../../tcl/command.ts";
import type { MgedCommand } from "../session.ts";

const FIELDS = new Map([["name", "materialName"], ["parent", "parent"], ["source", "source"]] as const);
const GROUPS = ["physical", "mechanical", "optical", "thermal"] as const;

/** Gets, sets or removes one field or property. */
function property(action: string, [name, ...words]: string[], context: CommandContext, db: Database): string | void {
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

export const materialObjectCommand: MgedCommand = {
  name: "material",
  usage: "create object name\ndestroy object\nassign combination object\nimport --id|--name file\n" +
    `get|remove object name|parent|source\nget|remove object ${GROUPS.join("|")} property\n` +
    "set object name|parent|source value\nset object group property value",
  summary: "Makes, changes and assigns material objects. `import` makes one for each row of a density file.",
  differences: "`import` keeps every digit of a density.",
  arity: [2, 5],
  run([action, ...words], context, { db }) {
    if (["get", "set", "remove"].includes(action)) return property(action, words, context, db);
    const [first, second] = words;
    if (words.length !== (action === "destroy" ? 1 : 2)) throw context.usageError();
    if (action === "create") create(db, first, { type: "material", materialName: second });
    else if (action === "assign") changeAttributes(db, first, { material_name: second, material_id: "1" });
    else if (action === "import" && /^--(id|name)$/.test(first)) importFile(db, second, first === "--id");
    else if (action === "destroy" && db.get(first, "material")) db.delete(first);
    else throw context.usageError();
  },
};
