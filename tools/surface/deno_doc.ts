/** A module's declarations, as `deno doc` reads them. */
import { dirname, resolve } from "node:path";
import { run } from "../files.ts";

/** A part of the output of `deno doc --json`: only the fields that are read by name. */
export interface Doc {
  kind?: string;
  declarationKind?: string;
  name?: string;
  typeName?: string;
  typeParams?: Doc[];
  value?: unknown;
  optional?: boolean;
  readonly?: boolean;
  isStatic?: boolean;
  accessibility?: string;
  jsDoc?: { tags?: Doc[] };
  extends?: unknown;
  def?: Doc;
  functionDef?: Doc;
  tsType?: Doc;
  returnType?: Doc;
  left?: Doc;
  params?: Doc[];
  declarations?: Doc[];
  elements?: Doc[];
  constructors?: Doc[];
  properties?: Doc[];
  methods?: Doc[];
}

/** Fields that say nothing about a type. */
const NOISE = ["repr", "location", "jsDoc", "resolution"];

/** A type as short text that is the same wherever, and with whatever comments, it is declared. */
export function spell(node: unknown): string {
  if (Array.isArray(node)) return node.map(spell).join(", ");
  if (typeof node !== "object" || node === null) return String(node ?? "unknown");
  const { kind, value, name, tsType } = node as Doc;
  const fields = value as Record<string, unknown>;
  if (kind === "keyword") return spell(value);
  if (kind === "literal" && !fields.tsTypes) return JSON.stringify(fields[fields.kind as string]);
  if (kind === "array" && value) return `Array<${spell(value)}>`;
  if (kind === "parenthesized") return spell(value);
  if (kind === "tuple") return `[${spell(value)}]`;
  if (kind === "union") return (value as Doc[]).map(spell).sort().join(" | ");
  if (kind === "typeRef") return `${fields.typeName}${fields.typeParams ? `<${spell(fields.typeParams)}>` : ""}`;
  if (kind === "typeOperator") return `${fields.operator} ${spell(fields.tsType)}`;
  if (kind === "fnOrConstructor") return `(${spell(fields.params)}) => ${spell(fields.tsType)}`;
  if (kind === "identifier" || (name && tsType)) return `${kind ? "" : `${name}: `}${spell(tsType)}`;
  const kept = Object.entries(node).filter(([key]) => key !== "kind" && !NOISE.includes(key));
  return `${kind ?? ""}{${kept.map(([, field]) => spell(field)).join("; ")}}`;
}

/** The exports of a module by name, such as `Database` and `edit.box`. A name may have several declarations. */
export async function exportsOf(module: string): Promise<[name: string, declaration: Doc][]> {
  const named = (symbols: Doc[], prefix: string): [string, Doc][] =>
    symbols.flatMap(({ name, declarations = [] }) =>
      declarations.filter(({ declarationKind }) => declarationKind === "export").flatMap((declaration) => [
        [prefix + name, declaration] as [string, Doc],
        ...named(declaration.def?.elements ?? [], `${prefix}${name}.`),
      ])
    );
  const { nodes } = JSON.parse(await run(Deno.execPath(), ["doc", "--json", module]));
  const found = Object.values<{ symbols: Doc[] }>(nodes).flatMap(({ symbols }) => named(symbols, ""));
  // `deno doc` leaves out what such a namespace exports from other modules.
  for (const [, space, path] of Deno.readTextFileSync(module).matchAll(/^export \* as (\w+) from "(.+)";/gm)) {
    for (const [name, each] of await exportsOf(resolve(dirname(module), path))) found.push([`${space}.${name}`, each]);
  }
  return found;
}
