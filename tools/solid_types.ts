/** Writes what follows from the fields that each type of solid declares in Rust. `tools/reference.ts` runs this. */
import { solidCalls } from "../ffi/solid_calls.ts";

/** One field of a record; see `fields/mod.rs`. */
interface Field {
  name: string;
  doc: string;
  serde: string;
  keys: string;
  schema: Schema;
}

/** The form of a value. */
type Schema =
  | { plain: string }
  | { list: Schema }
  | { record: [name: string, doc: string, fields: Field[]] }
  | { choice: [name: string, doc: string, fallback: string, alternatives: [name: string, doc: string][]] };

const NOTICE = "`deno task reference` writes this from the declarations in `core-rs/crates/solid/src/types`.";

/** The start of the manual's table, and its rows. */
const TABLE = /(?<=<!-- deno-fmt-ignore -->\n)\| `type`.*\n(\|.*\n)*/;

function camel(name: string): string {
  return name[0].toLowerCase() + name.slice(1).replace(/_(\w)/g, (_, letter) => letter.toUpperCase());
}

/** A comment of Rust's, with its fields named as TypeScript names them. */
function prose(doc: string): string {
  return doc.trim().replace(/`[a-z]+(_[a-z]+)+`/g, (name) => name === "`material_name`" ? name : camel(name));
}

function shown(fields: Field[]): Field[] {
  return fields.filter(({ serde }) => !/\bskip\b/.test(serde));
}

/** The type of a value. The declarations that it needs are added to `declared`. */
function typeOf(schema: Schema, declared: Map<string, string>, tags?: string[]): string {
  if ("plain" in schema) return schema.plain;
  if ("list" in schema) return `${typeOf(schema.list, declared)}[]`;
  if ("choice" in schema) {
    const [name, doc, fallback, all] = schema.choice;
    const items = all.map(([each, about]) =>
      ` * - \`${camel(each)}\`${each === fallback ? " (the default)" : ""}: ${prose(about).replace(/./, camel)}\n`
    );
    const union = all.map(([each]) => `"${camel(each)}"`).join(" | ");
    declared.set(name, `/**\n * ${prose(doc)}\n *\n${items.join("")} */\nexport type ${name} = ${union};\n`);
    return name;
  }
  const [own, doc, fields] = schema.record, name = tags ? `${own}Object` : own;
  const tag = tags ? `  /** The type of object. */\n  type: ${tags.map((each) => `"${each}"`).join(" | ")};\n` : "";
  const members = shown(fields).map(({ name, doc, serde, schema }) => {
    const held = typeOf(schema, declared);
    const type = serde.includes('"flat"') ? `${held === "Vec3[]" ? "Float64Array" : "Uint32Array"} | number[]` : held;
    return `  /** ${prose(doc)} */\n  ${camel(name)}${serde.includes("default") ? "?" : ""}: ${type};\n`;
  });
  declared.set(name, `/** ${prose(doc)} */\nexport interface ${name} {\n${tag}${members.join("")}}\n`);
  return name;
}

/** The fields of a record, each with its key, and those of the records in its lists. */
function fieldList(schema: Schema): string {
  if ("list" in schema) return fieldList(schema.list);
  return shown("record" in schema ? schema.record[2] : []).map(({ name, keys, schema }) => {
    const [key, inner] = [keys.split("|")[0].trim().split(" ")[0], fieldList(schema)];
    return `\`${camel(name)}\`${key && ` (${key})`}${inner && ` {${inner}}`}`;
  }).join(", ");
}

/** Each generated file, with what it should hold. */
export function solidFiles(): [URL, string][] {
  const types = solidCalls.call("solid.types", null).sort((a, b) => a.name < b.name ? -1 : 1);
  const records = [...Map.groupBy(types, ({ schema }) => JSON.stringify(schema)).values()]
    .map((rows) => ({ schema: rows[0].schema as Schema, tags: rows.map(({ name }) => name) }));
  const declared = new Map<string, string>(), names = records.map(({ schema, tags }) => typeOf(schema, declared, tags));
  const words = (column: "madeAs" | "typedAs"): string =>
    JSON.stringify([...new Set(types.flatMap((row) => row[column]))].sort());
  const rows = records.map(({ schema, tags }) => {
    const what = "record" in schema ? prose(schema.record[1]).replace(/\.( .*|$)/, "") : "";
    return `| ${tags.map((tag) => `\`${tag}\``).join(", ")} | ${what} | ${fieldList(schema)} |\n`;
  });
  const [head, manual] = [`// deno-fmt-ignore-file\n// ${NOTICE}\n`, new URL("../docs/objects.md", import.meta.url)];
  return [
    [
      new URL("../api/geometry/objects/solids.ts", import.meta.url),
      `${head}import type { SketchSegment } from "./segments.ts";
import type { Matrix, Vec2, Vec3 } from "./vectors.ts";

/** The parameters of any geometry record but a combination, told apart by \`type\`. Lengths are millimetres. */
export type SolidObject =${names.map((name) => `\n  | ${name}`).join("")};

${[...declared.values()].join("\n")}`,
    ],
    [
      new URL("../api/geometry/objects/words.ts", import.meta.url),
      `${head}
/** The words by which \`make\` knows solids. */
export const MADE_AS: readonly string[] = ${words("madeAs")};

/** The words by which \`in\` knows solids. */
export const TYPED_AS: readonly string[] = ${words("typedAs")};
`,
    ],
    [
      manual,
      Deno.readTextFileSync(manual).replace(TABLE, () => `| \`type\` | Is | Fields |\n|---|---|---|\n${rows.join("")}`),
    ],
  ];
}
